const std = @import("std");
const Point = struct { x: i32, y: i32 };
var state: Point = .{ .x = 1, .y = 2 };
pub fn bump() void {
    state.x += 1;
}

// applies: a constant whose source stays as it is
pub fn f() i32 {
    const p = state;
    return p.x + p.y;
}

// applies: a write to a variable that no pointer joins to the source
fn grow(p: *Point) void {
    p.x += 1;
}
pub fn f() i32 {
    var own: Point = .{ .x = 0, .y = 0 };
    const p = state;
    grow(&own);
    return p.x + own.x;
}

// leaves: a call that writes to the source
pub fn f() i32 {
    const p = state;
    bump();
    return p.x;
}

// leaves: a write to the bytes of a field
pub fn f() i32 {
    const bytes = std.mem.asBytes(&state.y);
    const p = state;
    bytes[0] = 9;
    return p.y;
}

// leaves: a write through a slice of one field
pub fn f() i32 {
    const one: []i32 = (&state.y)[0..1];
    const p = state;
    one[0] = 9;
    return p.y;
}

// leaves: a write through an address that was an integer
pub fn f() i32 {
    const y: *i32 = @ptrFromInt(@intFromPtr(&state) + @offsetOf(Point, "y"));
    const p = state;
    y.* = 9;
    return p.y;
}

// leaves: a write through the parent of a field
pub fn f() i32 {
    const whole: *Point = @fieldParentPtr("y", &state.y);
    const p = state;
    whole.x = 9;
    return p.x;
}

// leaves: a format method with an effect
const Item = struct {
    pub fn format(_: Item, _: *std.Io.Writer) !void {
        bump();
    }
};
pub fn f() i32 {
    const p = state;
    std.debug.print("{f}", .{Item{}});
    return p.x;
}

// leaves: a call into JavaScript
pub fn f(run: *const fn () void) i32 {
    const p = state;
    run();
    return p.x;
}

// leaves: an argument that JavaScript may keep
pub fn f(show: *const fn (Point) void) void {
    show(state);
}
