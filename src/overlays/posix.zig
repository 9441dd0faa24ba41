//! Mappings are memory from the garbage collector. A file's is a copy, made when it is mapped.
extern "zig2ts" fn heapAllocate(length: usize, alignment: u8) ?[*]u8;
extern "zig2ts" fn fileReadAt(handle: i32, into: []u8, position: u64) std.Io.File.ReadPositionalError!usize;

const Pages = []align(page_size_min) u8;

/// `madvise` must tell these from anonymous memory.
var file_mappings: std.ArrayList([]const u8) = .empty;

fn wholePages(length: usize) usize {
    return (length +| (page_size_min - 1)) & ~@as(usize, page_size_min - 1);
}

fn freshPages(length: usize) error{OutOfMemory}!Pages {
    const start: [*]align(page_size_min) u8 = @alignCast(heapAllocate(wholePages(length), comptime std.math.log2(page_size_min)) orelse return error.OutOfMemory);
    @memset(start[0..wholePages(length)], 0);
    return start[0..length];
}

fn fileMappingAt(start: [*]const u8) ?usize {
    for (file_mappings.items, 0..) |mapping, index| {
        if (@intFromPtr(start) -% @intFromPtr(mapping.ptr) < mapping.len) return index;
    }
    return null;
}

pub fn mmap(ptr: ?[*]align(page_size_min) u8, length: usize, prot: PROT, flags: MAP, fd: fd_t, offset: u64) MMapError!Pages {
    std.debug.assert(length > 0);
    if (flags.FIXED_NOREPLACE) @panic("mmap cannot place memory at an address");
    const memory = if (flags.FIXED) ptr.?[0..length] else try freshPages(length);
    if (flags.FIXED) @memset(memory.ptr[0..wholePages(length)], 0);
    if (flags.ANONYMOUS) return memory;
    if (prot.WRITE and flags.TYPE != .PRIVATE) @panic("mmap cannot write through to a file; use 'std.Io.File.MemoryMap'");
    var filled: usize = 0;
    while (filled < length) {
        const count = fileReadAt(fd, memory[filled..], offset + filled) catch |err| return switch (err) {
            error.Unseekable, error.IsDir => error.MemoryMappingNotSupported,
            else => error.AccessDenied,
        };
        if (count == 0) break;
        filled += count;
    }
    try file_mappings.append(std.heap.smp_allocator, memory);
    return memory;
}

pub fn munmap(memory: []align(page_size_min) const u8) void {
    const index = fileMappingAt(memory.ptr) orelse return;
    if (memory.len >= file_mappings.items[index].len) _ = file_mappings.swapRemove(index);
}

pub fn mremap(old_address: ?[*]align(page_size_min) u8, old_len: usize, new_len: usize, flags: system.MREMAP, _: ?[*]align(page_size_min) u8) MRemapError!Pages {
    if (flags.FIXED) @panic("mremap cannot place memory at an address");
    if (new_len == 0) return error.InvalidSyscallParameters;
    const old = old_address.?[0..wholePages(old_len)];
    if (new_len <= old.len) return old[0..new_len];
    if (fileMappingAt(old.ptr) != null) @panic("mremap cannot grow the mapping of a file");
    if (!flags.MAYMOVE) return error.OutOfMemory;
    const memory = try freshPages(new_len);
    @memcpy(memory[0..old.len], old);
    return memory;
}

/// Only giving memory back shows: it reads as zeros afterwards.
pub fn madvise(ptr: [*]align(page_size_min) u8, length: usize, advice: u32) MadviseError!void {
    const discards = advice == MADV.DONTNEED or advice == MADV.REMOVE;
    if (discards and fileMappingAt(ptr) == null) @memset(ptr[0..wholePages(length)], 0);
}
