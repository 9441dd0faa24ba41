export * from "./format.js";
export * from "./log.js";
export * from "./template.js";
export * from "./values.js";
