//! Hashes a small key as `Wyhash.hash(0, asBytes(&key))` does, from its numbers instead of its bytes.
const std = @import("../std.zig");

extern "zig2ts" fn putKeyByte(offset: u8, value: u8) void;
extern "zig2ts" fn putKeyHalf(offset: u8, value: u16) void;
extern "zig2ts" fn putKeyWord(offset: u8, value: u32) void;
extern "zig2ts" fn putKeyLong(offset: u8, value: u64) void;
extern "zig2ts" fn hashKey(length: u8) u64;

/// Whether the key has no padding, and is made of whole numbers alone.
pub fn isSmall(comptime K: type) bool {
    return @sizeOf(K) > 0 and @sizeOf(K) <= 16 and std.meta.hasUniqueRepresentation(K) and isNumbers(K);
}

fn isNumbers(comptime T: type) bool {
    return switch (@typeInfo(T)) {
        .int, .@"enum" => @sizeOf(T) > 0 and @sizeOf(T) <= 8 and @bitSizeOf(T) == 8 * @sizeOf(T),
        .array => |array| array.sentinel_ptr == null and isNumbers(array.child),
        .@"struct" => |info| info.layout != .@"packed" and for (info.fields) |field| {
            if (field.is_comptime or !isNumbers(field.type)) break false;
        } else true,
        else => false,
    };
}

pub fn hash(key: anytype) u64 {
    put(0, key);
    return hashKey(@sizeOf(@TypeOf(key)));
}

fn put(comptime offset: u8, value: anytype) void {
    const T = @TypeOf(value);
    switch (@typeInfo(T)) {
        .int => switch (@sizeOf(T)) {
            1 => putKeyByte(offset, @bitCast(value)),
            2 => putKeyHalf(offset, @bitCast(value)),
            4 => putKeyWord(offset, @bitCast(value)),
            else => putKeyLong(offset, @bitCast(value)),
        },
        .@"enum" => put(offset, @intFromEnum(value)),
        .array => |array| inline for (0..array.len) |index| put(offset + index * @sizeOf(array.child), value[index]),
        else => inline for (@typeInfo(T).@"struct".fields) |field| {
            put(offset + @offsetOf(T, field.name), @field(value, field.name));
        },
    }
}
