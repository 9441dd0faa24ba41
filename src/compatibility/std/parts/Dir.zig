//! `std.fs.Dir`: today's directory, with the `Io` supplied.
const Dir = @This();
const std = @import("std");
const release = @import("release.zig").minor;
const io = @import("system.zig").io;
const File = @import("File.zig");
const narrow = @import("file_errors.zig").narrow;
const Allocator = std.mem.Allocator;
const Today = std.Io.Dir;

fd: Today.Handle,

pub const Entry = struct {
    name: []const u8,
    kind: Kind,

    pub const Kind = File.Kind;
};
pub const OpenError = Today.OpenError;
pub const AccessError = Today.AccessError;
pub const ChmodError = Today.SetPermissionsError;
pub const CopyFileError = Today.CopyFileError;
pub const DeleteDirError = Today.DeleteDirError;
pub const DeleteFileError = Today.DeleteFileError;
pub const DeleteTreeError = Today.DeleteTreeError;
pub const MakeError = Today.CreateDirError;
pub const ReadLinkError = Today.ReadLinkError;
pub const RealPathError = Today.RealPathFileError;
pub const RealPathAllocError = Today.RealPathFileAllocError;
pub const RenameError = Today.RenameError;
pub const SetPermissionsError = Today.SetPermissionsError;
pub const StatError = Today.StatError;
pub const StatFileError = Today.StatFileError;
pub const WriteFileError = File.OpenError || File.WriteError;
pub const Handle = Today.Handle;
pub const MakePathStatus = Today.CreatePathStatus;
pub const PrevStatus = Today.PrevStatus;
pub const Stat = File.Stat;
pub const SymLinkFlags = Today.SymLinkFlags;
pub const CopyFileOptions = struct { override_mode: ?File.Mode = null };
pub const AtomicFile = @import("AtomicFile.zig");
pub const AtomicFileOptions = AtomicFile.Options;
pub const atomicFile = AtomicFile.open;
pub const default_mode = 0o755;
pub const OpenOptions = struct { access_sub_paths: bool = true, iterate: bool = false, no_follow: bool = false };
pub const OpenDirOptions = OpenOptions;

pub fn cwd() Dir {
    return .{ .fd = Today.cwd().handle };
}

pub fn today(dir: Dir) Today {
    return .{ .handle = dir.fd };
}

pub fn close(dir: Dir) void {
    dir.today().close(io);
}

pub fn openFile(dir: Dir, path: []const u8, flags: File.OpenFlags) File.OpenError!File {
    const mode: File.OpenMode = if (release > 9 or !flags.write) flags.mode else if (flags.read) .read_write else .write_only;
    const file = dir.today().openFile(io, path, .{ .mode = mode, .lock = flags.lock, .lock_nonblocking = flags.lock_nonblocking }) catch |err| {
        return narrow(File.OpenError, err);
    };
    return .{ .handle = file.handle };
}

pub fn createFile(dir: Dir, path: []const u8, flags: File.CreateFlags) File.OpenError!File {
    const file = dir.today().createFile(io, path, .{
        .read = flags.read,
        .truncate = flags.truncate,
        .exclusive = flags.exclusive,
        .lock = flags.lock,
        .lock_nonblocking = flags.lock_nonblocking,
        .permissions = .fromMode(flags.mode),
    }) catch |err| return narrow(File.OpenError, err);
    return .{ .handle = file.handle };
}

pub fn openDir(dir: Dir, path: []const u8, options: OpenOptions) OpenError!Dir {
    const opened = try dir.today().openDir(io, path, .{ .iterate = options.iterate, .follow_symlinks = !options.no_follow });
    return .{ .fd = opened.handle };
}

pub fn makeDir(dir: Dir, path: []const u8) !void {
    return dir.today().createDir(io, path, .default_dir);
}

pub fn makePath(dir: Dir, path: []const u8) !void {
    // Unlike `createDirPath`, this accepts a link to a folder, as older releases did.
    (try dir.today().createDirPathOpen(io, path, .{})).close(io);
}

