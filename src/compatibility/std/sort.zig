const std = @import("std");

// Zig 0.7 to 0.10
pub const sort = std.sort.block;
pub const insertionSort = std.sort.insertion;

// Zig 0.5 to 0.6
/// A comparison had no context.
pub fn sort(comptime T: type, items: []T, lessThan: *const fn (T, T) bool) void {
    std.sort.block(T, items, lessThan, struct {
        fn call(compare: *const fn (T, T) bool, a: T, b: T) bool {
            return compare(a, b);
        }
    }.call);
}

pub const insertionSort = sort;

pub fn asc(comptime T: type) fn (T, T) bool {
    return struct {
        fn ascending(a: T, b: T) bool {
            return a < b;
        }
    }.ascending;
}

pub fn desc(comptime T: type) fn (T, T) bool {
    return struct {
        fn descending(a: T, b: T) bool {
            return a > b;
        }
    }.descending;
}

// Zig 0.7 to 0.13
/// The key was an argument of its own, and the comparison's first operand.
pub fn binarySearch(comptime T: type, key: anytype, items: []const T, context: anytype, comptime compare: anytype) ?usize {
    var low: usize = 0;
    var high = items.len;
    while (low < high) {
        const middle = low + (high - low) / 2;
        const order: std.math.Order = compare(context, key, items[middle]);
        if (order == .eq) return middle;
        if (order == .gt) low = middle + 1 else high = middle;
    }
    return null;
}

// Zig 0.12 to 0.13
pub fn lowerBound(comptime T: type, key: anytype, items: []const T, context: anytype, comptime lessThan: anytype) usize {
    return std.sort.partitionPoint(T, items, Probe(@TypeOf(context), @TypeOf(key)){ context, key }, struct {
        fn isBefore(probe: Probe(@TypeOf(context), @TypeOf(key)), item: T) bool {
            return lessThan(probe[0], item, probe[1]);
        }
    }.isBefore);
}

pub fn upperBound(comptime T: type, key: anytype, items: []const T, context: anytype, comptime lessThan: anytype) usize {
    return std.sort.partitionPoint(T, items, Probe(@TypeOf(context), @TypeOf(key)){ context, key }, struct {
        fn isBefore(probe: Probe(@TypeOf(context), @TypeOf(key)), item: T) bool {
            return !lessThan(probe[0], probe[1], item);
        }
    }.isBefore);
}

fn Probe(comptime Context: type, comptime Key: type) type {
    return struct { Context, Key };
}
