const Point = struct { x: i32, y: i32 };

// applies: a literal stored through a pointer
pub fn f(p: *Point, n: i32) void {
    p.* = .{ .x = n, .y = 0 };
}

// leaves: a value that is no literal
pub fn f(p: *Point, q: Point) void {
    p.* = q;
}

// leaves: a loop's capture that is only stored through
pub fn f(points: []Point, n: i32) void {
    for (points) |*p| p.* = .{ .x = n, .y = 0 };
}
