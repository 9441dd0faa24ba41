//! `std.process.Child`. Starting one is left to today's std, which has no processes to start here.
const Child = @This();
const std = @import("std");
const io = @import("system.zig").io;
const File = @import("File.zig");
const Allocator = std.mem.Allocator;

allocator: Allocator,
argv: []const []const u8,
cwd: ?[]const u8 = null,
cwd_dir: ?@import("Dir.zig") = null,
env_map: ?*const std.process.Environ.Map = null,
stdin: ?File = null,
stdout: ?File = null,
stderr: ?File = null,
stdin_behavior: StdIo = .Inherit,
stdout_behavior: StdIo = .Inherit,
stderr_behavior: StdIo = .Inherit,
expand_arg0: Arg0Expand = .no_expand,

pub const Arg0Expand = enum { expand, no_expand };
pub const StdIo = enum { Inherit, Ignore, Pipe, Close };
pub const Term = union(enum) { Exited: u8, Signal: u32, Stopped: u32, Unknown: u32 };
pub const SpawnError = std.process.SpawnError;
pub const RunError = SpawnError || error{ StdoutStreamTooLong, StderrStreamTooLong };
pub const RunResult = struct { term: Term, stdout: []u8, stderr: []u8 };

pub fn init(argv: []const []const u8, allocator: Allocator) Child {
    return .{ .allocator = allocator, .argv = argv };
}

pub fn spawn(child: *Child) SpawnError!void {
    _ = try std.process.spawn(io, .{ .argv = child.argv });
}

pub fn spawnAndWait(child: *Child) SpawnError!Term {
    try child.spawn();
    return child.wait();
}

pub fn wait(_: *Child) SpawnError!Term {
    @panic("no child process has been started");
}

pub const kill = wait;

pub fn run(options: struct {
    allocator: Allocator,
    argv: []const []const u8,
    cwd: ?[]const u8 = null,
    cwd_dir: ?@import("Dir.zig") = null,
    env_map: ?*const std.process.Environ.Map = null,
    max_output_bytes: usize = 50 * 1024,
    expand_arg0: Arg0Expand = .no_expand,
}) RunError!RunResult {
    var child = init(options.argv, options.allocator);
    return .{ .term = try child.spawnAndWait(), .stdout = &.{}, .stderr = &.{} };
}

// Zig 0.5 to 0.11
pub const exec = run;
pub const ExecResult = RunResult;
