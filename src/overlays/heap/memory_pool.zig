//! An item and a link of the free list take turns in the same bytes. Each is a plain object that
//! hands its backing on, so nothing is cast.
const adoption = @import("../mem/adoption.zig");

const @"members of Extra" = struct {
    pub fn addCapacity(pool: *Pool, allocator: Allocator, num: usize) Allocator.Error!void {
        for (0..num) |_| pool.release(try pool.allocNew(allocator));
    }

    pub fn create(pool: *Pool, allocator: Allocator) Allocator.Error!ItemPtr {
        if (@sizeOf(Item) == 0) return pool.@"original create"(allocator);
        if (pool.free_list.popFirst()) |link| return adoption.adoptOne(ItemPtr, adoption.backingOfOne(link).ptr);
        if (!pool_options.growable) return error.OutOfMemory;
        return adoption.adoptOne(ItemPtr, try pool.allocNew(allocator));
    }

    pub fn destroy(pool: *Pool, ptr: ItemPtr) void {
        if (@sizeOf(Item) == 0) return pool.@"original destroy"(ptr);
        pool.release(adoption.backingOfOne(ptr).ptr);
    }

    fn release(pool: *Pool, memory: [*]u8) void {
        @memset(memory[0..item_size], undefined);
        pool.free_list.prepend(adoption.adoptOne(*Node, memory));
    }
};
