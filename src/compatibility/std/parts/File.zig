//! `std.fs.File`: today's file, with the `Io` supplied.
const File = @This();
const std = @import("std");
const release = @import("release.zig").minor;
const io = @import("system.zig").io;
const errors = @import("file_errors.zig");
const Today = std.Io.File;

extern "zig2ts" fn filePosition(handle: i32) error{Unseekable}!u64;

handle: Handle,

pub const Handle = Today.Handle;
pub const Kind = Today.Kind;
pub const Mode = std.posix.mode_t;
pub const Lock = Today.Lock;
pub const OpenError = errors.Open;
pub const ReadError = errors.Read;
pub const WriteError = errors.Write;
pub const SeekError = Today.SeekError;
pub const GetSeekPosError = SeekError || StatError;
pub const ChmodError = Today.SetPermissionsError;
pub const GetEndPosError = GetSeekPosError;
pub const LockError = Today.LockError;
pub const ModeError = StatError;
pub const PReadError = Today.ReadPositionalError;
pub const PWriteError = Today.WritePositionalError;
pub const CopyRangeError = PReadError || PWriteError;
pub const SetEndPosError = Today.SetLengthError;
pub const SetPermissionsError = Today.SetPermissionsError;
pub const SyncError = Today.SyncError;
pub const UpdateTimesError = Today.SetTimestampsError;
pub const INode = Today.INode;
pub const Uid = Today.Uid;
pub const Gid = Today.Gid;
pub const SeekableStream = File;
pub const default_mode = 0o666;
pub const StatError = Today.StatError;
pub const OpenMode = std.Io.Dir.OpenFileOptions.Mode;

pub const OpenFlags = struct {
    mode: OpenMode = .read_only,
    lock: Lock = .none,
    lock_nonblocking: bool = false,
    // Zig 0.5 to 0.9
    read: bool = true,
    write: bool = false,
};

pub const CreateFlags = struct {
    read: bool = false,
    truncate: bool = true,
    exclusive: bool = false,
    lock: Lock = .none,
    lock_nonblocking: bool = false,
    mode: Mode = 0o666,
};

pub const Stat = struct {
    inode: Today.INode,
    size: u64,
    mode: Mode,
    kind: Kind,
    atime: i128,
    mtime: i128,
    ctime: i128,

    pub fn from(found: Today.Stat) Stat {
        return .{
            .inode = found.inode,
            .size = found.size,
            .mode = found.permissions.toMode(),
            .kind = found.kind,
            .atime = (found.atime orelse found.mtime).nanoseconds,
            .mtime = found.mtime.nanoseconds,
            .ctime = found.ctime.nanoseconds,
        };
    }
};

pub fn today(file: File) Today {
    return .{ .handle = file.handle, .flags = .{ .nonblocking = false } };
}

pub fn close(file: File) void {
    file.today().close(io);
}

pub fn read(file: File, buffer: []u8) ReadError!usize {
    if (buffer.len == 0) return 0;
    return file.today().readStreaming(io, &.{buffer}) catch |err| switch (err) {
        error.EndOfStream => 0,
        else => errors.narrow(ReadError, err),
    };
}

pub fn readAll(file: File, buffer: []u8) ReadError!usize {
    return file.deprecatedReader().readAll(buffer);
}

pub fn readToEndAlloc(file: File, allocator: std.mem.Allocator, limit: usize) ![]u8 {
    return file.deprecatedReader().readAllAlloc(allocator, limit) catch |err| switch (err) {
        error.StreamTooLong => error.FileTooBig,
        else => |other| other,
    };
}

pub fn readToEndAllocOptions(
    file: File,
    allocator: std.mem.Allocator,
    limit: usize,
    _: ?usize,
    comptime alignment: if (release >= 15) std.mem.Alignment else u29,
    comptime sentinel: ?u8,
) !Contents(if (release >= 15) alignment.toByteUnits() else alignment, sentinel) {
    const bytes = try file.readToEndAlloc(allocator, limit);
    defer allocator.free(bytes);
    const wanted: std.mem.Alignment = comptime if (release >= 15) alignment else .fromByteUnits(alignment);
    const contents = try allocator.allocWithOptions(u8, bytes.len, if (wanted == .@"1") null else wanted, sentinel);
    @memcpy(contents, bytes);
    return contents;
}

