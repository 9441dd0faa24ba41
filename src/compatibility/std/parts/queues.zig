//! Priority queues that used to keep their allocator, over today's that are given it on each call.
const std = @import("std");
const Allocator = std.mem.Allocator;
const Order = std.math.Order;

// Zig 0.9 to 0.15
pub fn PriorityQueue(comptime T: type, comptime Context: type, comptime compare: fn (Context, T, T) Order) type {
    return Queue(T, Context, compare);
}

// Zig 0.5 to 0.8
pub fn PriorityQueue(comptime T: type) type {
    // The comparison was an argument of `init`, and until 0.7 said whether `a` comes first.
    const Result = if (@import("release.zig").minor <= 7) bool else Order;
    const Compare = *const fn (T, T) Result;
    return Queue(T, Compare, struct {
        fn order(compare: Compare, a: T, b: T) Order {
            return if (Result == Order) compare(a, b) else if (compare(a, b)) .lt else .gt;
        }
    }.order);
}

// Zig 0.5 to 0.15
fn Queue(comptime T: type, comptime Context: type, comptime compare: fn (Context, T, T) Order) type {
    return struct {
        unmanaged: Unmanaged,
        allocator: Allocator,

        const Self = @This();
        const Unmanaged = std.PriorityQueue(T, Context, compare);
        pub const Iterator = Unmanaged.Iterator;

        pub fn init(allocator: Allocator, context: Context) Self {
            return .{ .unmanaged = .initContext(context), .allocator = allocator };
        }
        pub fn fromOwnedSlice(allocator: Allocator, items: []T, context: Context) Self {
            return .{ .unmanaged = .fromOwnedSlice(items, context), .allocator = allocator };
        }
        pub fn deinit(self: Self) void {
            var unmanaged = self.unmanaged;
            unmanaged.deinit(self.allocator);
        }
        pub fn add(self: *Self, item: T) Allocator.Error!void {
            return self.unmanaged.push(self.allocator, item);
        }
        pub fn addSlice(self: *Self, items: []const T) Allocator.Error!void {
            return self.unmanaged.pushSlice(self.allocator, items);
        }
        pub fn peek(self: *const Self) ?T {
            return self.unmanaged.peek();
        }
        pub fn removeOrNull(self: *Self) ?T {
            return self.unmanaged.pop();
        }
        pub fn remove(self: *Self) T {
            return self.unmanaged.pop().?;
        }
        pub fn removeIndex(self: *Self, index: usize) T {
            return self.unmanaged.popIndex(index);
        }
        pub fn update(self: *Self, item: T, replacement: T) !void {
            return self.unmanaged.update(item, replacement);
        }
        pub fn count(self: *const Self) usize {
            return self.unmanaged.count();
        }
        pub fn capacity(self: *const Self) usize {
            return self.unmanaged.capacity();
        }
        pub fn ensureTotalCapacity(self: *Self, total: usize) Allocator.Error!void {
            return self.unmanaged.ensureTotalCapacity(self.allocator, total);
        }
        pub fn ensureUnusedCapacity(self: *Self, more: usize) Allocator.Error!void {
            return self.unmanaged.ensureUnusedCapacity(self.allocator, more);
        }
        pub fn clearRetainingCapacity(self: *Self) void {
            self.unmanaged.clearRetainingCapacity();
        }
        pub fn clearAndFree(self: *Self) void {
            self.unmanaged.clearAndFree(self.allocator);
        }
        pub fn shrinkAndFree(self: *Self, length: usize) void {
            self.unmanaged.shrinkAndFree(self.allocator, length);
        }
        pub const ensureCapacity = ensureTotalCapacity;
        pub fn iterator(self: *Self) Iterator {
            return self.unmanaged.iterator();
        }
        pub fn @"field items"(self: *const Self) []T {
            return self.unmanaged.items;
        }
        pub fn @"field len"(self: *const Self) usize {
            return self.count();
        }
    };
}

pub fn PriorityDequeue(comptime T: type, comptime Context: type, comptime compare: fn (Context, T, T) Order) type {
    return struct {
        unmanaged: Unmanaged,
        allocator: Allocator,

        const Self = @This();
        const Unmanaged = std.PriorityDequeue(T, Context, compare);
        pub const Iterator = Unmanaged.Iterator;

        pub fn init(allocator: Allocator, context: Context) Self {
            return .{ .unmanaged = .initContext(context), .allocator = allocator };
        }
        pub fn deinit(self: Self) void {
            var unmanaged = self.unmanaged;
            unmanaged.deinit(self.allocator);
        }
        pub fn add(self: *Self, item: T) Allocator.Error!void {
            return self.unmanaged.push(self.allocator, item);
        }
        pub fn addSlice(self: *Self, items: []const T) Allocator.Error!void {
            return self.unmanaged.pushSlice(self.allocator, items);
        }
        pub fn peekMin(self: *const Self) ?T {
            return self.unmanaged.peekMin();
        }
        pub fn peekMax(self: *const Self) ?T {
            return self.unmanaged.peekMax();
        }
        pub fn removeMinOrNull(self: *Self) ?T {
            return self.unmanaged.popMin();
        }
        pub fn removeMaxOrNull(self: *Self) ?T {
            return self.unmanaged.popMax();
        }
        pub fn removeMin(self: *Self) T {
            return self.unmanaged.popMin().?;
        }
        pub fn removeMax(self: *Self) T {
            return self.unmanaged.popMax().?;
        }
        pub fn removeIndex(self: *Self, index: usize) T {
            return self.unmanaged.popIndex(index);
        }
        pub fn update(self: *Self, item: T, replacement: T) !void {
            return self.unmanaged.update(item, replacement);
        }
        pub fn count(self: *const Self) usize {
            return self.unmanaged.count();
        }
        pub fn ensureTotalCapacity(self: *Self, total: usize) Allocator.Error!void {
            return self.unmanaged.ensureTotalCapacity(self.allocator, total);
        }
        pub fn iterator(self: *Self) Iterator {
            return self.unmanaged.iterator();
        }
        pub fn @"field len"(self: *const Self) usize {
            return self.count();
        }
    };
}
