const std = @import("std");
const lists = @import("parts/linked_lists.zig");
const maps = @import("parts/array_map.zig");

pub const @"older builtins" = @import("parts/builtins.zig");
pub const io = @import("parts/io.zig");
pub const net = @compileError("'std.net' is not supported: there are no sockets here");
pub const PriorityQueue = @import("parts/queues.zig").PriorityQueue;
pub const PriorityDequeue = @import("parts/queues.zig").PriorityDequeue;
pub const SegmentedList = @import("parts/segmented_list.zig").SegmentedList;
pub const ArrayHashMap = maps.ArrayHashMap;

pub fn AutoArrayHashMap(comptime K: type, comptime V: type) type {
    return maps.ArrayMap(K, V, std.array_hash_map.Auto(K, V));
}

pub fn StringArrayHashMap(comptime V: type) type {
    return maps.ArrayMap([]const u8, V, std.array_hash_map.String(V));
}

pub fn once(comptime function: fn () void) Once(function) {
    return .{};
}

pub fn Once(comptime function: fn () void) type {
    return struct {
        done: bool = false,

        pub fn call(self: *@This()) void {
            if (!self.done) function();
            self.done = true;
        }
    };
}

// Zig 0.5 to 0.14
pub const ArrayList = std.array_list.Managed;
pub const BoundedArray = @import("parts/bounded_array.zig").BoundedArray;
pub const fifo = @import("parts/fifo.zig");
pub const SinglyLinkedList = lists.SinglyLinkedList;
pub const DoublyLinkedList = lists.DoublyLinkedList;

pub fn ArrayListAligned(comptime T: type, comptime alignment: ?u29) type {
    return std.array_list.AlignedManaged(T, .fromByteUnitsOptional(alignment orelse null));
}

pub fn ArrayListAlignedUnmanaged(comptime T: type, comptime alignment: ?u29) type {
    return std.array_list.Aligned(T, .fromByteUnitsOptional(alignment orelse null));
}

// Zig 0.5 to 0.13
pub const rand = std.Random;
pub const TailQueue = lists.DoublyLinkedList;

// Zig 0.5 to 0.12
pub const ChildProcess = @import("parts/Child.zig");

pub fn ComptimeStringMap(comptime V: type, comptime entries: anytype) type {
    return struct {
        const map = std.StaticStringMap(V).initComptime(entries);

        pub const kvs = list: {
            var pairs: [map.keys().len]struct { key: []const u8, value: V } = undefined;
            for (&pairs, map.keys(), map.values()) |*pair, key, value| pair.* = .{ .key = key, .value = value };
            break :list pairs;
        };

        pub fn has(key: []const u8) bool {
            return map.has(key);
        }

        pub fn get(key: []const u8) ?V {
            return map.get(key);
        }
    };
}

// Zig 0.5 to 0.11
pub const build = std.Build;
pub const event = @compileError("'std.event' is not supported; Zig 0.16 has 'std.Io' in its place");

// Zig 0.7
pub fn HashMap(comptime K: type, comptime V: type, comptime hash: anytype, comptime eql: anytype, comptime load: u64) type {
    return std.HashMap(K, V, maps.FunctionContext(K, hash, eql), load);
}

// Zig 0.5 to 0.6
pub fn HashMap(comptime K: type, comptime V: type, comptime hash: anytype, comptime eql: anytype) type {
    return std.HashMap(K, V, maps.FunctionContext(K, hash, eql), std.hash_map.default_max_load_percentage);
}

// Zig 0.5
pub const Buffer = @compileError("'std.Buffer' is not supported; use 'std.ArrayList(u8)'");
