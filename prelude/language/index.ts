export * from "./errors.js";
export * from "./panic.js";
export * from "./tail-calls.js";
export * from "./variants.js";
export * from "./wyhash.js";
