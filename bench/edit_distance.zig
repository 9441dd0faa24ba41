//! Stresses dynamic programming over a two-dimensional array.
const std = @import("std");

const length = 1000;
var table: [length + 1][length + 1]u16 = undefined;

fn distance(a: []const u8, b: []const u8) u16 {
    for (0..a.len + 1) |row| table[row][0] = @intCast(row);
    for (0..b.len + 1) |column| table[0][column] = @intCast(column);
    for (a, 1..) |left, row| {
        for (b, 1..) |right, column| {
            table[row][column] = @min(
                table[row - 1][column] + 1,
                table[row][column - 1] + 1,
                table[row - 1][column - 1] + @intFromBool(left != right),
            );
        }
    }
    return table[a.len][b.len];
}

pub fn main() void {
    var strands: [16][length]u8 = undefined;
    var seed: u32 = 7;
    for (&strands) |*strand| {
        for (strand) |*base| {
            seed = seed *% 1103515245 +% 12345;
            base.* = "ACGT"[seed >> 30];
        }
    }
    var total: u32 = 0;
    for (&strands, 0..) |*a, index| {
        for (strands[0..index]) |*b| total += distance(a, b);
    }
    std.debug.print("total distance {d}\n", .{total});
}
