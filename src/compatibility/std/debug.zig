const std = @import("std");
const modernize = @import("parts/placeholders.zig").modernize;
const Message = @import("parts/values.zig").Message;

/// There is one thread, so standard error needs no lock.
pub fn lockStdErr() void {}
pub fn unlockStdErr() void {}

// Zig 0.15
pub const unlockStderrWriter = std.debug.unlockStderr;

pub fn lockStderrWriter(buffer: []u8) *std.Io.Writer {
    return &std.debug.lockStderr(buffer).file_writer.interface;
}

// Zig 0.5 to 0.14
var stderr_mutex: @import("parts/locks.zig").Mutex = .{};

pub fn getStderrMutex() *@TypeOf(stderr_mutex) {
    return &stderr_mutex;
}

// These two pass their arguments to one other function, which lets the compiler skip them.

pub fn print(comptime format: []const u8, args: anytype) void {
    const today = comptime modernize(format, @TypeOf(args));
    if (today) |same| std.debug.print(same, args) else printOlder(format, args);
}

pub fn panic(comptime format: []const u8, args: anytype) noreturn {
    const today = comptime modernize(format, @TypeOf(args));
    if (today) |same| std.debug.panic(same, args) else panicOlder(format, args);
}

fn printOlder(comptime format: []const u8, args: anytype) void {
    std.debug.print("{f}", .{Message(format, @TypeOf(args)){ .args = args }});
}

fn panicOlder(comptime format: []const u8, args: anytype) noreturn {
    std.debug.panic("{f}", .{Message(format, @TypeOf(args)){ .args = args }});
}

// Zig 0.5 to 0.8
pub const warn = print;

// Zig 0.5
pub const global_allocator = std.heap.page_allocator;
