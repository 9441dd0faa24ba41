//! Moves records to or from bytes, in the way that the first argument names.
const std = @import("std");

const Record = extern struct { id: u32, kind: u16, size: u16 };
const Way = enum { nothing, writeStruct, writeInt, takeStruct, takeInt, bytesToValue, readInt };

fn sum(record: Record) u32 {
    return record.id +% record.kind +% record.size;
}

fn move(way: Way, bytes: []u8) !u32 {
    var writer: std.Io.Writer = .fixed(bytes);
    var reader: std.Io.Reader = .fixed(bytes);
    const count = bytes.len / @sizeOf(Record);
    var total: u32 = 0;
    switch (way) {
        .nothing => {},
        .writeStruct => for (0..count) |i| try writer.writeStruct(Record{ .id = @intCast(i), .kind = 1, .size = 2 }, .little),
        .writeInt => for (0..count) |i| {
            try writer.writeInt(u32, @intCast(i), .little);
            try writer.writeInt(u16, 1, .little);
            try writer.writeInt(u16, 2, .little);
        },
        .takeStruct => for (0..count) |_| {
            total +%= sum(try reader.takeStruct(Record, .little));
        },
        .takeInt => for (0..count) |_| {
            total +%= sum(.{ .id = try reader.takeInt(u32, .little), .kind = try reader.takeInt(u16, .little), .size = try reader.takeInt(u16, .little) });
        },
        .bytesToValue => for (0..count) |i| {
            total +%= sum(std.mem.bytesToValue(Record, bytes[8 * i ..][0..8]));
        },
        .readInt => for (0..count) |i| {
            const own = bytes[8 * i ..][0..8];
            total +%= sum(.{ .id = std.mem.readInt(u32, own[0..4], .little), .kind = std.mem.readInt(u16, own[4..6], .little), .size = std.mem.readInt(u16, own[6..8], .little) });
        },
    }
    return total;
}

pub fn main(init: std.process.Init) !void {
    const arguments = try init.minimal.args.toSlice(init.arena.allocator());
    const way = std.meta.stringToEnum(Way, arguments[1]).?;
    const bytes = try std.heap.page_allocator.alloc(u8, 8 << 20);
    @memset(bytes, 1);
    var total: u32 = 0;
    for (0..5) |_| total +%= try move(way, bytes);
    std.debug.print("{d} {d}\n", .{ total, bytes[bytes.len - 8] });
}
