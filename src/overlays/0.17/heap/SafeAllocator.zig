//! Replaces the whole file.
//! std's allocator finds its records from addresses. This one is the `DebugAllocator` of the overlays.
const SafeAllocator = @This();
const std = @import("../std.zig");
const debug_allocator = @import("debug_allocator.zig");

inner: std.heap.DebugAllocator(.{ .safety = true }),

/// Accepted for the sake of callers; none of these has a meaning here.
pub const Options = struct {
    stack_trace_frames: usize = 0,
    check_write_after_free: bool = false,
    canary: u32 = 0,
    bucket_size_log2: u5 = 13,
    block_size_log2: u5 = 12,
};

pub fn init(backing: std.mem.Allocator, _: Options) SafeAllocator {
    return .{ .inner = .{ .backing_allocator = backing } };
}

pub fn allocator(self: *SafeAllocator) std.mem.Allocator {
    return self.inner.allocator();
}

/// Gives the number of leaks.
pub fn deinit(self: *SafeAllocator) usize {
    return self.deinitLog(true);
}

pub fn deinitLog(self: *SafeAllocator, logs: bool) usize {
    defer self.inner.deinitWithoutLeakChecks();
    if (logs) return self.inner.detectLeaks();
    debug_allocator.releaseRecycled();
    return debug_allocator.ledgerLiveCount(self.inner.ledger);
}
