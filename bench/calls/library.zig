//! The functions whose calls from JavaScript `npm run bench -- --only calls` times.
const std = @import("std");

pub fn mix(a: u32, b: u16) u32 {
    return (a ^ (a >> 7)) *% 31 +% b;
}

pub fn echo(text: []const u8) []const u8 {
    return text;
}

pub const Record = struct { name: []const u8, scores: []const u16 };

/// Never frees, as a caller of the plain API need not.
pub fn duplicate(gpa: std.mem.Allocator, record: Record) !Record {
    return .{ .name = try gpa.dupe(u8, record.name), .scores = try gpa.dupe(u16, record.scores) };
}

pub const Counter = struct {
    total: u32 = 0,

    pub fn add(self: *Counter, amount: u8, writer: *std.Io.Writer) !void {
        self.total += amount;
        try writer.print("{d}", .{self.total});
    }
};
