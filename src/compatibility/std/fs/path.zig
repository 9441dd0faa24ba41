const std = @import("std");

pub fn relative(allocator: std.mem.Allocator, from: []const u8, to: []const u8) ![]u8 {
    var buffer: [std.Io.Dir.max_path_bytes]u8 = undefined;
    return std.fs.path.relative(allocator, try @import("../process.zig").getCwd(&buffer), null, from, to);
}

// Zig 0.11 to 0.15
pub fn componentIterator(path: []const u8) error{BadPathName}!std.fs.path.NativeComponentIterator {
    return std.fs.path.componentIterator(path);
}
