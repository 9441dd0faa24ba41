const std = @import("std");
const fmt = @import("fmt.zig");

// Zig 0.7 to 0.13
pub const CrossTarget = std.Target.Query;

// Zig 0.8 to 0.14
pub fn fmtEscapes(bytes: []const u8) fmt.Formatter(writeEscaped) {
    return .{ .data = bytes };
}

fn writeEscaped(bytes: []const u8, comptime specifier: []const u8, _: fmt.FormatOptions, writer: anytype) !void {
    const quote = if (specifier.len == 0) '"' else '\'';
    for (bytes) |byte| {
        var buffer: [4]u8 = undefined;
        const is_quote = byte == '"' or byte == '\'';
        if (is_quote and byte == quote) try writer.writeByte('\\');
        try writer.writeAll(if (is_quote) &[_]u8{byte} else std.fmt.bufPrint(&buffer, "{f}", .{std.zig.fmtString(&.{byte})}) catch unreachable);
    }
}
