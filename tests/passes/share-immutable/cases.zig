const Point = struct { x: i32, y: i32 };
var last: Point = .{ .x = 0, .y = 0 };

// applies: a type that is never changed in place
pub fn f(n: i32) i32 {
    var p = last;
    if (n > 0) p = .{ .x = n, .y = n };
    return p.x;
}

// leaves: a store to a field
pub fn f(n: i32) i32 {
    var p = last;
    p.x = n;
    return p.x;
}

// leaves: a pointer to a field
pub fn f(n: i32) i32 {
    var p = last;
    const x = &p.x;
    x.* = n;
    return p.x;
}

// leaves: a type that JavaScript gets
pub fn f() Point {
    return last;
}
