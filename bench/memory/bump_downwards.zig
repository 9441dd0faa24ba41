//! Nodes that point at each other, cast from one buffer from its end down.
const std = @import("std");
const print = std.debug.print;
const gpa = std.heap.page_allocator;
const Node = struct { v: u32, next: ?*Node };
pub fn main(init: std.process.Init) !void {
    const arguments = try init.minimal.args.toSlice(init.arena.allocator());
    const n = try std.fmt.parseInt(usize, arguments[1], 10);
    const heap = try gpa.alignedAlloc(u8, .of(Node), n * @sizeOf(Node));
    var top = heap.len;
    var head: ?*Node = null;
    for (0..n) |_| {
        top -= @sizeOf(Node);
        const node: *Node = @ptrCast(@alignCast(heap.ptr + top));
        node.* = .{ .v = 1, .next = head };
        head = node;
    }
    var s: usize = 0;
    while (head) |h| : (head = h.next) s += h.v;
    print("{d}\n", .{s});
}
