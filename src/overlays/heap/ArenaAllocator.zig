//! Turning a node into its bytes and their address is a search here, where it is free in native
//! code. So the answer for the latest node is kept, and an allocation that fits in it is a bump.

var latest_node: ?*Node = null;
var latest_size: Node.Size = undefined;
var latest_buffer: []u8 = &.{};
/// Only the low bits of the buffer's address, which are all that alignment depends on.
var latest_skew: u30 = 0;

fn remember(node: *Node) void {
    latest_node = node;
    latest_size = node.size;
    latest_buffer = node.loadBuf();
    latest_skew = @truncate(@intFromPtr(latest_buffer.ptr));
}

/// The node that allocations come from, whose bytes are then `latest_buffer`.
fn currentNode(context: *anyopaque) ?*Node {
    const arena: *ArenaAllocator = @ptrCast(@alignCast(context));
    const node = arena.state.used_list orelse return null;
    if (latest_node != node or latest_size != node.size) remember(node);
    return node;
}

fn alloc(context: *anyopaque, length: usize, alignment: Alignment, caller: usize) ?[*]u8 {
    if (@inComptime() or @intFromEnum(alignment) > 16) return @"original alloc"(context, length, alignment, caller);
    if (currentNode(context)) |node| {
        const used: u31 = @truncate(@min(node.end_index, latest_buffer.len));
        const mask = (@as(u31, 1) << @intCast(@intFromEnum(alignment))) - 1;
        const start: usize = @as(usize, used) + (-%(used +% latest_skew) & mask);
        if (start <= latest_buffer.len and length <= latest_buffer.len - start) {
            node.end_index = start + length;
            return latest_buffer.ptr + start;
        }
    }
    return @"original alloc"(context, length, alignment, caller);
}

fn isLast(node: *const Node, memory: []u8) bool {
    return latest_buffer.ptr + node.end_index == memory.ptr + memory.len;
}

fn resize(context: *anyopaque, memory: []u8, alignment: Alignment, length: usize, caller: usize) bool {
    if (@inComptime()) return @"original resize"(context, memory, alignment, length, caller);
    const node = currentNode(context).?;
    if (!isLast(node, memory)) return length <= memory.len;
    const start = node.end_index - memory.len;
    if (length > memory.len and length > latest_buffer.len -| start) return false;
    node.end_index = start + length;
    return true;
}

fn free(context: *anyopaque, memory: []u8, alignment: Alignment, caller: usize) void {
    if (@inComptime()) return @"original free"(context, memory, alignment, caller);
    const node = currentNode(context).?;
    if (isLast(node, memory)) node.end_index -= memory.len;
}
