const std = @import("std");
const parts = @import("../../parts/build.zig");
const Run = std.Build.Step.Run;

pub const @"place max_stdio_size" = parts.Unread(usize).place;

pub fn captureStdOut(run: *Run) std.Build.LazyPath {
    return run.captureStdOut(.{});
}

pub fn captureStdErr(run: *Run) std.Build.LazyPath {
    return run.captureStdErr(.{});
}

// Zig 0.11 to 0.13
pub const addFileSourceArg = Run.addFileArg;
pub const addDirectorySourceArg = Run.addDirectoryArg;
pub const addPrefixedDirectorySourceArg = Run.addPrefixedDirectoryArg;
/// What a generator reads is noted as it reads it.
pub const @"place extra_file_dependencies" = parts.Unread([]const []const u8).place;
