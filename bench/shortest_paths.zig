//! Stresses a priority queue of small structs, and adjacency lists.
const std = @import("std");

const town_count = 100_000;
const Road = struct { to: u32, length: u32 };
const Visit = struct { town: u32, distance: u32 };

fn nearerFirst(_: void, a: Visit, b: Visit) std.math.Order {
    return std.math.order(a.distance, b.distance);
}

fn measure(gpa: std.mem.Allocator, roads: []const std.ArrayList(Road), start: u32, distances: []u32) !void {
    @memset(distances, std.math.maxInt(u32));
    distances[start] = 0;
    var queue: std.PriorityQueue(Visit, void, nearerFirst) = .empty;
    defer queue.deinit(gpa);
    try queue.push(gpa, .{ .town = start, .distance = 0 });
    while (queue.pop()) |visit| {
        if (visit.distance > distances[visit.town]) continue;
        for (roads[visit.town].items) |road| {
            const distance = visit.distance + road.length;
            if (distance >= distances[road.to]) continue;
            distances[road.to] = distance;
            try queue.push(gpa, .{ .town = road.to, .distance = distance });
        }
    }
}

pub fn main() !void {
    var arena: std.heap.ArenaAllocator = .init(std.heap.page_allocator);
    defer arena.deinit();
    const gpa = arena.allocator();

    const roads = try gpa.alloc(std.ArrayList(Road), town_count);
    var seed: u32 = 1;
    for (roads, 0..) |*list, town| {
        list.* = .empty;
        try list.append(gpa, .{ .to = @intCast((town + 1) % town_count), .length = 1000 });
        for (0..4) |_| {
            seed = seed *% 1664525 +% 1013904223;
            try list.append(gpa, .{ .to = (seed >> 8) % town_count, .length = 1 + (seed >> 23) });
        }
    }

    const distances = try gpa.alloc(u32, town_count);
    var total: u64 = 0;
    for (0..12) |round| {
        try measure(gpa, roads, @intCast(round * 7919), distances);
        for (distances) |distance| total += distance;
    }
    std.debug.print("total distance {d}\n", .{total});
}
