const std = @import("std");
const system = @import("parts/system.zig");
const File = @import("parts/File.zig");

pub const exit = std.process.exit;
pub const abort = std.process.abort;
pub const getenv = system.getenv;
pub const getrandom = system.getrandom;

pub fn read(handle: File.Handle, buffer: []u8) File.ReadError!usize {
    return File.read(.{ .handle = handle }, buffer);
}

pub fn write(handle: File.Handle, bytes: []const u8) File.WriteError!usize {
    try File.writeAll(.{ .handle = handle }, bytes);
    return bytes.len;
}

pub fn isatty(handle: File.Handle) bool {
    return File.isTty(.{ .handle = handle });
}

pub fn nanosleep(seconds: u64, nanoseconds: u64) void {
    system.sleep(seconds * std.time.ns_per_s + nanoseconds);
}

pub const ReadError = File.ReadError;
pub const WriteError = File.WriteError;
