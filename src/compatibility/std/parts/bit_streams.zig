//! Readers and writers of single bits. Big-endian ones begin at the top of each byte and each value.
const std = @import("std");
const Endian = std.builtin.Endian;
const ErrorOf = @import("values.zig").ErrorOf;
const Count = if (@import("release.zig").minor >= 14) u16 else usize;

pub fn BitReader(comptime endian: Endian, comptime Source: type) type {
    return struct {
        source: Source,
        byte: u8 = 0,
        unread: u4 = 0,

        const Self = @This();
        pub const Error = ErrorOf(Source);

        pub fn init(source: Source) Self {
            return .{ .source = source };
        }

        fn nextBit(self: *Self) Error!?u1 {
            if (self.unread == 0) {
                var one: [1]u8 = undefined;
                if (try self.source.read(&one) == 0) return null;
                self.byte, self.unread = .{ one[0], 8 };
            }
            self.unread -= 1;
            return @truncate(self.byte >> @intCast(if (endian == .big) self.unread else 7 - self.unread));
        }

        pub fn readBits(self: *Self, comptime T: type, wanted: Count, count: *Count) Error!T {
            const Bits = @Int(.unsigned, @max(8, @bitSizeOf(T)));
            var value: Bits = 0;
            count.* = 0;
            while (count.* < wanted) : (count.* += 1) {
                const bit: Bits = try self.nextBit() orelse break;
                value = if (endian == .big) value << 1 | bit else value | bit << @intCast(count.*);
            }
            return @bitCast(@as(@Int(.unsigned, @bitSizeOf(T)), @intCast(value)));
        }

        pub fn readBitsNoEof(self: *Self, comptime T: type, wanted: Count) (Error || error{EndOfStream})!T {
            var count: Count = undefined;
            const value = try self.readBits(T, wanted, &count);
            return if (count < wanted) error.EndOfStream else value;
        }

        pub fn alignToByte(self: *Self) void {
            self.unread = 0;
        }
    };
}

pub fn BitWriter(comptime endian: Endian, comptime Target: type) type {
    return struct {
        target: Target,
        byte: u8 = 0,
        filled: u4 = 0,

        const Self = @This();
        pub const Error = ErrorOf(Target);

        pub fn init(target: Target) Self {
            return .{ .target = target };
        }

        pub fn writeBits(self: *Self, value: anytype, count: Count) Error!void {
            const Bits = @Int(.unsigned, @bitSizeOf(@TypeOf(value)));
            for (0..count) |step| {
                const bit: u8 = @intCast(std.math.shr(Bits, @bitCast(value), if (endian == .big) count - 1 - step else step) & 1);
                self.byte |= bit << @intCast(if (endian == .big) 7 - self.filled else self.filled);
                self.filled += 1;
                if (self.filled == 8) try self.flushBits();
            }
        }

        pub fn flushBits(self: *Self) Error!void {
            if (self.filled == 0) return;
            try self.target.writeByte(self.byte);
            self.byte, self.filled = .{ 0, 0 };
        }
    };
}
