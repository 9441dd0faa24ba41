const Point = struct { x: i32, y: i32 };
const Body = struct { at: Point };
var body: Body = .{ .at = .{ .x = 0, .y = 0 } };
fn moved(p: Point) Point {
    var q = p;
    q.x += 1;
    return q;
}

// applies: a store in a loop
pub fn f(n: u8) void {
    for (0..n) |_| body.at = moved(body.at);
}

// leaves: a store that runs once
pub fn f() void {
    body.at = moved(body.at);
}
