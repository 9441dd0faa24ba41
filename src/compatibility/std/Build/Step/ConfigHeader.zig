const std = @import("std");

pub const getOutput = std.Build.Step.ConfigHeader.getOutputFile;

pub fn StyleAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.11 to 0.14
        pub fn @"literal autoconf"(path: std.Build.LazyPath) Self {
            return .{ .autoconf_undef = path };
        }
    };
}
