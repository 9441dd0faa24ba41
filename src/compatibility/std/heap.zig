const std = @import("std");

pub const GeneralPurposeAllocator = std.heap.DebugAllocator;
pub const GeneralPurposeAllocatorConfig = std.heap.DebugAllocatorConfig;
pub const raw_c_allocator = std.heap.c_allocator;
pub const MemoryPool = std.heap.memory_pool.Managed;

/// There is one thread, so the allocator needs no lock.
pub const ThreadSafeAllocator = struct {
    child_allocator: std.mem.Allocator,

    pub fn allocator(self: *ThreadSafeAllocator) std.mem.Allocator {
        return self.child_allocator;
    }
};

// Zig 0.5
pub const direct_allocator = std.heap.page_allocator;
