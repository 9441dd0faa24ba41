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

pub fn copyFileAbsolute(from: []const u8, to: []const u8, _: struct {}) !void {
    return cwd().copyFile(from, cwd(), to, .{});
}

const no_executable = "a translated program has no executable of its own; use 'std.fs.cwd()'";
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
