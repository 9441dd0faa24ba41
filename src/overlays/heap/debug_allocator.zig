//! std's allocator finds its records by masking addresses. This one keeps them in a ledger in the
//! prelude, and keeps std's size classes, which decide when `resize` succeeds.
extern "zig2ts" fn ledgerCreate() *anyopaque;
extern "zig2ts" fn ledgerRecord(ledger: *anyopaque, memory: [*]u8, length: usize) void;
extern "zig2ts" fn ledgerLength(ledger: ?*anyopaque, memory: [*]u8) ?usize;
extern "zig2ts" fn ledgerLiveCount(ledger: ?*anyopaque) usize;
extern "zig2ts" fn ledgerLiveLength(ledger: ?*anyopaque, index: usize) usize;
extern "zig2ts" fn sizeClass(length: usize, alignment: u8) usize;
extern "zig2ts" fn allowRecycling(context: *anyopaque, vtable: *const Allocator.VTable) void;
extern "zig2ts" fn releaseRecycled() void;

pub fn DebugAllocator(comptime config: Config) type {
    const Limit = if (config.enable_memory_limit) usize else void;
    return struct {
        backing_allocator: Allocator = std.heap.page_allocator,
        total_requested_bytes: Limit = if (config.enable_memory_limit) 0 else {},
        requested_memory_limit: Limit = if (config.enable_memory_limit) math.maxInt(usize) else {},
        ledger: ?*anyopaque = null,

        const Self = @This();

        pub const init: Self = .{};
        pub const Error = Allocator.Error;

        const vtable: Allocator.VTable = .{ .alloc = alloc, .resize = resize, .remap = remap, .free = free };
        /// Whether nothing but a search for leaks could tell that a free was put off.
        const recycles = @import("builtin").mode != std.builtin.OptimizeMode.Debug and !config.enable_memory_limit and !config.verbose_log;

        pub fn allocator(self: *Self) Allocator {
            return .{ .ptr = self, .vtable = &vtable };
        }

        /// Logs an error for each allocation that was not freed, and gives their number.
        pub fn detectLeaks(self: *Self) usize {
            if (recycles) releaseRecycled();
            const count = ledgerLiveCount(self.ledger);
            for (0..count) |index| log.err("memory of {d} bytes leaked", .{ledgerLiveLength(self.ledger, index)});
            return count;
        }

        pub fn flushRetainedMetadata(_: *Self) void {}

        pub fn deinit(self: *Self) std.heap.Check {
            const leaks = if (config.safety) self.detectLeaks() else 0;
            self.deinitWithoutLeakChecks();
            return if (leaks == 0) .ok else .leak;
        }

        pub fn deinitWithoutLeakChecks(self: *Self) void {
            if (recycles) releaseRecycled();
            self.ledger = null;
        }

        fn fitsLimit(self: *Self, old_length: usize, length: usize) bool {
            if (!config.enable_memory_limit) return true;
            return length <= old_length or
                length - old_length <= self.requested_memory_limit -| self.total_requested_bytes;
        }

        /// A length of zero stands for memory that is not allocated.
        fn record(self: *Self, memory: [*]u8, old_length: usize, length: usize) void {
            if (config.enable_memory_limit) {
                self.total_requested_bytes = self.total_requested_bytes - old_length + length;
            }
            if (config.verbose_log) log.info("{d} bytes become {d} at {*}", .{ old_length, length, memory });
            if (!config.safety) return;
            if (self.ledger == null) self.ledger = ledgerCreate();
            ledgerRecord(self.ledger.?, memory, length);
        }

        /// Reports a misuse of `memory`, and tells whether it is still allocated.
        fn isLive(self: *Self, memory: []u8) bool {
            if (!config.safety) return true;
            const length = ledgerLength(self.ledger, memory.ptr) orelse @panic("Invalid free");
            if (length == 0) {
                log.err("Double free detected.", .{});
            } else if (length != memory.len) {
                log.err("Allocation size {d} bytes does not match free size {d}.", .{ length, memory.len });
            }
            return length != 0;
        }

        fn alloc(context: *anyopaque, length: usize, alignment: mem.Alignment, caller: usize) ?[*]u8 {
            const self: *Self = @ptrCast(@alignCast(context));
            if (!self.fitsLimit(0, length)) return null;
            const reserved = reservedLength(length, alignment);
            const backing = self.backing_allocator;
            const memory = (if (backing.vtable == std.heap.page_allocator.vtable)
                std.heap.PageAllocator.allocCompact(context, reserved, alignment, caller)
            else
                backing.rawAlloc(reserved, alignment, caller)) orelse return null;
            self.record(memory, 0, length);
            return memory;
        }

        fn resize(context: *anyopaque, memory: []u8, alignment: mem.Alignment, length: usize, caller: usize) bool {
            const self: *Self = @ptrCast(@alignCast(context));
            if (!self.isLive(memory)) @panic("Unrecoverable double free");
            if (!self.fitsLimit(memory.len, length)) return false;
            const class = sizeClass(memory.len, @intFromEnum(alignment));
            if (class != sizeClass(length, @intFromEnum(alignment))) return false;
            if (class == 0 and !self.backing_allocator.rawResize(memory, alignment, length, caller)) return false;
            self.record(memory.ptr, memory.len, length);
            return true;
        }

        fn remap(context: *anyopaque, memory: []u8, alignment: mem.Alignment, length: usize, caller: usize) ?[*]u8 {
            return if (resize(context, memory, alignment, length, caller)) memory.ptr else null;
        }

        fn free(context: *anyopaque, memory: []u8, alignment: mem.Alignment, caller: usize) void {
            const self: *Self = @ptrCast(@alignCast(context));
            if (!self.isLive(memory)) return;
            self.record(memory.ptr, memory.len, 0);
            self.backing_allocator.rawFree(memory.ptr[0..reservedLength(memory.len, alignment)], alignment, caller);
            if (recycles and self.backing_allocator.vtable == std.heap.page_allocator.vtable) allowRecycling(context, &vtable);
        }
    };
}

/// The ledger tells allocations apart only if they are at least eight bytes long.
fn reservedLength(length: usize, alignment: mem.Alignment) usize {
    const class = sizeClass(length, @intFromEnum(alignment));
    return @max(if (class == 0) length else class, 8);
}