pub fn Contents(comptime alignment: usize, comptime sentinel: ?u8) type {
    return @Pointer(.slice, .{ .@"align" = if (alignment == 1) null else alignment }, u8, sentinel);
}

pub fn pread(file: File, buffer: []u8, offset: u64) !usize {
    return file.today().readPositional(io, &.{buffer}, offset);
}

pub fn preadAll(file: File, buffer: []u8, offset: u64) !usize {
    return file.today().readPositionalAll(io, buffer, offset);
}

pub fn writeAll(file: File, bytes: []const u8) WriteError!void {
    return file.today().writeStreamingAll(io, bytes) catch |err| errors.narrow(WriteError, err);
}

fn writeCounted(file: File, bytes: []const u8) WriteError!usize {
    try file.writeAll(bytes);
    return bytes.len;
}

pub const write = if (release == 5) writeAll else writeCounted;

pub fn pwriteAll(file: File, bytes: []const u8, offset: u64) !void {
    return file.today().writePositionalAll(io, bytes, offset);
}

pub fn pwrite(file: File, bytes: []const u8, offset: u64) PWriteError!usize {
    try file.pwriteAll(bytes, offset);
    return bytes.len;
}

pub fn readv(file: File, parts: []const std.posix.iovec) ReadError!usize {
    var total: usize = 0;
    for (parts) |part| {
        const count = try file.readAll(part.base[0..part.len]);
        total += count;
        if (count < part.len) break;
    }
    return total;
}

pub fn preadv(file: File, parts: []const std.posix.iovec, offset: u64) PReadError!usize {
    var total: usize = 0;
    for (parts) |part| total += try file.preadAll(part.base[0..part.len], offset + total);
    return total;
}

pub fn writev(file: File, parts: []const std.posix.iovec_const) WriteError!usize {
    var total: usize = 0;
    for (parts) |part| total += try writeCounted(file, part.base[0..part.len]);
    return total;
}

pub fn pwritev(file: File, parts: []const std.posix.iovec_const, offset: u64) PWriteError!usize {
    var total: usize = 0;
    for (parts) |part| total += try file.pwrite(part.base[0..part.len], offset + total);
    return total;
}

pub const readvAll = readv;
pub const preadvAll = preadv;

pub fn writevAll(file: File, parts: []const std.posix.iovec_const) WriteError!void {
    _ = try file.writev(parts);
}

pub fn pwritevAll(file: File, parts: []const std.posix.iovec_const, offset: u64) PWriteError!void {
    _ = try file.pwritev(parts, offset);
}

pub fn copyRange(source: File, from: u64, target: File, to: u64, length: u64) CopyRangeError!u64 {
    var buffer: [4096]u8 = undefined;
    var copied: u64 = 0;
    while (copied < length) {
        const count = try source.preadAll(buffer[0..@min(buffer.len, length - copied)], from + copied);
        if (count == 0) break;
        try target.pwriteAll(buffer[0..count], to + copied);
        copied += count;
    }
    return copied;
}

pub const copyRangeAll = copyRange;

pub fn chmod(file: File, permissions: Mode) ChmodError!void {
    return file.today().setPermissions(io, .fromMode(permissions));
}

pub fn mode(file: File) ModeError!Mode {
    return (try file.stat()).mode;
}

pub fn updateTimes(file: File, accessed: i128, modified: i128) UpdateTimesError!void {
    return file.today().setTimestamps(io, .{
        .access_timestamp = .{ .new = .fromNanoseconds(@intCast(accessed)) },
        .modify_timestamp = .{ .new = .fromNanoseconds(@intCast(modified)) },
    });
}

