//! The `Io` calls on folders, and on paths relative to them.
const std = @import("../../std.zig");
const Dir = std.Io.Dir;
const File = std.Io.File;
const process = std.process;
const files = @import("files.zig");

extern "zig2ts" fn directoryCreate(dir: i32, path: []const u8, mode: u32) Dir.CreateDirError!void;
extern "zig2ts" fn directoryCreateAll(dir: i32, path: []const u8, mode: u32) Dir.CreateDirError!bool;
extern "zig2ts" fn directoryOpen(dir: i32, path: []const u8, follow_links: bool) Dir.OpenError!i32;
extern "zig2ts" fn directoryClose(dir: i32) void;
extern "zig2ts" fn directoryEntry(dir: i32, index: usize, into: *files.Status) Dir.Reader.Error!?[]const u8;
extern "zig2ts" fn directoryDelete(dir: i32, path: []const u8) Dir.DeleteDirError!void;
extern "zig2ts" fn directoryEnter(dir: i32, path: []const u8) error{ AccessDenied, FileNotFound, NotDir, Unexpected }!void;
extern "zig2ts" fn fileStatus(handle: i32, into: *files.Status) File.StatError!void;
extern "zig2ts" fn fileOpen(dir: i32, path: []const u8, read: bool, write: bool, follow_links: bool) File.OpenError!i32;
extern "zig2ts" fn fileCreate(dir: i32, path: []const u8, read: bool, truncate: bool, exclusive: bool, mode: u32) File.OpenError!i32;
extern "zig2ts" fn fileDelete(dir: i32, path: []const u8) Dir.DeleteFileError!void;
extern "zig2ts" fn pathStatus(dir: i32, path: []const u8, follow_links: bool, into: *files.Status) Dir.StatFileError!void;
extern "zig2ts" fn pathAccess(dir: i32, path: []const u8, read: bool, write: bool, execute: bool, follow_links: bool) Dir.AccessError!void;
extern "zig2ts" fn pathRename(from: i32, from_path: []const u8, to: i32, to_path: []const u8) Dir.RenameError!void;
extern "zig2ts" fn pathSymbolicLink(target: []const u8, dir: i32, path: []const u8) Dir.SymLinkError!void;
extern "zig2ts" fn pathReadLink(dir: i32, path: []const u8, into: []u8) Dir.ReadLinkError!usize;
extern "zig2ts" fn fillRandom(into: []u8) void;

pub fn createDir(_: ?*anyopaque, dir: Dir, path: []const u8, permissions: Dir.Permissions) Dir.CreateDirError!void {
    return directoryCreate(dir.handle, path, @intCast(permissions.toMode()));
}

pub fn createDirPath(_: ?*anyopaque, dir: Dir, path: []const u8, permissions: Dir.Permissions) Dir.CreateDirPathError!Dir.CreatePathStatus {
    return if (try directoryCreateAll(dir.handle, path, @intCast(permissions.toMode()))) .created else .existed;
}

pub fn createDirPathOpen(
    _: ?*anyopaque,
    dir: Dir,
    path: []const u8,
    permissions: Dir.Permissions,
    options: Dir.OpenOptions,
) Dir.CreateDirPathOpenError!Dir {
    if (openDir(null, dir, path, options)) |existing| return existing else |err| if (err != error.FileNotFound) return err;
    _ = try createDirPath(null, dir, path, permissions);
    return openDir(null, dir, path, options);
}

pub fn openDir(_: ?*anyopaque, dir: Dir, path: []const u8, options: Dir.OpenOptions) Dir.OpenError!Dir {
    return .{ .handle = try directoryOpen(dir.handle, path, options.follow_symlinks) };
}

pub fn close(_: ?*anyopaque, open: []const Dir) void {
    for (open) |dir| directoryClose(dir.handle);
}

/// Gives one entry a call. The reader's `index` counts entries.
pub fn read(_: ?*anyopaque, reader: *Dir.Reader, entries: []Dir.Entry) Dir.Reader.Error!usize {
    if (reader.state == .finished or entries.len == 0) return 0;
    if (reader.state == .reset) reader.index = 0;
    reader.state = .reading;
    var status: files.Status = undefined;
    const name = try directoryEntry(reader.dir.handle, reader.index, &status) orelse {
        reader.state = .finished;
        return 0;
    };
    reader.index += 1;
    entries[0] = .{ .name = name, .kind = files.kindOf(status[0]), .inode = @bitCast(status[1]) };
    return 1;
}

