const std = @import("std");
const older = @import("std.zig");

pub const ArrayHashMap = older.ArrayHashMap;
pub const AutoArrayHashMap = older.AutoArrayHashMap;
pub const StringArrayHashMap = older.StringArrayHashMap;
pub const ArrayHashMapUnmanaged = std.array_hash_map.Custom;
pub const AutoArrayHashMapUnmanaged = std.array_hash_map.Auto;
pub const StringArrayHashMapUnmanaged = std.array_hash_map.String;

pub const EntryAdditions = @import("hash_map.zig").EntryAdditions;
pub const GetOrPutResultAdditions = @import("hash_map.zig").GetOrPutResultAdditions;

pub fn CustomAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.13
        pub const popOrNull = Self.pop;

        pub fn pop(self: *Self) Self.KV {
            return self.pop().?;
        }
    };
}
