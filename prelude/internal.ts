/** All of the runtime, for generated code. Any of it may change; index.ts has what is kept. */
export * from "./memory/index.js";
export * from "./allocators/index.js";
export * from "./format/index.js";
export * from "./language/index.js";
export * from "./numbers/index.js";
export * from "./slices/index.js";
export * from "./host/files.js";
export * from "./host/process.js";
export * from "./host/streams.js";
export * from "./host/host.js";
export * from "./host/program.js";
export * from "./host/testing.js";
export * from "./api/index.js";
export * from "./host/text.js";
