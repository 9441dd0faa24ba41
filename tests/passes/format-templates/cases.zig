const std = @import("std");

// applies: a print with a constant format
pub fn f(n: u32) void {
    std.debug.print("n={d}\n", .{n});
}

// leaves: the author's own function called print
fn print(comptime _: []const u8, args: anytype) u32 {
    return args[0];
}
pub fn f(n: u32) u32 {
    return print("n={d}\n", .{n});
}
