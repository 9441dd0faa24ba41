//! `std.math.big.Rational`: `p / q` in lowest terms, with `q` positive.
const Rational = @This();
const std = @import("std");
const Int = std.math.big.int.Managed;

p: Int,
q: Int,

pub fn init(allocator: std.mem.Allocator) !Rational {
    var p: Int = try .init(allocator);
    errdefer p.deinit();
    return .{ .p = p, .q = try .initSet(allocator, 1) };
}

pub fn deinit(self: *Rational) void {
    self.p.deinit();
    self.q.deinit();
}

fn reduce(self: *Rational) !void {
    if (self.q.eqlZero()) @panic("cannot set rational with denominator = 0");
    if (self.p.eqlZero()) return self.setInt(0);
    const is_positive = self.p.isPositive() == self.q.isPositive();
    self.p.abs();
    self.q.abs();
    var scratch = try init(self.p.allocator);
    defer scratch.deinit();
    const divisor, const remainder = .{ &scratch.p, &scratch.q };
    try divisor.gcd(&self.p, &self.q);
    try self.p.divTrunc(remainder, &self.p, divisor);
    try self.q.divTrunc(remainder, &self.q, divisor);
    self.p.setSign(is_positive);
}

pub fn setInt(self: *Rational, value: anytype) !void {
    try self.p.set(value);
    try self.q.set(1);
}

pub fn setRatio(self: *Rational, p: anytype, q: anytype) !void {
    try self.p.set(p);
    try self.q.set(q);
    try self.reduce();
}

pub fn copyInt(self: *Rational, value: Int) !void {
    try self.p.copy(value.toConst());
    try self.q.set(1);
}

pub fn copyRatio(self: *Rational, p: Int, q: Int) !void {
    try self.p.copy(p.toConst());
    try self.q.copy(q.toConst());
    try self.reduce();
}

pub fn setFloat(self: *Rational, comptime T: type, value: T) !void {
    if (!std.math.isFinite(value)) return error.NonFiniteFloat;
    const parts = std.math.frexp(value);
    const digits = std.math.floatFractionalBits(T) + 1;
    try self.setInt(@as(i128, @intFromFloat(std.math.ldexp(parts.significand, digits))));
    try self.scale(parts.exponent - digits);
    try self.reduce();
}

/// Multiplies by a power of two.
fn scale(self: *Rational, exponent: i64) !void {
    const side = if (exponent > 0) &self.p else &self.q;
    try side.shiftLeft(side, @abs(exponent));
}

pub fn toFloat(self: Rational, comptime T: type) !T {
    if (self.p.eqlZero()) return 0;
    var scaled = try init(self.p.allocator);
    defer scaled.deinit();
    try scaled.p.copy(self.p.toConst());
    try scaled.q.copy(self.q.toConst());
    scaled.p.abs();
    const exponent = 120 + @as(i32, @intCast(self.q.bitCountAbs())) - @as(i32, @intCast(self.p.bitCountAbs()));
    try scaled.scale(exponent);
    var result = try init(self.p.allocator);
    defer result.deinit();
    try result.p.divTrunc(&result.q, &scaled.p, &scaled.q);
    // The lowest bit stands for all that the division left over, so that ties round as they should.
    const quotient = (result.p.toInt(u128) catch unreachable) | @intFromBool(!result.q.eqlZero());
    const Wide = if (@bitSizeOf(T) < 32) f32 else T;
    const magnitude: T = @floatCast(std.math.ldexp(@as(Wide, @floatFromInt(quotient)), -exponent));
    return if (self.p.isPositive()) magnitude else -magnitude;
}

pub fn abs(self: *Rational) void {
    self.p.abs();
}

pub fn negate(self: *Rational) void {
    self.p.negate();
}

pub fn invert(self: *Rational) void {
    self.p.swap(&self.q);
}

pub fn swap(self: *Rational, other: *Rational) void {
    self.p.swap(&other.p);
    self.q.swap(&other.q);
}

/// `a.p * b.q` and `b.p * a.q`, which compare and add as `a` and `b` do.
fn crossed(a: Rational, b: Rational) !Rational {
    var products = try init(a.p.allocator);
    errdefer products.deinit();
    try products.p.mul(&a.p, &b.q);
    try products.q.mul(&b.p, &a.q);
    return products;
}

pub fn order(a: Rational, b: Rational) !std.math.Order {
    var products = try crossed(a, b);
    defer products.deinit();
    return products.p.order(products.q);
}

pub fn orderAbs(a: Rational, b: Rational) !std.math.Order {
    var products = try crossed(a, b);
    defer products.deinit();
    return products.p.orderAbs(products.q);
}

/// The result is made apart, since an operand may be a copy of `self` that shares its limbs.
fn combine(self: *Rational, a: Rational, b: Rational, comptime operation: anytype) !void {
    var result = try crossed(a, b);
    defer result.deinit();
    if (@TypeOf(operation) != @TypeOf(null)) {
        try operation(&result.p, &result.p, &result.q);
        try result.q.mul(&a.q, &b.q);
    }
    try result.reduce();
    try self.p.copy(result.p.toConst());
    try self.q.copy(result.q.toConst());
}

pub fn add(self: *Rational, a: Rational, b: Rational) !void {
    return self.combine(a, b, Int.add);
}

pub fn sub(self: *Rational, a: Rational, b: Rational) !void {
    return self.combine(a, b, Int.sub);
}

pub fn div(self: *Rational, a: Rational, b: Rational) !void {
    return self.combine(a, b, null);
}

pub fn mul(self: *Rational, a: Rational, b: Rational) !void {
    return self.div(a, .{ .p = b.q, .q = b.p });
}
