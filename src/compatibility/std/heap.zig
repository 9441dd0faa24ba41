const std = @import("std");

pub const GeneralPurposeAllocator = std.heap.DebugAllocator;
pub const GeneralPurposeAllocatorConfig = std.heap.DebugAllocatorConfig;
pub const raw_c_allocator = std.heap.c_allocator;
pub const MemoryPool = std.heap.memory_pool.Managed;

// Zig 0.5
pub const direct_allocator = std.heap.page_allocator;
