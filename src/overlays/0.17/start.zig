fn resetTestAllocator() void {
    std.testing.allocator_instance = .init(std.heap.page_allocator, .{});
}

pub fn afterTest() bool {
    return std.testing.allocator_instance.deinit() > 0;
}
