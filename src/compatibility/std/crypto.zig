const std = @import("std");
const system = @import("parts/system.zig");

pub const random: std.Random = .{ .ptr = undefined, .fillFn = fill };

fn fill(_: *anyopaque, buffer: []u8) void {
    system.io.random(buffer);
}

// Zig 0.7 to 0.14
pub const utils = struct {
    pub const secureZero = std.crypto.secureZero;
    pub const timingSafeEql = std.crypto.timing_safe.eql;
    pub const timingSafeCompare = std.crypto.timing_safe.compare;
};

// Zig 0.5 to 0.7
pub const randomBytes = system.getrandom;
