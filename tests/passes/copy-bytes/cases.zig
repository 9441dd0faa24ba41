const std = @import("std");
fn sum(bytes: []const u8) u32 {
    var total: u32 = 0;
    for (bytes) |byte| total += byte;
    return total;
}

// applies: bytes that are only read
pub fn f(n: u32) u32 {
    return sum(std.mem.asBytes(&n));
}

// leaves: a callee that keeps them
var kept: []const u8 = "";
fn keep(bytes: []const u8) void {
    kept = bytes;
}
pub fn f(n: u32) u32 {
    var x = n;
    keep(std.mem.asBytes(&x));
    x += 1;
    return sum(kept);
}

// leaves: a callee that writes to the value
fn copy(to: []u8, from: []const u8) void {
    for (to, from) |*a, b| a.* = b;
}
pub fn f(n: u32) u32 {
    var x = n;
    copy(std.mem.asBytes(&x)[1..4], std.mem.asBytes(&x)[0..3]);
    return x;
}

// leaves: a callee that casts const away
fn clear(bytes: []const u8) void {
    @constCast(bytes)[0] = 0;
}
pub fn f(n: u32) u32 {
    var x = n;
    clear(std.mem.asBytes(&x));
    return x;
}

// leaves: a callee that compares addresses
fn same(a: []const u8, b: []const u8) bool {
    return a.ptr == b.ptr;
}
pub fn f(n: u32) bool {
    return same(std.mem.asBytes(&n), std.mem.asBytes(&n));
}
