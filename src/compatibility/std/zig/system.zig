const std = @import("std");

// Zig 0.7 to 0.11
pub const NativeTargetInfo = struct {
    target: std.Target,

    pub fn detect(query: std.Target.Query) error{Unexpected}!NativeTargetInfo {
        return .{ .target = @import("../Target/Query.zig").toTarget(query) };
    }
};
