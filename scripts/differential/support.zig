//! What generated programs call: a checksum of every value and effect, in order.
const std = @import("std");

var checksum: u32 = 0;
var memory: [1 << 22]u8 = undefined;
pub var fixed: std.heap.FixedBufferAllocator = .init(&memory);
pub var arena: std.heap.ArenaAllocator = .init(std.heap.page_allocator);

fn add(word: u32) void {
    if (!@inComptime()) addNow(word);
}

noinline fn addNow(word: u32) void {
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
        .pointer => |info| if (info.size == .slice) for (value) |element| mix(element) else {} else mix(value.*),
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
pub fn note(comptime mark: u32, value: anytype) @TypeOf(value) {
    add(mark);
    return value;
}

/// Gives an operand that was evaluated before the other one's effects.
pub fn first(value: anytype, _: bool) @TypeOf(value) {
    return value;
}

pub fn read(target: []u8, source: []const u8) void {
    var reader: std.Io.Reader = .fixed(source);
    reader.readSliceAll(target) catch unreachable;
}

pub fn advance(slice: anytype) void {
    if (slice.len > 1) slice.* = slice.*[1..];
}

pub fn Iterator(comptime T: type) type {
    return struct {
        items: []T,
        position: usize = 0,

        pub fn next(self: *@This()) ?*T {
            if (self.position >= self.items.len) return null;
            defer self.position += 1;
            return &self.items[self.position];
        }
    };
}

fn rank(value: anytype) u8 {
    return switch (@typeInfo(@TypeOf(value))) {
        .int => @intCast(@abs(value) % 3),
        .array => rank(value[0]),
        .@"struct" => |info| rank(@field(value, info.fields[0].name)),
        else => 0,
    };
}

pub fn order(comptime T: type) fn (void, T, T) bool {
    return struct {
        fn isBefore(_: void, a: T, b: T) bool {
            return rank(a) < rank(b);
        }
    }.isBefore;
}

pub fn swap(a: anytype, b: @TypeOf(a)) void {
    const former = a.*;
    const second = b.*;
    a.* = second;
    b.* = former;
}

/// The integer part, or 0 where that might not fit.
pub fn whole(comptime T: type, value: anytype) T {
    const wide: f64 = @floatCast(value);
    const limit: f64 = @floatFromInt(std.math.maxInt(T) / 2);
    const least = if (@typeInfo(T).int.signedness == .signed) -limit else 0;
    return if (wide > least and wide < limit) @intFromFloat(wide) else 0;
}

pub fn report() void {
    std.debug.print("{d}\n", .{checksum});
}
