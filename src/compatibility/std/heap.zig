const std = @import("std");
const release = @import("parts/release.zig").minor;

pub const GeneralPurposeAllocator = std.heap.DebugAllocator;
pub const GeneralPurposeAllocatorConfig = std.heap.DebugAllocatorConfig;
pub const raw_c_allocator = std.heap.c_allocator;
pub const MemoryPool = std.heap.memory_pool.Managed;

pub const MemoryPoolOptions = struct {
    alignment: ?if (release >= 15) std.mem.Alignment else u29 = null,
    growable: bool = true,
};

pub fn MemoryPoolAligned(comptime Item: type, comptime alignment: anytype) type {
    return MemoryPoolExtra(Item, .{ .alignment = alignment });
}

pub fn MemoryPoolExtra(comptime Item: type, comptime options: MemoryPoolOptions) type {
    const alignment: ?std.mem.Alignment = if (release >= 15) options.alignment else .fromByteUnitsOptional(options.alignment orelse null);
    return std.heap.memory_pool.ExtraManaged(Item, .{ .alignment = alignment, .growable = options.growable });
}

/// There is one thread, so the allocator needs no lock.
pub const ThreadSafeAllocator = struct {
    child_allocator: std.mem.Allocator,

    pub fn allocator(self: *ThreadSafeAllocator) std.mem.Allocator {
        return self.child_allocator;
    }
};

// Zig 0.5
pub const direct_allocator = std.heap.page_allocator;
