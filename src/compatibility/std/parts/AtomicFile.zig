//! `std.fs.AtomicFile`: a file that takes its name only when it is finished.
const AtomicFile = @This();
const std = @import("std");
const release = @import("release.zig").minor;
const io = @import("system.zig").io;
const Dir = @import("Dir.zig");
const File = @import("File.zig");

file: File,
file_writer: if (release >= 15) File.Writer else void,
today: std.Io.File.Atomic,

pub const Options = struct { mode: File.Mode = File.default_mode, make_path: bool = false, write_buffer: []u8 = &.{} };

pub fn open(dir: Dir, path: []const u8, options: Options) !AtomicFile {
    const today = try dir.today().createFileAtomic(io, path, .{ .permissions = .fromMode(options.mode), .make_path = options.make_path, .replace = true });
    const file: File = .{ .handle = today.file.handle };
    return .{ .file = file, .file_writer = if (release >= 15) file.writer(options.write_buffer), .today = today };
}

pub fn deinit(atomic: *AtomicFile) void {
    atomic.today.deinit(io);
}

pub fn flush(atomic: *AtomicFile) !void {
    if (release >= 15) atomic.file_writer.interface.flush() catch return atomic.file_writer.err.?;
}

pub fn renameIntoPlace(atomic: *AtomicFile) !void {
    return atomic.today.replace(io);
}

pub fn finish(atomic: *AtomicFile) !void {
    try atomic.flush();
    return atomic.renameIntoPlace();
}
