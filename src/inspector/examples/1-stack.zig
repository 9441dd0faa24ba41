//! Each instance of a generic becomes a class of its own.
//! Point at a line to see where it went.
const std = @import("std");

fn Stack(comptime T: type) type {
    return struct {
        items: [8]T = undefined,
        len: usize = 0,

        fn push(self: *@This(), item: T) error{Full}!void {
            if (self.len == self.items.len) return error.Full;
            self.items[self.len] = item;
            self.len += 1;
        }

        fn pop(self: *@This()) ?T {
            if (self.len == 0) return null;
            self.len -= 1;
            return self.items[self.len];
        }
    };
}

pub fn main() !void {
    var squares: Stack(u32) = .{};
    for (1..5) |n| try squares.push(@intCast(n * n));
    while (squares.pop()) |square| std.debug.print("{d} ", .{square});

    var words: Stack([]const u8) = .{};
    try words.push("lift-off");
    std.debug.print("{s}\n", .{words.pop().?});
}

test "a full stack refuses more" {
    var stack: Stack(bool) = .{};
    for (0..8) |_| try stack.push(true);
    try std.testing.expectError(error.Full, stack.push(false));
}