pub fn makeOpenPath(dir: Dir, path: []const u8, options: OpenOptions) !Dir {
    try dir.makePath(path);
    return dir.openDir(path, options);
}

pub fn deleteFile(dir: Dir, path: []const u8) !void {
    return dir.today().deleteFile(io, path);
}

pub fn deleteDir(dir: Dir, path: []const u8) !void {
    return dir.today().deleteDir(io, path);
}

pub fn deleteTree(dir: Dir, path: []const u8) !void {
    return dir.today().deleteTree(io, path);
}

pub fn rename(dir: Dir, from: []const u8, to: []const u8) !void {
    return dir.today().rename(from, dir.today(), to, io);
}

pub fn copyFile(dir: Dir, from: []const u8, destination: Dir, to: []const u8, options: CopyFileOptions) !void {
    return dir.today().copyFile(from, destination.today(), to, io, copyOptions(options));
}

pub fn updateFile(dir: Dir, from: []const u8, destination: Dir, to: []const u8, options: CopyFileOptions) !PrevStatus {
    return dir.today().updateFile(io, from, destination.today(), to, copyOptions(options));
}

fn copyOptions(options: CopyFileOptions) Today.CopyFileOptions {
    return .{ .permissions = if (options.override_mode) |mode| .fromMode(mode) else null };
}

pub fn symLink(dir: Dir, target: []const u8, path: []const u8, flags: SymLinkFlags) !void {
    return dir.today().symLink(io, target, path, flags);
}

pub fn atomicSymLink(dir: Dir, target: []const u8, path: []const u8, flags: SymLinkFlags) !void {
    return dir.today().symLinkAtomic(io, target, path, flags);
}

pub fn readLink(dir: Dir, path: []const u8, buffer: []u8) ReadLinkError![]u8 {
    return buffer[0..try dir.today().readLink(io, path, buffer)];
}

pub fn makePathStatus(dir: Dir, path: []const u8) !MakePathStatus {
    return dir.today().createDirPathStatus(io, path, .default_dir);
}

pub fn setAsCwd(dir: Dir) !void {
    return std.process.setCurrentDir(io, dir.today());
}

pub fn chmod(dir: Dir, mode: File.Mode) ChmodError!void {
    return dir.today().setPermissions(io, .fromMode(mode));
}

pub const deleteTreeMinStackSize = deleteTree;
pub const iterateAssumeFirstIteration = iterate;
pub const accessZ = Terminated(access).call;
pub const createFileZ = Terminated(createFile).call;
pub const deleteDirZ = Terminated(deleteDir).call;
pub const deleteFileZ = Terminated(deleteFile).call;
pub const makeDirZ = Terminated(makeDir).call;
pub const openDirZ = Terminated(openDir).call;
pub const openFileZ = Terminated(openFile).call;
pub const readLinkZ = Terminated(readLink).call;
pub const realpathZ = Terminated(realpath).call;

/// The function, for a path that ends in a zero.
fn Terminated(comptime function: anytype) type {
    const info = @typeInfo(@TypeOf(function)).@"fn";
    return if (info.params.len == 2) struct {
        fn call(dir: Dir, path: [*:0]const u8) info.return_type.? {
            return function(dir, std.mem.span(path));
        }
    } else struct {
        fn call(dir: Dir, path: [*:0]const u8, last: info.params[2].type.?) info.return_type.? {
            return function(dir, std.mem.span(path), last);
        }
    };
}

pub fn renameZ(dir: Dir, from: [*:0]const u8, to: [*:0]const u8) !void {
    return dir.rename(std.mem.span(from), std.mem.span(to));
}

pub fn symLinkZ(dir: Dir, target: [*:0]const u8, path: [*:0]const u8, flags: SymLinkFlags) !void {
    return dir.symLink(std.mem.span(target), std.mem.span(path), flags);
}

pub fn access(dir: Dir, path: []const u8, flags: File.OpenFlags) !void {
    return dir.today().access(io, path, .{ .write = flags.mode != .read_only });
}

