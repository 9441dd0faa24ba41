//! The typed calls. Every allocator that Zig code can watch gets every call with true sizes, but values
//! that are not numbers become plain objects instead of being cast from bytes.
const adoption = @import("adoption.zig");
const reflection = @import("../reflection.zig");

fn alignmentOf(comptime Pointer: type) Alignment {
    return .fromByteUnits(reflection.alignmentOf(Pointer) orelse @alignOf(@typeInfo(Pointer).pointer.child));
}

/// The size of a slice's allocation, sentinel included.
inline fn byteCount(items: anytype) usize {
    const info = @typeInfo(@TypeOf(items)).pointer;
    comptime assert(info.size == .slice);
    const count = if (info.sentinel_ptr == null) items.len else items.len + 1;
    return if (@sizeOf(info.child) == 1) count else count * @sizeOf(info.child);
}

/// No request this large can be met, and refusing it keeps sizes within plain numbers.
inline fn isTooMany(comptime T: type, count: usize) bool {
    return @sizeOf(T) > 0 and count > (1 << 48) / @sizeOf(T);
}

/// Debug frees at once, so that it reports a bad free where it happens.
fn isRecycled(comptime T: type) bool {
    return @import("builtin").mode != std.builtin.OptimizeMode.Debug and switch (@typeInfo(T)) {
        inline .@"struct", .@"union" => |info| info.layout == .auto,
        else => false,
    };
}

pub fn create(a: Allocator, comptime T: type) Error!*T {
    if (@sizeOf(T) == 0) return @"original create"(a, T);
    if (comptime isRecycled(T)) if (adoption.takeRecycled(*T, a)) |recycled| return recycled;
    const memory = a.vtable.alloc(a.ptr, @sizeOf(T), comptime .of(T), 0) orelse return error.OutOfMemory;
    return adoption.adoptOne(*T, memory);
}

pub fn destroy(self: Allocator, ptr: anytype) void {
    const info = @typeInfo(@TypeOf(ptr)).pointer;
    if (info.size != .one) @compileError("ptr must be a single item pointer");
    if (@sizeOf(info.child) == 0) return;
    if (comptime isRecycled(info.child) and alignmentOf(@TypeOf(ptr)) == Alignment.of(info.child)) {
        if (adoption.keepRecycled(self, ptr)) return;
    }
    self.vtable.free(self.ptr, adoption.backingOfOne(ptr), comptime alignmentOf(@TypeOf(ptr)), 0);
}

pub fn allocAdvancedWithRetAddr(
    self: Allocator,
    comptime T: type,
    comptime alignment: ?Alignment,
    n: usize,
    return_address: usize,
) Error![]align(if (alignment) |a| a.toByteUnits() else @alignOf(T)) T {
    const Items = []align(if (alignment) |a| a.toByteUnits() else @alignOf(T)) T;
    const boundary = comptime alignmentOf(Items);
    if (n == 0 or @sizeOf(T) == 0) {
        const nowhere: [*]align(boundary.toByteUnits()) T = comptime @ptrFromInt(boundary.backward(math.maxInt(usize)));
        return nowhere[0..n];
    }
    if (isTooMany(T, n)) return error.OutOfMemory;
    const size = n * @sizeOf(T);
    const memory = self.vtable.alloc(self.ptr, size, boundary, return_address) orelse return error.OutOfMemory;
    @memset(memory[0..size], undefined);
    return adoption.adoptMany(Items, memory, n);
}

pub fn resize(self: Allocator, allocation: anytype, new_len: usize) bool {
    const T = @typeInfo(@TypeOf(allocation)).pointer.child;
    if (new_len == 0) {
        self.free(allocation);
        return true;
    }
    if (allocation.len == 0 or isTooMany(T, new_len)) return false;
    const memory = adoption.backingOfMany(allocation, byteCount(allocation));
    return self.vtable.resize(self.ptr, memory, comptime alignmentOf(@TypeOf(allocation)), new_len * @sizeOf(T), 0);
}

pub fn remap(self: Allocator, allocation: anytype, new_len: usize) ?@TypeOf(allocation) {
    const T = @typeInfo(@TypeOf(allocation)).pointer.child;
    if (new_len == 0) {
        self.free(allocation);
        return allocation[0..0];
    }
    if (allocation.len == 0 or isTooMany(T, new_len)) return null;
    if (@sizeOf(T) == 0) return allocation.ptr[0..new_len];
    const memory = adoption.backingOfMany(allocation, byteCount(allocation));
    const boundary = comptime alignmentOf(@TypeOf(allocation));
    const moved = self.vtable.remap(self.ptr, memory, boundary, new_len * @sizeOf(T), 0) orelse return null;
    return adoption.readopt(allocation, moved, new_len);
}

pub fn reallocAdvanced(self: Allocator, old_mem: anytype, new_n: usize, return_address: usize) Error!@TypeOf(old_mem) {
    const info = @typeInfo(@TypeOf(old_mem)).pointer;
    if (old_mem.len > 0 and new_n > 0) {
        if (self.remap(old_mem, new_n)) |resized| return resized;
    }
    const fresh = try self.allocAdvancedWithRetAddr(info.child, .fromByteUnitsOptional(reflection.alignmentOf(@TypeOf(old_mem))), new_n, return_address);
    const kept = @min(old_mem.len, new_n);
    @memcpy(fresh[0..kept], old_mem[0..kept]);
    self.free(old_mem);
    return fresh;
}

pub fn free(self: Allocator, memory: anytype) void {
    const size = byteCount(memory);
    if (size == 0) return;
    const backing = adoption.backingOfMany(memory, size);
    @memset(backing, undefined);
    self.vtable.free(self.ptr, backing, comptime alignmentOf(@TypeOf(memory)), 0);
}
