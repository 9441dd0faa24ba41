const std = @import("std");

pub fn @"older field handle"(directory: *const std.Build.Cache.Directory) @import("../../parts/Dir.zig") {
    return .{ .fd = directory.handle.handle };
}
