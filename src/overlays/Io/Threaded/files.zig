//! The `Io` calls on open files. An empty path beside a handle means the handle itself.
const std = @import("../../std.zig");
const Io = std.Io;
const File = Io.File;
const Read = Io.Operation.FileReadStreaming;
const Write = Io.Operation.FileWriteStreaming;

/// Mode, inode, links, size, block size, and the times of access, modification and change.
pub const Status = [8]i64;

extern "zig2ts" fn fileStatus(handle: i32, into: *Status) File.StatError!void;
extern "zig2ts" fn fileClose(handle: i32) void;
extern "zig2ts" fn fileRead(handle: i32, into: []u8) Read.UnendingError!usize;
extern "zig2ts" fn fileReadAt(handle: i32, into: []u8, position: u64) File.ReadPositionalError!usize;
extern "zig2ts" fn fileWrite(handle: i32, header: []const u8, data: []const []const u8, splat: usize) Write.Error!usize;
extern "zig2ts" fn fileWriteAt(handle: i32, header: []const u8, data: []const []const u8, splat: usize, position: u64) File.WritePositionalError!usize;
extern "zig2ts" fn fileSeek(handle: i32, offset: i64, relative: bool) File.SeekError!void;
extern "zig2ts" fn fileSync(handle: i32) File.SyncError!void;
extern "zig2ts" fn fileIsTerminal(handle: i32) bool;
extern "zig2ts" fn fileSetLength(handle: i32, length: u64) File.SetLengthError!void;
pub extern "zig2ts" fn pathSetPermissions(handle: i32, path: []const u8, mode: u32) File.SetPermissionsError!void;
extern "zig2ts" fn pathSetTimes(handle: i32, path: []const u8, accessed: ?i96, modified: ?i96) File.SetTimestampsError!void;
pub extern "zig2ts" fn pathReal(handle: i32, path: []const u8, into: []u8) File.RealPathError!usize;
pub extern "zig2ts" fn pathHardLink(from: i32, from_path: []const u8, to: i32, to_path: []const u8, follow_links: bool) File.HardLinkError!void;

pub fn kindOf(mode: i64) File.Kind {
    return switch (mode & 0o170000) {
        0o010000 => .named_pipe,
        0o020000 => .character_device,
        0o040000 => .directory,
        0o060000 => .block_device,
        0o100000 => .file,
        0o120000 => .sym_link,
        0o140000 => .unix_domain_socket,
        else => .unknown,
    };
}

pub fn statOf(status: *const Status) File.Stat {
    return .{
        .permissions = .fromMode(@intCast(status[0])),
        .kind = kindOf(status[0]),
        .inode = @bitCast(status[1]),
        .nlink = @intCast(status[2]),
        .size = @intCast(status[3]),
        .block_size = @intCast(status[4]),
        .atime = .{ .nanoseconds = status[5] },
        .mtime = .{ .nanoseconds = status[6] },
        .ctime = .{ .nanoseconds = status[7] },
    };
}

pub fn stat(_: ?*anyopaque, file: File) File.StatError!File.Stat {
    var status: Status = undefined;
    try fileStatus(file.handle, &status);
    return statOf(&status);
}

pub fn length(_: ?*anyopaque, file: File) File.LengthError!u64 {
    return (try stat(null, file)).size;
}

pub fn close(_: ?*anyopaque, open: []const File) void {
    for (open) |file| fileClose(file.handle);
}

pub fn readStreaming(read: Read) Read.Result {
    for (read.data) |buffer| {
        if (buffer.len == 0) continue;
        const count = try fileRead(read.file.handle, buffer);
        return if (count == 0) error.EndOfStream else count;
    }
    return 0;
}

pub fn readPositional(_: ?*anyopaque, file: File, data: []const []u8, position: u64) File.ReadPositionalError!usize {
    var total: usize = 0;
    for (data) |buffer| {
        const count = try fileReadAt(file.handle, buffer, position + total);
        total += count;
        if (count < buffer.len) break;
    }
    return total;
}

pub fn writeStreaming(write: Write) Write.Result {
    return fileWrite(write.file.handle, write.header, write.data, write.splat);
}