pub fn stat(_: ?*anyopaque, dir: Dir) Dir.StatError!Dir.Stat {
    var status: files.Status = undefined;
    try fileStatus(dir.handle, &status);
    return files.statOf(&status);
}

pub fn statFile(_: ?*anyopaque, dir: Dir, path: []const u8, options: Dir.StatFileOptions) Dir.StatFileError!File.Stat {
    var status: files.Status = undefined;
    try pathStatus(dir.handle, path, options.follow_symlinks, &status);
    return files.statOf(&status);
}

pub fn access(_: ?*anyopaque, dir: Dir, path: []const u8, options: Dir.AccessOptions) Dir.AccessError!void {
    return pathAccess(dir.handle, path, options.read, options.write, options.execute, options.follow_symlinks);
}

fn fileOf(handle: i32) File {
    return .{ .handle = handle, .flags = .{ .nonblocking = false } };
}

pub fn openFile(_: ?*anyopaque, dir: Dir, path: []const u8, options: Dir.OpenFileOptions) File.OpenError!File {
    if (options.lock != .none) return error.FileLocksUnsupported;
    if (!options.allow_directory) {
        var status: files.Status = undefined;
        pathStatus(dir.handle, path, options.follow_symlinks, &status) catch {
            status[0] = 0;
        };
        if (files.kindOf(status[0]) == .directory) return error.IsDir;
    }
    return fileOf(try fileOpen(dir.handle, path, options.isRead(), options.isWrite(), options.follow_symlinks));
}

pub fn createFile(_: ?*anyopaque, dir: Dir, path: []const u8, options: Dir.CreateFileOptions) File.OpenError!File {
    if (options.lock != .none) return error.FileLocksUnsupported;
    const mode: u32 = @intCast(options.permissions.toMode());
    return fileOf(try fileCreate(dir.handle, path, options.read, options.truncate, options.exclusive, mode));
}

/// Zig looks for the folder before making it only when it may replace the file, which shows if the folder is a link.
fn openParent(dir: Dir, path: []const u8, options: Dir.CreateFileAtomicOptions) Dir.OpenError!Dir {
    const existing = openDir(null, dir, path, .{});
    if (!options.make_path) return existing;
    if (existing) |found| {
        if (options.replace) return found;
        directoryClose(found.handle);
    } else |err| if (options.replace and err != error.FileNotFound) return err;
    // Any other failure shows when the folder is opened.
    if (directoryCreateAll(dir.handle, path, 0o777)) |_| {} else |err| if (err == error.NotDir) return error.NotDir;
    return openDir(null, dir, path, .{});
}

/// The file has a random name in its final folder until it is complete.
pub fn createFileAtomic(_: ?*anyopaque, dir: Dir, path: []const u8, options: Dir.CreateFileAtomicOptions) Dir.CreateFileAtomicError!File.Atomic {
    const parent_path = Dir.path.dirname(path);
    // A final slash stays where Zig keeps it, so that the file cannot be put in place.
    const last_part = if (parent_path) |folder| std.mem.trimStart(u8, path[folder.len..], "/") else path;
    const parent = try openParent(dir, parent_path orelse ".", options);
    errdefer directoryClose(parent.handle);
    var noise: [8]u8 = undefined;
    fillRandom(&noise);
    const name = std.mem.readInt(u64, &noise, .little);
    const file = createFile(null, parent, &std.fmt.hex(name), .{ .exclusive = true, .permissions = options.permissions });
    return .{
        .file = file catch |err| return switch (err) {
            error.AccessDenied, error.PermissionDenied, error.NoSpaceLeft, error.ReadOnlyFileSystem => |known| known,
            else => error.Unexpected,
        },
        .file_basename_hex = name,
        .file_open = true,
        .file_exists = true,
        .dir = parent,
        .close_dir_on_deinit = true,
        .dest_sub_path = if (options.replace and parent_path != null) Dir.path.basename(path) else last_part,
    };
}

pub fn realPath(_: ?*anyopaque, dir: Dir, buffer: []u8) Dir.RealPathError!usize {
    return files.pathReal(dir.handle, "", buffer);
}

