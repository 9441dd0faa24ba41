const std = @import("std");
const mem = std.mem;
const Endian = std.builtin.Endian;

pub const trimLeft = mem.trimStart;
pub const trimRight = mem.trimEnd;

pub fn window(comptime T: type, buffer: []const T, size: usize, advance: usize) WindowIterator(T) {
    std.debug.assert(size != 0 and advance != 0);
    return .{ .buffer = buffer, .index = 0, .size = size, .advance = advance };
}

/// Unlike today's, the last window takes all that is left, even if that is more than `size`.
pub fn WindowIterator(comptime T: type) type {
    return struct {
        buffer: []const T,
        index: ?usize,
        size: usize,
        advance: usize,

        pub fn first(self: *@This()) []const T {
            std.debug.assert(self.index.? == 0);
            return self.next().?;
        }

        pub fn next(self: *@This()) ?[]const T {
            const rest = self.buffer[self.index orelse return null ..];
            const is_last = rest.len <= @max(self.size, self.advance);
            self.index = if (is_last) null else self.index.? + self.advance;
            return if (is_last) rest else rest[0..self.size];
        }

        pub fn reset(self: *@This()) void {
            self.index = 0;
        }
    };
}

// Zig 0.5 to 0.13
pub const page_size = 4096;

// Zig 0.9 to 0.13
pub const tokenize = mem.tokenizeAny;
pub const split = mem.splitSequence;
pub const splitBackwards = mem.splitBackwardsSequence;

// Zig 0.5 to 0.11
pub const copy = mem.copyForwards;
pub const readIntNative = readIntLittle;
pub const writeIntNative = writeIntLittle;
pub const readIntSliceNative = readIntSliceLittle;
pub const writeIntSliceNative = writeIntSliceLittle;

fn Bytes(comptime T: type) type {
    return [@divExact(@bitSizeOf(T), 8)]u8;
}

pub fn readIntLittle(comptime T: type, bytes: *const Bytes(T)) T {
    return mem.readInt(T, bytes, .little);
}

pub fn readIntBig(comptime T: type, bytes: *const Bytes(T)) T {
    return mem.readInt(T, bytes, .big);
}

pub fn writeIntLittle(comptime T: type, bytes: *Bytes(T), value: T) void {
    mem.writeInt(T, bytes, value, .little);
}

pub fn writeIntBig(comptime T: type, bytes: *Bytes(T), value: T) void {
    mem.writeInt(T, bytes, value, .big);
}

pub fn readIntSlice(comptime T: type, bytes: []const u8, endian: Endian) T {
    return mem.readInt(T, bytes[0..@sizeOf(Bytes(T))], endian);
}

pub fn readIntSliceLittle(comptime T: type, bytes: []const u8) T {
    return readIntSlice(T, bytes, .little);
}

pub fn readIntSliceBig(comptime T: type, bytes: []const u8) T {
    return readIntSlice(T, bytes, .big);
}

/// The bytes that the integer does not fill become zero.
pub fn writeIntSlice(comptime T: type, bytes: []u8, value: T, endian: Endian) void {
    const size = @sizeOf(Bytes(T));
    @memset(bytes, 0);
    mem.writeInt(T, bytes[if (endian == .little) 0 else bytes.len - size..][0..size], value, endian);
}

pub fn writeIntSliceLittle(comptime T: type, bytes: []u8, value: T) void {
    writeIntSlice(T, bytes, value, .little);
}

pub fn writeIntSliceBig(comptime T: type, bytes: []u8, value: T) void {
    writeIntSlice(T, bytes, value, .big);
}

// Zig 0.5 to 0.10
pub const alignForwardGeneric = mem.alignForward;
pub const alignBackwardGeneric = mem.alignBackward;

pub fn set(comptime T: type, items: []T, value: T) void {
    @memset(items, value);
}

pub fn alignForward(address: usize, alignment: usize) usize {
    return mem.alignForward(usize, address, alignment);
}

pub fn alignBackward(address: usize, alignment: usize) usize {
    return mem.alignBackward(usize, address, alignment);
}

fn hasLength(comptime T: type) bool {
    return @typeInfo(T) != .pointer or @typeInfo(T).pointer.size == .one or @typeInfo(T).pointer.size == .slice;
}

/// These two took arrays and slices as well.
pub fn len(items: anytype) usize {
    return if (comptime hasLength(@TypeOf(items))) items.len else mem.len(items);
}

pub fn span(items: anytype) @TypeOf(if (hasLength(@TypeOf(items))) items[0..len(items)] else mem.span(items)) {
    return if (comptime hasLength(@TypeOf(items))) items[0..] else mem.span(items);
}

// Zig 0.9 to 0.10
pub fn TokenIterator(comptime T: type) type {
    return mem.TokenIterator(T, .any);
}

pub fn SplitBackwardsIterator(comptime T: type) type {
    return mem.SplitBackwardsIterator(T, .sequence);
}

pub fn SplitIterator(comptime T: type) type {
    return mem.SplitIterator(T, .sequence);
}

// Zig 0.5 to 0.8
pub const TokenIterator = mem.TokenIterator(u8, .any);
pub const SplitIterator = mem.SplitIterator(u8, .sequence);
pub const dupe = mem.Allocator.dupe;
pub const dupeZ = mem.Allocator.dupeZ;

pub fn tokenize(text: []const u8, delimiters: []const u8) mem.TokenIterator(u8, .any) {
    return mem.tokenizeAny(u8, text, delimiters);
}

pub fn split(text: []const u8, delimiter: []const u8) mem.SplitIterator(u8, .sequence) {
    return mem.splitSequence(u8, text, delimiter);
}

pub fn spanZ(items: anytype) @TypeOf(mem.sliceTo(items, 0)) {
    return mem.sliceTo(items, 0);
}

pub fn lenZ(items: anytype) usize {
    return spanZ(items).len;
}

// Zig 0.5 to 0.6
pub const separate = split;

pub fn toSliceConst(comptime T: type, items: [*]const T) []const T {
    return mem.span(@as([*:0]const T, @ptrCast(items)));
}

pub fn toSlice(comptime T: type, items: [*]T) []T {
    return mem.span(@as([*:0]T, @ptrCast(items)));
}

// Zig 0.5
pub const Compare = enum { LessThan, Equal, GreaterThan };

pub fn compare(comptime T: type, a: []const T, b: []const T) Compare {
    return switch (mem.order(T, a, b)) {
        .lt => .LessThan,
        .eq => .Equal,
        .gt => .GreaterThan,
    };
}
