//! The ordered hash map that kept its allocator, over today's that is given it on each call.
const std = @import("std");
const Allocator = std.mem.Allocator;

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
    return ArrayMap(K, V, std.array_hash_map.Custom(K, V, Context, stores_hash));
}

/// `V` is given, not read from `Map`, since a value may hold a map of its own kind.
pub fn ArrayMap(comptime K: type, comptime V: type, comptime Map: type) type {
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
        /// For today's JSON parser, which names the allocator only when it adds an entry.
        pub const @"today empty": Self = .init(std.heap.page_allocator);
        pub fn @"today getOrPut"(self: *Self, allocator: Allocator, key: K) Allocator.Error!GetOrPutResult {
            self.allocator = allocator;
            return self.getOrPut(key);
        }
        pub fn cloneWithAllocator(self: Self, allocator: Allocator) Allocator.Error!Self {
            return .{ .unmanaged = try self.unmanaged.clone(allocator), .allocator = allocator };
        }
        pub fn move(self: *Self) Self {
            return .{ .unmanaged = self.unmanaged.move(), .allocator = self.allocator };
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
        pub fn putAssumeCapacityNoClobber(self: *Self, key: K, value: V) void {
            self.unmanaged.putAssumeCapacityNoClobber(key, value);
        }
        pub fn getOrPutAssumeCapacity(self: *Self, key: K) GetOrPutResult {
            return self.unmanaged.getOrPutAssumeCapacity(key);
        }
        pub fn getKeyPtr(self: Self, key: K) ?*K {
            return self.unmanaged.getKeyPtr(key);
        }
        pub fn shrinkRetainingCapacity(self: *Self, length: usize) void {
            self.unmanaged.shrinkRetainingCapacity(length);
        }
        pub fn shrinkAndFree(self: *Self, length: usize) void {
            self.unmanaged.shrinkAndFree(self.allocator, length);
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

        // Zig 0.5 to 0.8
        pub const ensureCapacity = ensureTotalCapacity;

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
