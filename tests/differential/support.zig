//! What generated programs call: a checksum of every value and effect, in order.
const std = @import("std");

var checksum: u32 = 0;

fn add(word: u32) void {
    checksum = (checksum ^ word) *% 0x01000193 +% (checksum >> 15) +% 1;
}

pub fn mix(value: anytype) void {
    switch (@typeInfo(@TypeOf(value))) {
        .bool => add(@intFromBool(value)),
        .int => |info| {
            const bits: u128 = @as(@Int(.unsigned, info.bits), @bitCast(value));
            inline for (0..(info.bits + 31) / 32) |word| add(@truncate(bits >> 32 * word));
        },
        // The sign and payload of a NaN depend on the processor.
        .float => |info| if (value != value) add(1) else mix(@as(@Int(.unsigned, info.bits), @bitCast(value))),
        .@"enum" => add(@intFromEnum(value)),
        .array => for (value) |element| mix(element),
        .vector => |info| inline for (0..info.len) |lane| mix(value[lane]),
        .@"struct" => |info| inline for (info.fields) |field| mix(@field(value, field.name)),
        .optional => if (value) |payload| mix(payload) else add(2),
        .error_union => if (value) |payload| mix(payload) else |fault| add(@errorName(fault)[0]),
        .@"union" => switch (value) {
            inline else => |payload, tag| {
                add(@intFromEnum(tag));
                mix(payload);
            },
        },
        else => comptime unreachable,
    }
}

/// Makes a value unknown at comptime, and a copy.
pub fn hide(value: anytype) @TypeOf(value) {
    return value;
}

/// An effect that shows when an operand was evaluated.
pub fn note(mark: u32, value: anytype) @TypeOf(value) {
    add(mark);
    return value;
}

pub fn after(seen: anytype, value: anytype) @TypeOf(value) {
    mix(seen);
    return value;
}

pub fn swap(a: anytype, b: @TypeOf(a)) void {
    const first = a.*;
    const second = b.*;
    a.* = second;
    b.* = first;
}

/// The integer part, or 0 where that might not fit.
pub fn whole(comptime T: type, value: anytype) T {
    const wide: f64 = @floatCast(value);
    const limit: f64 = @floatFromInt(std.math.maxInt(T) / 2);
    const least = if (@typeInfo(T).int.signedness == .signed) -limit else 0;
    return if (wide > least and wide < limit) @intFromFloat(wide) else 0;
}

pub fn report(seed: u32) void {
    std.debug.print("{d} {d}\n", .{ seed, checksum });
    checksum = 0;
}
