export * from "./allocator.js";
export * from "./heap.js";
export * from "./slabs.js";
export * from "./free-lists.js";
