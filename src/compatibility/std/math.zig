const std = @import("std");
const math = std.math;

/// Today's gives an integer in the smallest type that holds it, where a sum of two overflows.
pub inline fn sign(value: anytype) @TypeOf(value) {
    return math.sign(value);
}

// Zig 0.5 to 0.11
pub const doNotOptimizeAway = std.mem.doNotOptimizeAway;

pub fn absInt(value: anytype) error{Overflow}!@TypeOf(value) {
    return if (value < 0) math.negate(value) else value;
}

pub fn absCast(value: anytype) @TypeOf(@abs(value)) {
    return @abs(value);
}

pub fn fabs(value: anytype) @TypeOf(value) {
    return @abs(value);
}

pub fn atan2(comptime T: type, y: T, x: T) T {
    return math.atan2(y, x);
}

pub fn hypot(comptime T: type, x: T, y: T) T {
    return math.hypot(x, y);
}

pub fn degreesToRadians(comptime T: type, angle: T) T {
    return angle * math.pi / 180.0;
}

pub fn radiansToDegrees(comptime T: type, angle: T) T {
    return angle * 180.0 / math.pi;
}

// Zig 0.5 to 0.10
pub const f32_max: comptime_float = math.floatMax(f32);
pub const f32_min: comptime_float = math.floatMin(f32);
pub const f32_epsilon: comptime_float = math.floatEps(f32);
pub const f64_max: comptime_float = math.floatMax(f64);
pub const f64_min: comptime_float = math.floatMin(f64);
pub const f64_epsilon: comptime_float = math.floatEps(f64);
pub const f128_max: comptime_float = math.floatMax(f128);
pub const f128_epsilon: comptime_float = math.floatEps(f128);
pub const f16_max: comptime_float = math.floatMax(f16);
pub const f16_epsilon: comptime_float = math.floatEps(f16);
pub const inf_f32 = math.inf(f32);
pub const inf_f64 = math.inf(f64);
pub const nan_f32 = math.nan(f32);
pub const nan_f64 = math.nan(f64);
pub const epsilon = math.floatEps;

/// Of two unsigned types, the narrower one holds any minimum.
fn Least(comptime A: type, comptime B: type) type {
    const a, const b = .{ @typeInfo(A), @typeInfo(B) };
    if (a != .int or b != .int or a.int.signedness == .signed or b.int.signedness == .signed) {
        return @TypeOf(@as(A, 0), @as(B, 0));
    }
    return if (a.int.bits < b.int.bits) A else B;
}

pub fn min(a: anytype, b: anytype) Least(@TypeOf(a), @TypeOf(b)) {
    return if (@typeInfo(@TypeOf(a, b)) == .int) @min(a, b) else if (a < b) a else b;
}

pub fn max(a: anytype, b: anytype) @TypeOf(a, b) {
    return if (a > b) a else b;
}

pub fn min3(a: anytype, b: anytype, c: anytype) @TypeOf(a, b, c) {
    return min(a, min(b, c));
}

pub fn max3(a: anytype, b: anytype, c: anytype) @TypeOf(a, b, c) {
    return max(a, max(b, c));
}

pub fn ln(value: anytype) @TypeOf(value) {
    return @log(value);
}

// Zig 0.5 to 0.9
pub const absFloat = fabs;
pub const approxEq = math.approxEqAbs;

pub fn cast(comptime T: type, value: anytype) error{Overflow}!T {
    return math.cast(T, value) orelse error.Overflow;
}

pub fn copysign(comptime T: type, magnitude: T, sign: T) T {
    return math.copysign(magnitude, sign);
}