pub fn stat(dir: Dir) !File.Stat {
    return .from(try dir.today().stat(io));
}

pub fn statFile(dir: Dir, path: []const u8) !File.Stat {
    return .from(try dir.today().statFile(io, path, .{}));
}

pub fn realpath(dir: Dir, path: []const u8, buffer: []u8) ![]u8 {
    return buffer[0..try dir.today().realPathFile(io, path, buffer)];
}

pub fn realpathAlloc(dir: Dir, allocator: Allocator, path: []const u8) ![]u8 {
    var buffer: [Today.max_path_bytes]u8 = undefined;
    return allocator.dupe(u8, try dir.realpath(path, &buffer));
}

pub fn readFile(dir: Dir, path: []const u8, buffer: []u8) ![]u8 {
    return dir.today().readFile(io, path, buffer);
}

pub fn readFileAlloc(dir: Dir, allocator: Allocator, path: []const u8, limit: usize) ![]u8 {
    const file = try dir.openFile(path, .{});
    defer file.close();
    return file.readToEndAlloc(allocator, limit);
}

pub fn readFileAllocOptions(
    dir: Dir,
    allocator: Allocator,
    path: []const u8,
    limit: usize,
    size_hint: ?usize,
    comptime alignment: if (release >= 15) std.mem.Alignment else u29,
    comptime sentinel: ?u8,
) !File.Contents(if (release >= 15) alignment.toByteUnits() else alignment, sentinel) {
    const file = try dir.openFile(path, .{});
    defer file.close();
    return file.readToEndAllocOptions(allocator, limit, size_hint, alignment, sentinel);
}

pub const WriteFileOptions = struct { sub_path: []const u8, data: []const u8, flags: File.CreateFlags = .{} };

pub fn writeFile2(dir: Dir, options: WriteFileOptions) !void {
    const file = try dir.createFile(options.sub_path, options.flags);
    defer file.close();
    return file.writeAll(options.data);
}

pub const Iterator = struct {
    entries: Today.Iterator,

    pub const Error = Today.Iterator.Error;

    pub fn next(iterator: *Iterator) Today.Iterator.Error!?Entry {
        const entry = try iterator.entries.next(io) orelse return null;
        return .{ .name = entry.name, .kind = entry.kind };
    }

    pub fn reset(iterator: *Iterator) void {
        iterator.entries.reader.reset();
    }

    pub fn @"field dir"(iterator: *const Iterator) Dir {
        return .{ .fd = iterator.entries.reader.dir.handle };
    }
};

pub fn iterate(dir: Dir) Iterator {
    return .{ .entries = dir.today().iterate() };
}

pub const Walker = struct {
    entries: Today.Walker,

    pub const Entry = struct { dir: Dir, basename: [:0]const u8, path: [:0]const u8, kind: File.Kind };

    pub fn next(walker: *Walker) !?Walker.Entry {
        const entry = try walker.entries.next(io) orelse return null;
        return .{ .dir = .{ .fd = entry.dir.handle }, .basename = entry.basename, .path = entry.path, .kind = entry.kind };
    }

    pub fn deinit(walker: *Walker) void {
        walker.entries.deinit();
    }
};

pub fn walk(dir: Dir, allocator: Allocator) Allocator.Error!Walker {
    return .{ .entries = try dir.today().walk(allocator) };
}

// Zig 0.13 to 0.15
pub const writeFile = writeFile2;

// Zig 0.5 to 0.12
pub fn writeFile(dir: Dir, path: []const u8, data: []const u8) !void {
    return dir.writeFile2(.{ .sub_path = path, .data = data });
}

// Zig 0.10 to 0.11
pub fn openIterableDir(dir: Dir, path: []const u8, options: OpenOptions) OpenError!Dir {
    return dir.openDir(path, .{ .iterate = true, .no_follow = options.no_follow });
}

pub fn @"field dir"(dir: *const Dir) Dir {
    return dir.*;
}
