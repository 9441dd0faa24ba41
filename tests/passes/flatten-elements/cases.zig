// watches: support/case.ts
const std = @import("std");
const Point = struct { x: i32, y: i32 };

// applies: elements that are only replaced whole
pub fn f(gpa: std.mem.Allocator) !i32 {
    const points = try gpa.alloc(Point, 9);
    points[1] = .{ .x = 1, .y = 2 };
    return points[1].x;
}

// leaves: a store to the field of an element
pub fn f(gpa: std.mem.Allocator) !i32 {
    const points = try gpa.alloc(Point, 9);
    points[1].x = 1;
    return points[1].x;
}
