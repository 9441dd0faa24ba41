const std = @import("std");

// applies: a swap of two elements
pub fn f(a: []u8, i: usize, j: usize) void {
    std.mem.swap(u8, &a[i], &a[j]);
}

// applies: a rotation by a constant
pub fn f(x: u32) u32 {
    return std.math.rotr(u32, x, 7);
}

// leaves: a swap whose first store moves the second place
pub fn f(a: []usize) void {
    std.mem.swap(usize, &a[0], &a[a[0]]);
}

// leaves: the author's own swap
fn swap(comptime T: type, a: *T, b: *T) void {
    a.* = b.*;
}
pub fn f(a: []u8) void {
    swap(u8, &a[0], &a[1]);
}
