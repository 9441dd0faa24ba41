//! Stresses a grid of enums behind a generic type, signed offsets, and whole-array copies.
const std = @import("std");

const Cell = enum { dead, alive };

fn Grid(comptime size: u16) type {
    return struct {
        cells: [size][size]Cell = @splat(@splat(.dead)),

        fn at(grid: *const @This(), row: i32, column: i32) Cell {
            return grid.cells[@intCast(@mod(row, size))][@intCast(@mod(column, size))];
        }

        fn neighbours(grid: *const @This(), row: i32, column: i32) u4 {
            var count: u4 = 0;
            for ([_]i32{ -1, 0, 1 }) |down| {
                for ([_]i32{ -1, 0, 1 }) |across| {
                    if (down == 0 and across == 0) continue;
                    if (grid.at(row + down, column + across) == .alive) count += 1;
                }
            }
            return count;
        }

        fn next(grid: *const @This()) @This() {
            var result: @This() = .{};
            for (&result.cells, 0..) |*line, row| {
                for (line, 0..) |*cell, column| {
                    cell.* = switch (grid.neighbours(@intCast(row), @intCast(column))) {
                        2 => grid.cells[row][column],
                        3 => .alive,
                        else => .dead,
                    };
                }
            }
            return result;
        }
    };
}

pub fn main() void {
    var grid: Grid(150) = .{};
    var seed: u32 = 11;
    for (&grid.cells) |*line| {
        for (line) |*cell| {
            seed = seed *% 1664525 +% 1013904223;
            cell.* = if (seed >> 30 == 0) .alive else .dead;
        }
    }
    var population: usize = 0;
    for (0..600) |_| {
        const following = grid.next();
        grid = following;
        for (&grid.cells) |*line| population += std.mem.countScalar(Cell, line, .alive);
    }
    std.debug.print("cells that lived {d}\n", .{population});
}
