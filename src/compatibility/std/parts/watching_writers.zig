//! Writers that pass their bytes on, and look at them on the way.
const std = @import("std");
const GenericWriter = @import("writer.zig").GenericWriter;

pub fn MultiWriter(comptime Writers: type) type {
    comptime var Errors = error{};
    inline for (@typeInfo(Writers).@"struct".fields) |field| Errors = Errors || field.type.Error;
    const AllErrors = Errors;
    return struct {
        streams: Writers,

        pub const Error = AllErrors;
        pub const Writer = GenericWriter(*@This(), Error, write);

        pub fn write(self: *@This(), bytes: []const u8) Error!usize {
            inline for (self.streams) |stream| try stream.writeAll(bytes);
            return bytes.len;
        }

        pub fn writer(self: *@This()) Writer {
            return .{ .context = self };
        }
    };
}

pub fn multiWriter(streams: anytype) MultiWriter(@TypeOf(streams)) {
    return .{ .streams = streams };
}

pub fn FindByteWriter(comptime Target: type) type {
    return struct {
        underlying_writer: Target,
        byte: u8,
        byte_found: bool = false,

        pub const Error = Target.Error;
        pub const Writer = GenericWriter(*@This(), Error, write);

        fn write(self: *@This(), bytes: []const u8) Error!usize {
            if (std.mem.findScalar(u8, bytes, self.byte) != null) self.byte_found = true;
            return self.underlying_writer.write(bytes);
        }

        pub fn writer(self: *@This()) Writer {
            return .{ .context = self };
        }
    };
}

pub fn findByteWriter(byte: u8, target: anytype) FindByteWriter(@TypeOf(target)) {
    return .{ .underlying_writer = target, .byte = byte };
}

pub fn ChangeDetectionStream(comptime Target: type) type {
    return struct {
        underlying_writer: Target,
        /// What has not been matched yet; null once something else has been written.
        expected: ?[]const u8,

        pub const Error = Target.Error;
        pub const Writer = GenericWriter(*@This(), Error, write);

        fn write(self: *@This(), bytes: []const u8) Error!usize {
            if (self.expected) |rest| self.expected = std.mem.cutPrefix(u8, rest, bytes);
            return self.underlying_writer.write(bytes);
        }

        pub fn writer(self: *@This()) Writer {
            return .{ .context = self };
        }

        pub fn changeDetected(self: *@This()) bool {
            return (self.expected orelse return true).len > 0;
        }
    };
}

pub fn changeDetectionStream(source: []const u8, target: anytype) ChangeDetectionStream(@TypeOf(target)) {
    return .{ .underlying_writer = target, .expected = source };
}
