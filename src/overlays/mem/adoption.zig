//! Values that are not numbers are plain objects, which keep the bytes that were allocated for them
//! as their backing. At run time these functions are the prelude's; their bodies serve comptime.
const Allocator = @import("Allocator.zig");

pub fn adoptOne(comptime Pointer: type, memory: [*]u8) Pointer {
    return @ptrCast(@alignCast(memory));
}

pub fn adoptMany(comptime Items: type, memory: [*]u8, count: usize) Items {
    const many: [*]@typeInfo(Items).pointer.child = @ptrCast(@alignCast(memory));
    return @alignCast(many[0..count]);
}

/// As `adoptMany`, for a part of a larger allocation, which keeps its length for good.
pub fn adoptSlots(comptime Items: type, memory: [*]u8, count: usize) Items {
    return adoptMany(Items, memory, count);
}

pub fn readopt(items: anytype, memory: [*]u8, count: usize) @TypeOf(items) {
    return adoptMany(@TypeOf(items), memory, count);
}

pub fn backingOfOne(pointer: anytype) []u8 {
    return @ptrCast(@constCast(pointer));
}

pub fn backingOfMany(items: anytype, byte_count: usize) []u8 {
    const many: [*]u8 = @ptrCast(@constCast(@volatileCast(items.ptr)));
    return many[0..byte_count];
}

/// An object that this allocator was asked to destroy, and that is still allocated.
pub fn takeRecycled(comptime Pointer: type, _: Allocator) ?Pointer {
    return null;
}

/// Whether the object was kept for `takeRecycled`, in which case it is not to be freed.
pub fn keepRecycled(_: Allocator, _: anytype) bool {
    return false;
}

/// Whether the program can tell where an allocation is.
pub fn showsAddresses() bool {
    return true;
}
