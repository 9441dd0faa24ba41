//! Containers that used to keep their allocator, over today's that are given it on each call.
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

/// Until 0.7 a map took two functions where it now takes a context.
pub fn FunctionContext(comptime K: type, comptime hashKey: anytype, comptime areEqual: anytype) type {
    return struct {
        pub fn hash(_: @This(), key: K) u64 {
            return hashKey(key);
        }
        pub fn eql(_: @This(), a: K, b: K) bool {
            return areEqual(a, b);
        }
    };
}

pub fn ArrayHashMap(comptime K: type, comptime V: type, comptime Context: type, comptime stores_hash: bool) type {
    return ArrayMap(std.array_hash_map.Custom(K, V, Context, stores_hash));
}

pub fn ArrayMap(comptime Map: type) type {
    const K = @FieldType(Map.KV, "key");
    const V = @FieldType(Map.KV, "value");
    return struct {
        unmanaged: Map,
        allocator: Allocator,

        const Self = @This();
        pub const Unmanaged = Map;
        pub const Entry = Map.Entry;
        pub const KV = Map.KV;
        pub const Iterator = Map.Iterator;
        pub const GetOrPutResult = Map.GetOrPutResult;

        pub fn init(allocator: Allocator) Self {
            return .{ .unmanaged = .empty, .allocator = allocator };
        }
        pub fn deinit(self: *Self) void {
            self.unmanaged.deinit(self.allocator);
        }
        pub fn clone(self: Self) Allocator.Error!Self {
            return .{ .unmanaged = try self.unmanaged.clone(self.allocator), .allocator = self.allocator };
        }
        pub fn clearRetainingCapacity(self: *Self) void {
            self.unmanaged.clearRetainingCapacity();
        }
        pub fn clearAndFree(self: *Self) void {
            self.unmanaged.clearAndFree(self.allocator);
        }
        pub fn ensureTotalCapacity(self: *Self, total: usize) Allocator.Error!void {
            return self.unmanaged.ensureTotalCapacity(self.allocator, total);
        }
        pub fn ensureUnusedCapacity(self: *Self, more: usize) Allocator.Error!void {
            return self.unmanaged.ensureUnusedCapacity(self.allocator, more);
        }
        pub fn count(self: Self) usize {
            return self.unmanaged.count();
        }
        pub fn capacity(self: Self) usize {
            return self.unmanaged.capacity();
        }
        pub fn keys(self: Self) []K {
            return self.unmanaged.keys();
        }
        pub fn values(self: Self) []V {
            return self.unmanaged.values();
        }
        pub fn iterator(self: *const Self) Iterator {
            return self.unmanaged.iterator();
        }
        pub fn getOrPut(self: *Self, key: K) Allocator.Error!GetOrPutResult {
            return self.unmanaged.getOrPut(self.allocator, key);
        }
        pub fn getOrPutValue(self: *Self, key: K, value: V) Allocator.Error!GetOrPutResult {
            return self.unmanaged.getOrPutValue(self.allocator, key, value);
        }
        pub fn put(self: *Self, key: K, value: V) Allocator.Error!void {
            return self.unmanaged.put(self.allocator, key, value);
        }
        pub fn putNoClobber(self: *Self, key: K, value: V) Allocator.Error!void {
            return self.unmanaged.putNoClobber(self.allocator, key, value);
        }
        pub fn putAssumeCapacity(self: *Self, key: K, value: V) void {
            self.unmanaged.putAssumeCapacity(key, value);
        }
        pub fn fetchPut(self: *Self, key: K, value: V) Allocator.Error!?KV {
            return self.unmanaged.fetchPut(self.allocator, key, value);
        }
        pub fn get(self: Self, key: K) ?V {
            return self.unmanaged.get(key);
        }
        pub fn getPtr(self: Self, key: K) ?*V {
            return self.unmanaged.getPtr(key);
        }
        pub fn getKey(self: Self, key: K) ?K {
            return self.unmanaged.getKey(key);
        }
        pub fn getEntry(self: Self, key: K) ?Entry {
            return self.unmanaged.getEntry(key);
        }
        pub fn getIndex(self: Self, key: K) ?usize {
            return self.unmanaged.getIndex(key);
        }
        pub fn contains(self: Self, key: K) bool {
            return self.unmanaged.contains(key);
        }
        pub fn swapRemove(self: *Self, key: K) bool {
            return self.unmanaged.swapRemove(key);
        }
        pub fn orderedRemove(self: *Self, key: K) bool {
            return self.unmanaged.orderedRemove(key);
        }
        pub fn fetchSwapRemove(self: *Self, key: K) ?KV {
            return self.unmanaged.fetchSwapRemove(key);
        }
        pub fn fetchOrderedRemove(self: *Self, key: K) ?KV {
            return self.unmanaged.fetchOrderedRemove(key);
        }
        pub fn swapRemoveAt(self: *Self, index: usize) void {
            self.unmanaged.swapRemoveAt(index);
        }
        pub fn orderedRemoveAt(self: *Self, index: usize) void {
            self.unmanaged.orderedRemoveAt(index);
        }
        pub fn sort(self: *Self, context: anytype) void {
            self.unmanaged.sort(context);
        }
        pub fn reIndex(self: *Self) Allocator.Error!void {
            return self.unmanaged.reIndex(self.allocator);
        }

        // Zig 0.14 to 0.15
        pub fn pop(self: *Self) ?KV {
            return self.unmanaged.pop();
        }

        // Zig 0.5 to 0.13
        pub fn pop(self: *Self) KV {
            return self.unmanaged.pop().?;
        }
        pub fn popOrNull(self: *Self) ?KV {
            return self.unmanaged.pop();
        }
    };
}
