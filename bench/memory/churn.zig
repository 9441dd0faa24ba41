//! Allocates and frees in a loop: `churn ALLOCATOR ROUNDS`. Its memory must not grow with the rounds.
const std = @import("std");
const Allocator = std.mem.Allocator;

const Node = struct { next: ?*Node, value: u32, name: []const u8 };

fn churn(allocator: Allocator) !usize {
    const node = try allocator.create(Node);
    defer allocator.destroy(node);
    const name = try allocator.alloc(u8, 100);
    defer allocator.free(name);
    const row = try allocator.alloc(Node, 3);
    defer allocator.free(row);
    var counts: std.AutoHashMap(u32, u32) = .init(allocator);
    defer counts.deinit();

    node.* = .{ .next = null, .value = 1, .name = name };
    row[0] = node.*;
    try counts.put(7, 1);
    const same: *Node = @ptrFromInt(@intFromPtr(node));
    return same.value + (@intFromPtr(name.ptr) ^ @intFromPtr(row.ptr)) % 1;
}

pub fn main(init: std.process.Init) !void {
    const args = try init.minimal.args.toSlice(init.arena.allocator());
    const Kind = enum { debug, arena, fixed, smp, page };
    const kind = std.meta.stringToEnum(Kind, args[1]) orelse return error.UnknownAllocator;

    var debug: std.heap.DebugAllocator(.{}) = .init;
    var arena: std.heap.ArenaAllocator = .init(std.heap.page_allocator);
    var space: [4096]u8 = undefined;
    var fixed: std.heap.FixedBufferAllocator = .init(&space);
    const allocator = switch (kind) {
        .debug => debug.allocator(),
        .arena => arena.allocator(),
        .fixed => fixed.allocator(),
        .smp => std.heap.smp_allocator,
        .page => std.heap.page_allocator,
    };

    var total: usize = 0;
    for (0..try std.fmt.parseInt(usize, args[2], 10)) |_| {
        total += try churn(allocator);
        fixed.reset();
        _ = arena.reset(.retain_capacity);
    }
    std.debug.print("{d}\n", .{total});
}