pub fn lock(file: File, kind: Lock) LockError!void {
    return file.today().lock(io, kind);
}

pub fn tryLock(file: File, kind: Lock) LockError!bool {
    return file.today().tryLock(io, kind);
}

pub fn downgradeLock(file: File) LockError!void {
    return file.today().downgradeLock(io);
}

pub fn unlock(file: File) void {
    file.today().unlock(io);
}

pub fn isCygwinPty(_: File) bool {
    return false;
}

pub fn seekTo(file: File, position: u64) SeekError!void {
    return io.vtable.fileSeekTo(io.userdata, file.today(), position);
}

pub fn seekBy(file: File, distance: i64) SeekError!void {
    return io.vtable.fileSeekBy(io.userdata, file.today(), distance);
}

pub fn seekFromEnd(file: File, distance: i64) !void {
    try file.seekTo(try file.getEndPos());
    return file.seekBy(distance);
}

pub fn getPos(file: File) SeekError!u64 {
    return filePosition(file.handle);
}

pub fn seekableStream(file: File) File {
    return file;
}

pub fn getEndPos(file: File) GetSeekPosError!u64 {
    return file.today().length(io);
}

pub fn setEndPos(file: File, length: u64) !void {
    return file.today().setLength(io, length);
}

pub fn stat(file: File) StatError!Stat {
    return .from(try file.today().stat(io));
}

pub fn sync(file: File) !void {
    return file.today().sync(io);
}

pub fn isTty(file: File) bool {
    return file.today().isTty(io) catch false;
}

pub const getOrEnableAnsiEscapeSupport = supportsAnsiEscapeCodes;

pub fn supportsAnsiEscapeCodes(file: File) bool {
    return file.today().supportsAnsiEscapeCodes(io) catch false;
}

pub const DeprecatedReader = @import("reader.zig").GenericReader(File, ReadError, read);
pub const DeprecatedWriter = @import("writer.zig").GenericWriter(File, WriteError, writeCounted);

pub fn deprecatedReader(file: File) DeprecatedReader {
    return .{ .context = file };
}

pub fn deprecatedWriter(file: File) DeprecatedWriter {
    return .{ .context = file };
}

// Zig 0.15
pub const Reader = Today.Reader;
pub const Writer = Today.Writer;

pub fn stdin() File {
    return .{ .handle = 0 };
}

pub fn stdout() File {
    return .{ .handle = 1 };
}

pub fn stderr() File {
    return .{ .handle = 2 };
}

pub fn reader(file: File, buffer: []u8) Reader {
    return file.today().reader(io, buffer);
}

pub fn readerStreaming(file: File, buffer: []u8) Reader {
    return file.today().readerStreaming(io, buffer);
}

pub fn writer(file: File, buffer: []u8) Writer {
    return file.today().writer(io, buffer);
}

pub fn writerStreaming(file: File, buffer: []u8) Writer {
    return file.today().writerStreaming(io, buffer);
}

// Zig 0.5 to 0.14
pub const WriteFileOptions = struct { in_offset: u64 = 0, in_len: ?u64 = null };

pub fn writeFileAll(file: File, source: File, options: WriteFileOptions) !void {
    const position = try file.getPos();
    try file.seekTo(position + try source.copyRange(options.in_offset, file, position, options.in_len orelse std.math.maxInt(u64)));
}

pub const Reader = DeprecatedReader;
pub const Writer = DeprecatedWriter;

pub fn reader(file: File) Reader {
    return .{ .context = file };
}

pub fn writer(file: File) Writer {
    return .{ .context = file };
}

// Zig 0.5 to 0.7
pub const InStream = Reader;
pub const OutStream = Writer;
pub const inStream = reader;
pub const outStream = writer;

// Zig 0.5
pub fn openRead(path: []const u8) OpenError!File {
    return @import("Dir.zig").cwd().openFile(path, .{});
}

pub fn openWrite(path: []const u8) OpenError!File {
    return @import("Dir.zig").cwd().createFile(path, .{});
}
