//! Replaces the whole file.
//! Every root allocator takes its memory from the prelude, and so from the garbage collector.
const std = @import("../std.zig");
const adoption = @import("../mem/adoption.zig");
const Alignment = std.mem.Alignment;

extern "zig2ts" fn heapAllocate(length: usize, alignment: u8) ?[*]u8;
extern "zig2ts" fn heapCapacity(length: usize) usize;
extern "zig2ts" fn heapRelease(memory: []u8) void;
extern "zig2ts" fn allowRecycling(context: *anyopaque, vtable: *const std.mem.Allocator.VTable) void;

pub const vtable: std.mem.Allocator.VTable = .{ .alloc = alloc, .resize = resize, .remap = remap, .free = free };

/// For the root allocators that promise no whole pages.
pub const compact_vtable: std.mem.Allocator.VTable = .{ .alloc = allocCompact, .resize = resize, .remap = remap, .free = freeCompact };

/// Memory of its own for each allocation is slow, so only a program that could tell gets it.
fn alloc(_: *anyopaque, length: usize, alignment: Alignment, _: usize) ?[*]u8 {
    const page: Alignment = comptime .fromByteUnits(std.heap.page_size_min);
    return heapAllocate(length, @intFromEnum(if (adoption.showsAddresses()) alignment.max(page) else alignment));
}

pub fn allocCompact(_: *anyopaque, length: usize, alignment: Alignment, _: usize) ?[*]u8 {
    return heapAllocate(length, @intFromEnum(alignment));
}

fn resize(_: *anyopaque, memory: []u8, _: Alignment, length: usize, _: usize) bool {
    return length <= heapCapacity(memory.len);
}

fn remap(_: *anyopaque, memory: []u8, _: Alignment, length: usize, _: usize) ?[*]u8 {
    return if (length <= heapCapacity(memory.len)) memory.ptr else null;
}

fn free(context: *anyopaque, memory: []u8, _: Alignment, _: usize) void {
    heapRelease(memory);
    if (@import("builtin").mode != std.builtin.OptimizeMode.Debug) allowRecycling(context, &vtable);
}

fn freeCompact(context: *anyopaque, memory: []u8, _: Alignment, _: usize) void {
    heapRelease(memory);
    if (@import("builtin").mode != std.builtin.OptimizeMode.Debug) allowRecycling(context, &compact_vtable);
}

pub fn map(length: usize, alignment: Alignment) ?[*]u8 {
    const page: Alignment = .fromByteUnits(std.heap.page_size_min);
    return heapAllocate(page.forward(length), @intFromEnum(alignment.max(page)));
}

pub fn unmap(memory: []align(std.heap.page_size_min) u8) void {
    heapRelease(memory);
}
