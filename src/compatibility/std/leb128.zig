const std = @import("std");

pub const readIleb128 = readUleb128;

/// Signed or not as `T` is.
pub fn readUleb128(comptime T: type, reader: anytype) !T {
    var bytes: [@max(1, (@bitSizeOf(T) + 6) / 7)]u8 = undefined;
    for (&bytes, 1..) |*byte, count| {
        byte.* = try reader.readByte();
        if (byte.* & 0x80 != 0) continue;
        var today: std.Io.Reader = .fixed(bytes[0..count]);
        return today.takeLeb128(T) catch error.Overflow;
    }
    return error.Overflow;
}

pub fn writeUleb128(writer: anytype, value: anytype) !void {
    var bytes: [40]u8 = undefined;
    var today: std.Io.Writer = .fixed(&bytes);
    today.writeUleb128(value) catch unreachable;
    return writer.writeAll(today.buffered());
}

pub fn writeIleb128(writer: anytype, value: anytype) !void {
    var bytes: [40]u8 = undefined;
    var today: std.Io.Writer = .fixed(&bytes);
    today.writeSleb128(value) catch unreachable;
    return writer.writeAll(today.buffered());
}

// Zig 0.5 to 0.14
pub const readULEB128 = readUleb128;
pub const readILEB128 = readIleb128;
pub const writeULEB128 = writeUleb128;
pub const writeILEB128 = writeIleb128;
