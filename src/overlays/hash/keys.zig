//! Hashes a small key as `AutoHashMap` does, from its numbers instead of its bytes. std takes the
//! memory of whatever has no padding, and of anything else the fields in order.
const std = @import("../std.zig");
const fieldsOf = @import("../reflection.zig").fieldsOf;

extern "zig2ts" fn putKeyByte(offset: u8, value: u8) void;
extern "zig2ts" fn putKeyHalf(offset: u8, value: u16) void;
extern "zig2ts" fn putKeyWord(offset: u8, value: u32) void;
extern "zig2ts" fn putKeyLong(offset: u8, value: u64) void;
extern "zig2ts" fn hashKey(length: u8) u64;

const longest = 48;

pub fn isSmall(comptime K: type) bool {
    const length = hashedLength(K) orelse return false;
    return length > 0 and length <= longest;
}

/// Null for a type that is not made of whole numbers alone.
fn hashedLength(comptime T: type) ?usize {
    switch (@typeInfo(T)) {
        .bool => return 1,
        .int => |int| return if (int.bits > 0 and int.bits <= 64 and (int.bits + 7) / 8 == @sizeOf(T)) @sizeOf(T) else null,
        .@"enum" => |info| return hashedLength(info.tag_type),
        .array => |array| return if (array.sentinel_ptr == null) array.len * (hashedLength(array.child) orelse return null) else null,
        .@"struct" => |info| {
            if (info.layout == .@"packed") return null;
            var total: usize = 0;
            for (fieldsOf(T)) |field| total += (if (field.is_comptime) null else hashedLength(field.type)) orelse return null;
            return total;
        },
        else => return null,
    }
}

pub fn hash(key: anytype) u64 {
    put(0, key);
    return hashKey(comptime hashedLength(@TypeOf(key)).?);
}

fn put(offset: u8, value: anytype) void {
    const T = @TypeOf(value);
    switch (@typeInfo(T)) {
        .bool => putKeyByte(offset, @intFromBool(value)),
        .int => |int| {
            const bits: @Int(.unsigned, int.bits) = @bitCast(value);
            switch (@sizeOf(T)) {
                1 => putKeyByte(offset, bits),
                2 => putKeyHalf(offset, bits),
                4 => putKeyWord(offset, bits),
                else => putKeyLong(offset, bits),
            }
        },
        .@"enum" => put(offset, @intFromEnum(value)),
        .array => |array| for (value, 0..) |element, index| {
            put(offset +% @as(u8, @truncate(index * comptime hashedLength(array.child).?)), element);
        },
        else => {
            comptime var next = 0;
            inline for (comptime fieldsOf(T)) |field| {
                const start = if (comptime std.meta.hasUniqueRepresentation(T)) @offsetOf(T, field.name) else next;
                put(offset +% start, @field(value, field.name));
                next += comptime hashedLength(field.type).?;
            }
        },
    }
}
