//! Bytes that are read as records of 12 bytes.
const std = @import("std");

const Record = extern struct { id: u32, count: u32, weight: f32 };

pub fn main(init: std.process.Init) !void {
    const arguments = try init.minimal.args.toSlice(init.arena.allocator());
    const n = try std.fmt.parseInt(usize, arguments[1], 10);
    const bytes = try std.heap.page_allocator.alignedAlloc(u8, .of(Record), n * @sizeOf(Record));
    @memset(bytes, 1);
    var total: u32 = 0;
    for (std.mem.bytesAsSlice(Record, bytes)) |record| total +%= record.id +% record.count +% @intFromBool(record.weight > 0);
    std.debug.print("{d}\n", .{total});
}
