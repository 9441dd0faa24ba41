//! Turning a node into its bytes and their address is a search here, where it is free in native
//! code. So the answer for the latest node is kept, and an allocation that fits in it is a bump.

var latest_node: ?*Node = null;
var latest_size: Node.Size = undefined;
var latest_buffer: []u8 = &.{};
var latest_address: usize = 0;

fn alloc(context: *anyopaque, length: usize, alignment: Alignment, caller: usize) ?[*]u8 {
    const arena: *ArenaAllocator = @ptrCast(@alignCast(context));
    if (arena.state.used_list) |node| {
        if (latest_node != node or latest_size != node.size) {
            latest_node = node;
            latest_size = node.size;
            latest_buffer = node.loadBuf();
            latest_address = @intFromPtr(latest_buffer.ptr);
        }
        const used = @min(node.end_index, latest_buffer.len);
        const unit = alignment.toByteUnits();
        const excess = (latest_address + used) % unit;
        const start = if (excess == 0) used else used + (unit - excess);
        if (start <= latest_buffer.len and length <= latest_buffer.len - start) {
            node.end_index = start + length;
            return latest_buffer.ptr + start;
        }
    }
    return @"original alloc"(context, length, alignment, caller);
}
