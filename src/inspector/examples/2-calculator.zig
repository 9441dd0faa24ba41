//! Tagged unions narrow in TypeScript, and errors stay values.
//! Switch the mode to see the checks go.
const std = @import("std");

pub const Step = union(enum) {
    add: i32,
    divide: i32,
    negate,
};

pub fn apply(total: i32, step: Step) error{DivisionByZero}!i32 {
    return switch (step) {
        .add => |amount| total + amount,
        .divide => |divisor| if (divisor == 0) error.DivisionByZero else @divTrunc(total, divisor),
        .negate => -total,
    };
}

pub fn main() void {
    const steps = [_]Step{ .{ .add = 84 }, .{ .divide = 2 }, .negate, .{ .divide = 0 } };
    var total: i32 = 0;
    for (steps) |step| {
        total = apply(total, step) catch |err| {
            std.debug.print("{t} failed: {t}\n", .{ step, err });
            return;
        };
        std.debug.print("{t}: {d}\n", .{ step, total });
    }
}

test "division rounds towards zero" {
    try std.testing.expectEqual(-3, try apply(-7, .{ .divide = 2 }));
}