pub fn realPathFile(_: ?*anyopaque, dir: Dir, path: []const u8, buffer: []u8) Dir.RealPathFileError!usize {
    return files.pathReal(dir.handle, path, buffer);
}

pub fn deleteFile(_: ?*anyopaque, dir: Dir, path: []const u8) Dir.DeleteFileError!void {
    return fileDelete(dir.handle, path);
}

pub fn deleteDir(_: ?*anyopaque, dir: Dir, path: []const u8) Dir.DeleteDirError!void {
    return directoryDelete(dir.handle, path);
}

pub fn rename(_: ?*anyopaque, from: Dir, from_path: []const u8, to: Dir, to_path: []const u8) Dir.RenameError!void {
    return pathRename(from.handle, from_path, to.handle, to_path);
}

pub fn renamePreserve(_: ?*anyopaque, from: Dir, from_path: []const u8, to: Dir, to_path: []const u8) Dir.RenamePreserveError!void {
    // A missing source is reported by the rename, whatever is at the target.
    pathAccess(from.handle, from_path, false, false, false, false) catch return pathRename(from.handle, from_path, to.handle, to_path);
    if (pathAccess(to.handle, std.mem.trimEnd(u8, to_path, "/"), false, false, false, false)) return error.PathAlreadyExists else |_| {}
    return pathRename(from.handle, from_path, to.handle, to_path);
}

pub fn symLink(_: ?*anyopaque, dir: Dir, target: []const u8, path: []const u8, _: Dir.SymLinkFlags) Dir.SymLinkError!void {
    return pathSymbolicLink(target, dir.handle, path);
}

pub fn readLink(_: ?*anyopaque, dir: Dir, path: []const u8, buffer: []u8) Dir.ReadLinkError!usize {
    return pathReadLink(dir.handle, path, buffer);
}

pub fn hardLink(_: ?*anyopaque, from: Dir, from_path: []const u8, to: Dir, to_path: []const u8, options: Dir.HardLinkOptions) Dir.HardLinkError!void {
    if (from_path.len == 0) return error.FileNotFound;
    return files.pathHardLink(from.handle, from_path, to.handle, to_path, options.follow_symlinks);
}

pub fn setPermissions(_: ?*anyopaque, dir: Dir, permissions: Dir.Permissions) Dir.SetPermissionsError!void {
    return files.pathSetPermissions(dir.handle, "", @intCast(permissions.toMode()));
}

pub fn setFilePermissions(
    _: ?*anyopaque,
    dir: Dir,
    path: []const u8,
    permissions: File.Permissions,
    options: Dir.SetFilePermissionsOptions,
) Dir.SetFilePermissionsError!void {
    if (!options.follow_symlinks and isLink(dir, path)) return error.OperationUnsupported;
    return files.pathSetPermissions(dir.handle, path, @intCast(permissions.toMode()));
}

pub fn setTimestamps(_: ?*anyopaque, dir: Dir, path: []const u8, options: Dir.SetTimestampsOptions) Dir.SetTimestampsError!void {
    if (!options.follow_symlinks and isLink(dir, path)) @panic("setting the times of a symbolic link is not supported");
    return files.setTimes(dir.handle, path, options.access_timestamp, options.modify_timestamp);
}

fn isLink(dir: Dir, path: []const u8) bool {
    var status: files.Status = undefined;
    pathStatus(dir.handle, path, false, &status) catch return false;
    return files.kindOf(status[0]) == .sym_link;
}

pub fn currentPath(_: ?*anyopaque, buffer: []u8) process.CurrentPathError!usize {
    return files.pathReal(std.posix.AT.FDCWD, "", buffer) catch |err| switch (err) {
        error.NameTooLong => error.NameTooLong,
        error.FileNotFound => error.CurrentDirUnlinked,
        else => error.Unexpected,
    };
}

pub fn setCurrentDir(_: ?*anyopaque, dir: Dir) process.SetCurrentDirError!void {
    return directoryEnter(dir.handle, "");
}

pub fn setCurrentPath(_: ?*anyopaque, path: []const u8) process.SetCurrentPathError!void {
    return directoryEnter(std.posix.AT.FDCWD, path);
}
