//! The buffers that `std.io` put around another reader or writer.
const GenericWriter = @import("writer.zig").GenericWriter;
const GenericReader = @import("reader.zig").GenericReader;
const ErrorOf = @import("values.zig").ErrorOf;

pub fn BufferedWriter(comptime size: usize, comptime Target: type) type {
    return struct {
        unbuffered_writer: Target,
        buf: [size]u8 = undefined,
        end: usize = 0,

        const Self = @This();
        pub const Error = ErrorOf(Target);
        pub const Writer = GenericWriter(*Self, Error, write);

        pub fn writer(self: *Self) Writer {
            return .{ .context = self };
        }

        pub fn flush(self: *Self) Error!void {
            try self.unbuffered_writer.writeAll(self.buf[0..self.end]);
            self.end = 0;
        }

        pub fn write(self: *Self, bytes: []const u8) Error!usize {
            if (bytes.len > size - self.end) try self.flush();
            if (bytes.len > size) {
                try self.unbuffered_writer.writeAll(bytes);
            } else {
                @memcpy(self.buf[self.end..][0..bytes.len], bytes);
                self.end += bytes.len;
            }
            return bytes.len;
        }

        // Zig 0.6 to 0.7
        pub const outStream = writer;
    };
}

pub fn BufferedReader(comptime size: usize, comptime Source: type) type {
    return struct {
        unbuffered_reader: Source,
        buf: [size]u8 = undefined,
        start: usize = 0,
        end: usize = 0,

        const Self = @This();
        pub const Error = ErrorOf(Source);
        pub const Reader = GenericReader(*Self, Error, read);

        pub fn reader(self: *Self) Reader {
            return .{ .context = self };
        }

        pub fn read(self: *Self, destination: []u8) Error!usize {
            var filled: usize = 0;
            while (filled < destination.len) {
                if (self.start == self.end) {
                    // From 0.14 a read gives what is at hand; before, it waited to fill the destination.
                    if (filled > 0 and @import("release.zig").minor >= 14) break;
                    self.end = try self.unbuffered_reader.read(&self.buf);
                    self.start = 0;
                    if (self.end == 0) break;
                }
                const count = @min(destination.len - filled, self.end - self.start);
                @memcpy(destination[filled..][0..count], self.buf[self.start..][0..count]);
                self.start += count;
                filled += count;
            }
            return filled;
        }

        // Zig 0.6 to 0.7
        pub const inStream = reader;
    };
}
