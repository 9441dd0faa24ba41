const std = @import("std");
const Allocator = std.mem.Allocator;

// Zig 0.5 to 0.14
fn AlignedSlice(comptime T: type, comptime alignment: ?u29) type {
    return if (alignment) |bytes| []align(bytes) T else []T;
}

/// Alignments were counts of bytes.
pub fn alignedAlloc(self: Allocator, comptime T: type, comptime alignment: ?u29, count: usize) Allocator.Error!AlignedSlice(T, alignment) {
    return self.alignedAlloc(T, if (alignment) |bytes| .fromByteUnits(bytes) else null, count);
}

// Zig 0.5 to 0.10
pub fn shrink(self: Allocator, memory: anytype, count: usize) @TypeOf(memory) {
    return self.realloc(memory, count) catch @panic("out of memory");
}

// Zig 0.5 to 0.15
/// A pointer to an array could be freed as the slice that it came from.
pub fn free(self: Allocator, memory: anytype) void {
    const info = @typeInfo(@TypeOf(memory)).pointer;
    if (info.size != .one) return self.free(memory);
    var end: usize = memory.len;
    _ = &end;
    self.free(if (comptime std.meta.sentinel(info.child)) |last| memory[0..end :last] else memory[0..end]);
}
