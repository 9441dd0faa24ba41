export * from "./bit-casts.js";
export * from "./bits.js";
export * from "./double-words.js";
export * from "./floats.js";
export * from "./integers.js";
export * from "./soft-float-math.js";
export * from "./soft-float.js";
export * from "./usize.js";
