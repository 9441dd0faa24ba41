//! `Io.File.MemoryMap`, as a copy of the file that `read` and `write` bring up to date.
const std = @import("../../std.zig");
const File = std.Io.File;
const MemoryMap = File.MemoryMap;

const io = std.Io.Threaded.global_single_threaded.io();

fn allocate(length: usize) error{OutOfMemory}![]align(std.heap.page_size_min) u8 {
    return std.posix.mmap(null, @max(length, 1), .{ .READ = true, .WRITE = true }, .{ .TYPE = .PRIVATE, .ANONYMOUS = true }, -1, 0) catch error.OutOfMemory;
}

pub fn create(_: ?*anyopaque, file: File, options: MemoryMap.CreateOptions) MemoryMap.CreateError!MemoryMap {
    var map: MemoryMap = .{ .file = file, .offset = options.offset, .memory = (try allocate(options.len))[0..options.len], .section = null };
    if (!options.undefined_contents) try read(null, &map);
    return map;
}

pub fn destroy(_: ?*anyopaque, map: *MemoryMap) void {
    map.* = undefined;
}

pub fn setLength(_: ?*anyopaque, map: *MemoryMap, length: usize) MemoryMap.SetLengthError!void {
    const memory = (try allocate(length))[0..length];
    const kept = @min(length, map.memory.len);
    @memcpy(memory[0..kept], map.memory[0..kept]);
    map.memory = memory;
}

pub fn read(_: ?*anyopaque, map: *MemoryMap) File.ReadPositionalError!void {
    const count = try map.file.readPositionalAll(io, map.memory, map.offset);
    @memset(map.memory[count..], 0);
}

pub fn write(_: ?*anyopaque, map: *MemoryMap) File.WritePositionalError!void {
    return map.file.writePositionalAll(io, map.memory, map.offset);
}
