//! Allocated records that are then hashed as bytes.
const std = @import("std");
const print = std.debug.print;
const gpa = std.heap.page_allocator;
const V = extern struct { x: f32, y: f32, z: f32 };
pub fn main(init: std.process.Init) !void {
    const arguments = try init.minimal.args.toSlice(init.arena.allocator());
    const n = try std.fmt.parseInt(usize, arguments[1], 10);
    const vs = try gpa.alloc(V, n);
    for (vs) |*v| v.* = .{ .x = 1, .y = 2, .z = 3 };
    print("{x}\n", .{std.hash.Wyhash.hash(0, std.mem.sliceAsBytes(vs))});
}