pub fn writePositional(
    _: ?*anyopaque,
    file: File,
    header: []const u8,
    data: []const []const u8,
    splat: usize,
    position: u64,
) File.WritePositionalError!usize {
    return fileWriteAt(file.handle, header, data, splat, position);
}

/// What to send next from one file to another, by way of the reader's buffer or else of `spare`.
fn nextPiece(reader: *File.Reader, limit: Io.Limit, spare: []u8) File.Writer.WriteFileError![]const u8 {
    if (reader.interface.bufferedLen() > 0) return limit.slice(reader.interface.buffered());
    const count = try reader.interface.readSliceShort(limit.slice(spare));
    return if (count == 0 and limit != .nothing) error.EndOfStream else spare[0..count];
}

pub fn sendStreaming(_: ?*anyopaque, file: File, header: []const u8, reader: *File.Reader, limit: Io.Limit) File.Writer.WriteFileError!usize {
    var spare: [16384]u8 = undefined;
    const was_buffered = reader.interface.bufferedLen() > 0;
    const piece = try nextPiece(reader, limit, &spare);
    const count = try fileWrite(file.handle, header, &.{piece}, 1);
    if (was_buffered) reader.interface.toss(piece.len);
    return count;
}

pub fn sendPositional(_: ?*anyopaque, file: File, header: []const u8, reader: *File.Reader, limit: Io.Limit, position: u64) File.WriteFilePositionalError!usize {
    // Whether the file can seek must be known before anything is taken from the reader.
    _ = try fileWriteAt(file.handle, "", &.{}, 0, position);
    var spare: [16384]u8 = undefined;
    const was_buffered = reader.interface.bufferedLen() > 0;
    const piece = try nextPiece(reader, limit, &spare);
    const count = try fileWriteAt(file.handle, header, &.{piece}, 1, position);
    if (was_buffered) reader.interface.toss(piece.len);
    return count;
}

pub fn seekBy(_: ?*anyopaque, file: File, offset: i64) File.SeekError!void {
    return fileSeek(file.handle, offset, true);
}

pub fn seekTo(_: ?*anyopaque, file: File, position: u64) File.SeekError!void {
    return fileSeek(file.handle, @bitCast(position), false);
}

pub fn sync(_: ?*anyopaque, file: File) File.SyncError!void {
    return fileSync(file.handle);
}

pub fn isTty(_: ?*anyopaque, file: File) Io.Cancelable!bool {
    return fileIsTerminal(file.handle);
}

pub fn enableAnsiEscapeCodes(_: ?*anyopaque, file: File) File.EnableAnsiEscapeCodesError!void {
    if (!fileIsTerminal(file.handle)) return error.NotTerminalDevice;
}

pub fn setLength(_: ?*anyopaque, file: File, new_length: u64) File.SetLengthError!void {
    return fileSetLength(file.handle, new_length);
}

pub fn setPermissions(_: ?*anyopaque, file: File, permissions: File.Permissions) File.SetPermissionsError!void {
    return pathSetPermissions(file.handle, "", @intCast(permissions.toMode()));
}

pub fn setTimes(handle: i32, path: []const u8, accessed: File.SetTimestamp, modified: File.SetTimestamp) File.SetTimestampsError!void {
    return pathSetTimes(handle, path, nanosecondsOf(accessed), nanosecondsOf(modified));
}

fn nanosecondsOf(time: File.SetTimestamp) ?i96 {
    return switch (time) {
        .unchanged => null,
        .now => Io.Clock.real.now(Io.Threaded.global_single_threaded.io()).nanoseconds,
        .new => |timestamp| timestamp.nanoseconds,
    };
}

pub fn setTimestamps(_: ?*anyopaque, file: File, options: File.SetTimestampsOptions) File.SetTimestampsError!void {
    return setTimes(file.handle, "", options.access_timestamp, options.modify_timestamp);
}

pub fn realPath(_: ?*anyopaque, file: File, buffer: []u8) File.RealPathError!usize {
    return pathReal(file.handle, "", buffer);
}

pub fn hardLink(_: ?*anyopaque, file: File, dir: Io.Dir, path: []const u8, _: File.HardLinkOptions) File.HardLinkError!void {
    return pathHardLink(file.handle, "", dir.handle, path, false);
}
