const std = @import("std");
const Allocator = std.mem.Allocator;
const Alignment = std.mem.Alignment;

// Zig 0.5 to 0.14
fn AlignedSlice(comptime T: type, comptime alignment: ?u29) type {
    return if (alignment) |bytes| []align(bytes) T else []T;
}

/// Alignments were counts of bytes.
pub fn alignedAlloc(self: Allocator, comptime T: type, comptime alignment: ?u29, count: usize) Allocator.Error!AlignedSlice(T, alignment) {
    return self.alignedAlloc(T, if (alignment) |bytes| .fromByteUnits(bytes) else null, count);
}

pub fn allocWithOptions(self: Allocator, comptime T: type, count: usize, comptime alignment: ?u29, comptime sentinel: ?T) Allocator.Error!@Pointer(.slice, .{ .@"align" = alignment orelse null }, T, sentinel) {
    return self.allocWithOptions(T, count, if (alignment) |bytes| .fromByteUnits(bytes) else null, sentinel);
}

// Zig 0.11 to 0.13
pub fn rawAlloc(self: Allocator, count: usize, logarithm: u8, caller: usize) ?[*]u8 {
    return self.rawAlloc(count, @enumFromInt(logarithm), caller);
}

pub fn rawResize(self: Allocator, memory: []u8, logarithm: u8, count: usize, caller: usize) bool {
    return self.rawResize(memory, @enumFromInt(logarithm), count, caller);
}

pub fn rawFree(self: Allocator, memory: []u8, logarithm: u8, caller: usize) void {
    self.rawFree(memory, @enumFromInt(logarithm), caller);
}

pub fn noResize(_: *anyopaque, _: []u8, _: u8, _: usize, _: usize) bool {
    return false;
}

pub fn noFree(_: *anyopaque, _: []u8, _: u8, _: usize) void {}

// Zig 0.5 to 0.15
pub fn VTableAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.11 to 0.13
        fn @"older literal"(comptime functions: anytype) Self {
            if (@hasField(@TypeOf(functions), "remap")) return .{ .alloc = functions.alloc, .resize = functions.resize, .remap = functions.remap, .free = functions.free };
            return tableOf(struct {
                fn alloc(context: *anyopaque, count: usize, alignment: Alignment, caller: usize) ?[*]u8 {
                    return functions.alloc(context, count, @intFromEnum(alignment), caller);
                }
                fn resize(context: *anyopaque, memory: []u8, alignment: Alignment, count: usize, caller: usize) bool {
                    return functions.resize(context, memory, @intFromEnum(alignment), count, caller);
                }
                fn free(context: *anyopaque, memory: []u8, alignment: Alignment, caller: usize) void {
                    functions.free(context, memory, @intFromEnum(alignment), caller);
                }
            });
        }
    };
}

// Zig 0.9 to 0.13
/// An older allocator could not move memory, so `remap` is a `resize`.
fn tableOf(comptime Functions: type) Allocator.VTable {
    const remap = struct {
        fn remap(context: *anyopaque, memory: []u8, alignment: Alignment, count: usize, caller: usize) ?[*]u8 {
            return if (Functions.resize(context, memory, alignment, count, caller)) memory.ptr else null;
        }
    }.remap;
    return .{ .alloc = Functions.alloc, .resize = Functions.resize, .remap = remap, .free = Functions.free };
}

// Zig 0.9 to 0.10
pub fn init(pointer: anytype, comptime allocFn: anytype, comptime resizeFn: anytype, comptime freeFn: anytype) Allocator {
    const Functions = struct {
        fn alloc(context: *anyopaque, count: usize, alignment: Alignment, caller: usize) ?[*]u8 {
            const memory = allocFn(@ptrCast(@alignCast(context)), count, @intCast(alignment.toByteUnits()), 0, caller) catch return null;
            return memory.ptr;
        }
        fn resize(context: *anyopaque, memory: []u8, alignment: Alignment, count: usize, caller: usize) bool {
            return resizeFn(@ptrCast(@alignCast(context)), memory, @intCast(alignment.toByteUnits()), count, 0, caller) != null;
        }
        fn free(context: *anyopaque, memory: []u8, alignment: Alignment, caller: usize) void {
            freeFn(@ptrCast(@alignCast(context)), memory, @intCast(alignment.toByteUnits()), caller);
        }
    };
    return .{ .ptr = pointer, .vtable = comptime &tableOf(Functions) };
}

pub fn rawAlloc(self: Allocator, count: usize, alignment: u29, _: u29, caller: usize) Allocator.Error![]u8 {
    return (self.rawAlloc(count, .fromByteUnits(alignment), caller) orelse return error.OutOfMemory)[0..count];
}

pub fn rawResize(self: Allocator, memory: []u8, alignment: u29, count: usize, _: u29, caller: usize) ?usize {
    return if (self.rawResize(memory, .fromByteUnits(alignment), count, caller)) count else null;
}

pub fn rawFree(self: Allocator, memory: []u8, alignment: u29, caller: usize) void {
    self.rawFree(memory, .fromByteUnits(alignment), caller);
}

pub fn resize(self: Allocator, memory: anytype, count: usize) ?@TypeOf(memory) {
    return if (self.resize(memory, count)) memory.ptr[0..count] else null;
}

// Zig 0.5 to 0.10
pub const reallocAtLeast = Allocator.realloc;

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
