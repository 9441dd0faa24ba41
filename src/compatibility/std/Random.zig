//! A seed gives the numbers that it gave in the older release.
const std = @import("std");
const Today = std.Random;

// Zig 0.5 to 0.13
pub const Random = Today;

// Zig 0.5 to 0.11
/// Narrow integers were drawn 32 bits at a time.
pub fn uintLessThan(random: Today, comptime T: type, limit: T) T {
    return @intCast(random.uintLessThan(if (@bitSizeOf(T) <= 32) u32 else u64, limit));
}

pub fn uintAtMost(random: Today, comptime T: type, most: T) T {
    return if (most == std.math.maxInt(T)) random.int(T) else uintLessThan(random, T, most + 1);
}

pub fn intRangeLessThan(random: Today, comptime T: type, least: T, limit: T) T {
    std.debug.assert(least < limit);
    return intRangeAtMost(random, T, least, limit - 1);
}

pub fn intRangeAtMost(random: Today, comptime T: type, least: T, most: T) T {
    std.debug.assert(least <= most);
    const offset = uintAtMost(random, @Int(.unsigned, @bitSizeOf(T)), @bitCast(most -% least));
    return least +% @as(T, @bitCast(offset));
}

// Zig 0.5 to 0.9
/// Only the bits of the fraction were random.
pub fn float(random: Today, comptime T: type) T {
    const bits = std.math.floatMantissaBits(T);
    const fraction = random.int(@Int(.unsigned, @bitSizeOf(T))) >> (@bitSizeOf(T) - bits);
    return @as(T, @floatFromInt(fraction)) / (1 << bits);
}

// Zig 0.5 to 0.8
pub const DefaultPrng = Today.Xoroshiro128;

// Zig 0.5 to 0.6
pub const scalar = Today.int;
pub const range = intRangeLessThan;
