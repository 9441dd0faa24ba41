const std = @import("std");

pub const File = @import("parts/File.zig");
pub const Dir = @import("parts/Dir.zig");
pub const cwd = Dir.cwd;

pub fn openFileAbsolute(path: []const u8, flags: File.OpenFlags) File.OpenError!File {
    return cwd().openFile(path, flags);
}

pub fn createFileAbsolute(path: []const u8, flags: File.CreateFlags) File.OpenError!File {
    return cwd().createFile(path, flags);
}

pub fn openDirAbsolute(path: []const u8, options: Dir.OpenOptions) Dir.OpenError!Dir {
    return cwd().openDir(path, options);
}

pub fn accessAbsolute(path: []const u8, flags: File.OpenFlags) !void {
    return cwd().access(path, flags);
}

pub fn makeDirAbsolute(path: []const u8) !void {
    return cwd().makeDir(path);
}

pub fn deleteFileAbsolute(path: []const u8) !void {
    return cwd().deleteFile(path);
}

pub fn deleteDirAbsolute(path: []const u8) !void {
    return cwd().deleteDir(path);
}

pub fn deleteTreeAbsolute(path: []const u8) !void {
    return cwd().deleteTree(path);
}

pub fn renameAbsolute(from: []const u8, to: []const u8) !void {
    return cwd().rename(from, to);
}

pub fn rename(from_dir: Dir, from: []const u8, to_dir: Dir, to: []const u8) !void {
    return from_dir.today().rename(from, to_dir.today(), to, @import("parts/system.zig").io);
}

pub fn copyFileAbsolute(from: []const u8, to: []const u8, options: Dir.CopyFileOptions) !void {
    return cwd().copyFile(from, cwd(), to, options);
}

pub fn updateFileAbsolute(from: []const u8, to: []const u8, options: Dir.CopyFileOptions) !Dir.PrevStatus {
    return cwd().updateFile(from, cwd(), to, options);
}

pub fn symLinkAbsolute(target: []const u8, path: []const u8, flags: Dir.SymLinkFlags) !void {
    return cwd().symLink(target, path, flags);
}

pub fn readLinkAbsolute(path: []const u8, buffer: []u8) ![]u8 {
    return cwd().readLink(path, buffer);
}

pub fn openFileAbsoluteZ(path: [*:0]const u8, flags: File.OpenFlags) File.OpenError!File {
    return cwd().openFileZ(path, flags);
}

pub fn createFileAbsoluteZ(path: [*:0]const u8, flags: File.CreateFlags) File.OpenError!File {
    return cwd().createFileZ(path, flags);
}

pub fn openDirAbsoluteZ(path: [*:0]const u8, options: Dir.OpenOptions) Dir.OpenError!Dir {
    return cwd().openDirZ(path, options);
}

pub fn accessAbsoluteZ(path: [*:0]const u8, flags: File.OpenFlags) !void {
    return cwd().accessZ(path, flags);
}

pub fn makeDirAbsoluteZ(path: [*:0]const u8) !void {
    return cwd().makeDirZ(path);
}

pub fn deleteFileAbsoluteZ(path: [*:0]const u8) !void {
    return cwd().deleteFileZ(path);
}

pub fn deleteDirAbsoluteZ(path: [*:0]const u8) !void {
    return cwd().deleteDirZ(path);
}

pub fn renameAbsoluteZ(from: [*:0]const u8, to: [*:0]const u8) !void {
    return cwd().renameZ(from, to);
}

pub fn realpathZ(path: [*:0]const u8, buffer: []u8) ![]u8 {
    return cwd().realpathZ(path, buffer);
}

pub const AtomicFile = Dir.AtomicFile;
pub const has_executable_bit = true;
pub const GetAppDataDirError = error{ OutOfMemory, AppDataDirUnavailable };

pub fn getAppDataDir(allocator: std.mem.Allocator, name: []const u8) GetAppDataDirError![]u8 {
    const getenv = @import("parts/system.zig").getenv;
    if (getenv("XDG_DATA_HOME")) |home| if (home.len > 0) return std.fs.path.join(allocator, &.{ home, name });
    return std.fs.path.join(allocator, &.{ getenv("HOME") orelse return error.AppDataDirUnavailable, ".local/share", name });
}

const no_executable = "a translated program has no executable of its own; use 'std.fs.cwd()'";
pub const openSelfExe = @compileError(no_executable);
pub const selfExePath = @compileError(no_executable);
pub const selfExePathAlloc = @compileError(no_executable);
pub const selfExeDirPath = @compileError(no_executable);
pub const selfExeDirPathAlloc = @compileError(no_executable);

pub fn realpath(path: []const u8, buffer: []u8) ![]u8 {
    return cwd().realpath(path, buffer);
}

pub fn realpathAlloc(allocator: std.mem.Allocator, path: []const u8) ![]u8 {
    return cwd().realpathAlloc(allocator, path);
}

// Zig 0.5 to 0.13
pub const MAX_PATH_BYTES = std.Io.Dir.max_path_bytes;
pub const MAX_NAME_BYTES = std.Io.Dir.max_name_bytes;

// Zig 0.10 to 0.11
pub const IterableDir = Dir;
