export * from "./float-text.js";
export * from "./floats.js";
export * from "./images.js";
export * from "./integers.js";
