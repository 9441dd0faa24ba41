//! The hash map is Zig's own, compiled from std.
//! Open the modules under std/ to read it.
const std = @import("std");

const Counts = std.StringHashMap(u32);

fn countWords(gpa: std.mem.Allocator, text: []const u8) !Counts {
    var counts: Counts = .init(gpa);
    errdefer counts.deinit();
    var words = std.mem.tokenizeAny(u8, text, " ,.");
    while (words.next()) |word| {
        const entry = try counts.getOrPutValue(word, 0);
        entry.value_ptr.* += 1;
    }
    return counts;
}

pub fn main() !void {
    var counts = try countWords(std.heap.page_allocator, "one fish, two fish, red fish");
    defer counts.deinit();
    var entries = counts.iterator();
    while (entries.next()) |entry| {
        std.debug.print("{s:<6}{d}\n", .{ entry.key_ptr.*, entry.value_ptr.* });
    }
}

test "counts repeats, and leaks nothing" {
    var counts = try countWords(std.testing.allocator, "a b a");
    defer counts.deinit();
    try std.testing.expectEqual(2, counts.get("a"));
}
