const std = @import("std");

// Zig 0.15
pub fn adaptToOldInterface(reader: *std.Io.Reader) @import("../parts/reader.zig").AnyReader {
    return .{ .context = reader, .readFn = read };
}

fn read(context: *const anyopaque, buffer: []u8) anyerror!usize {
    const reader: *std.Io.Reader = @ptrCast(@alignCast(@constCast(context)));
    return reader.readSliceShort(buffer);
}
