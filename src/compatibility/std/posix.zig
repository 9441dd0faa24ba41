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

pub const close = std.Io.Threaded.closeFd;
pub const chdir = @import("process.zig").changeCurDir;
pub const getcwd = @import("process.zig").getCwd;

pub fn getenvZ(name: [*:0]const u8) ?[:0]const u8 {
    return getenv(std.mem.span(name));
}

pub fn clock_gettime(id: std.posix.clockid_t) error{ UnsupportedClock, Unexpected }!std.posix.timespec {
    var time: std.posix.timespec = undefined;
    _ = std.os.linux.clock_gettime(id, &time);
    return time;
}

pub fn pread(handle: File.Handle, buffer: []u8, offset: u64) File.PReadError!usize {
    return File.pread(.{ .handle = handle }, buffer, offset);
}

pub fn pwrite(handle: File.Handle, bytes: []const u8, offset: u64) File.PWriteError!usize {
    return File.pwrite(.{ .handle = handle }, bytes, offset);
}

pub fn writev(handle: File.Handle, parts: []const std.posix.iovec_const) File.WriteError!usize {
    return File.writev(.{ .handle = handle }, parts);
}

pub fn readv(handle: File.Handle, parts: []const std.posix.iovec) File.ReadError!usize {
    return File.readv(.{ .handle = handle }, parts);
}

pub fn lseek_SET(handle: File.Handle, position: u64) File.SeekError!void {
    return File.seekTo(.{ .handle = handle }, position);
}

pub fn lseek_CUR(handle: File.Handle, distance: i64) File.SeekError!void {
    return File.seekBy(.{ .handle = handle }, distance);
}

pub fn lseek_END(handle: File.Handle, distance: i64) !void {
    return File.seekFromEnd(.{ .handle = handle }, distance);
}

pub fn lseek_CUR_get(handle: File.Handle) File.SeekError!u64 {
    return File.getPos(.{ .handle = handle });
}

pub fn ftruncate(handle: File.Handle, length: u64) !void {
    return File.setEndPos(.{ .handle = handle }, length);
}

pub fn fsync(handle: File.Handle) !void {
    return File.sync(.{ .handle = handle });
}

pub fn isatty(handle: File.Handle) bool {
    return File.isTty(.{ .handle = handle });
}

pub fn nanosleep(seconds: u64, nanoseconds: u64) void {
    system.sleep(seconds * std.time.ns_per_s + nanoseconds);
}

pub const ReadError = File.ReadError;
pub const WriteError = File.WriteError;
