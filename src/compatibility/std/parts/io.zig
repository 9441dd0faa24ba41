//! `std.io`.
const std = @import("std");
const File = @import("File.zig");
const ErrorOf = @import("values.zig").ErrorOf;

pub const GenericWriter = @import("writer.zig").GenericWriter;
pub const GenericReader = @import("reader.zig").GenericReader;
pub const AnyWriter = @import("writer.zig").AnyWriter;
pub const AnyReader = @import("reader.zig").AnyReader;
pub const tty = @import("tty.zig");
pub const NullWriter = GenericWriter(u8, error{}, discard);
pub const null_writer: NullWriter = .{ .context = 0 };

fn discard(_: u8, bytes: []const u8) error{}!usize {
    return bytes.len;
}

pub fn FixedBufferStream(comptime Buffer: type) type {
    return struct {
        buffer: Buffer,
        pos: usize,

        const Self = @This();
        pub const ReadError = error{};
        pub const WriteError = error{NoSpaceLeft};
        pub const Reader = GenericReader(*Self, ReadError, read);
        pub const Writer = GenericWriter(*Self, WriteError, write);

        pub fn reader(self: *Self) Self.Reader {
            return .{ .context = self };
        }

        pub fn writer(self: *Self) Self.Writer {
            return .{ .context = self };
        }

        pub fn read(self: *Self, destination: []u8) ReadError!usize {
            const count = @min(destination.len, self.buffer.len - self.pos);
            @memcpy(destination[0..count], self.buffer[self.pos..][0..count]);
            self.pos += count;
            return count;
        }

        pub fn write(self: *Self, bytes: []const u8) WriteError!usize {
            const count = @min(bytes.len, self.buffer.len -| self.pos);
            if (count == 0) return if (bytes.len == 0) 0 else error.NoSpaceLeft;
            @memcpy(self.buffer[self.pos..][0..count], bytes[0..count]);
            self.pos += count;
            return count;
        }

        pub fn seekTo(self: *Self, position: u64) error{}!void {
            self.pos = @min(position, self.buffer.len);
        }

        pub fn seekBy(self: *Self, distance: i64) error{}!void {
            return self.seekTo(if (distance < 0) self.pos -| @abs(distance) else self.pos +| @abs(distance));
        }

        pub fn getPos(self: *Self) error{}!u64 {
            return self.pos;
        }

        pub fn getEndPos(self: *Self) error{}!u64 {
            return self.buffer.len;
        }

        pub fn seekableStream(self: *Self) *Self {
            return self;
        }

        pub fn getWritten(self: Self) @TypeOf(self.buffer[0..self.pos]) {
            return self.buffer[0..self.pos];
        }

        pub fn reset(self: *Self) void {
            self.pos = 0;
        }

        // Zig 0.5 to 0.7
        pub const inStream = reader;
        pub const outStream = writer;
    };
}

pub fn fixedBufferStream(buffer: anytype) FixedBufferStream(if (@typeInfo(@TypeOf(buffer)).pointer.is_const) []const u8 else []u8) {
    return .{ .buffer = buffer, .pos = 0 };
}

pub fn CountingReader(comptime Source: type) type {
    return struct {
        child_reader: Source,
        bytes_read: u64 = 0,

        pub const Error = ErrorOf(Source);
        pub const Reader = GenericReader(*@This(), Error, read);

        pub fn read(self: *@This(), buffer: []u8) Error!usize {
            const count = try self.child_reader.read(buffer);
            self.bytes_read += count;
            return count;
        }

        pub fn reader(self: *@This()) @This().Reader {
            return .{ .context = self };
        }
    };
}

pub fn countingReader(source: anytype) CountingReader(@TypeOf(source)) {
    return .{ .child_reader = source };
}

// Zig 0.15
pub const Writer = std.Io.Writer;
pub const Reader = std.Io.Reader;
pub const Limit = std.Io.Limit;

// Zig 0.5 to 0.14
pub const Writer = GenericWriter;
pub const Reader = GenericReader;
pub const BufferedWriter = @import("buffered.zig").BufferedWriter;
pub const BufferedReader = @import("buffered.zig").BufferedReader;

pub const BitReader = @import("bit_streams.zig").BitReader;
pub const BitWriter = @import("bit_streams.zig").BitWriter;
pub const MultiWriter = @import("watching_writers.zig").MultiWriter;
pub const multiWriter = @import("watching_writers.zig").multiWriter;
pub const FindByteWriter = @import("watching_writers.zig").FindByteWriter;
pub const findByteWriter = @import("watching_writers.zig").findByteWriter;
pub const ChangeDetectionStream = @import("watching_writers.zig").ChangeDetectionStream;
pub const changeDetectionStream = @import("watching_writers.zig").changeDetectionStream;
pub const StreamSource = @import("stream_source.zig").StreamSource;

pub fn bitReader(comptime endian: std.builtin.Endian, source: anytype) BitReader(endian, @TypeOf(source)) {
    return .init(source);
}

pub fn bitWriter(comptime endian: std.builtin.Endian, target: anytype) BitWriter(endian, @TypeOf(target)) {
    return .init(target);
}

pub fn bufferedWriter(target: anytype) BufferedWriter(4096, @TypeOf(target)) {
    return .{ .unbuffered_writer = target };
}

pub fn bufferedReader(source: anytype) BufferedReader(4096, @TypeOf(source)) {
    return .{ .unbuffered_reader = source };
}

pub fn bufferedReaderSize(comptime size: usize, source: anytype) BufferedReader(size, @TypeOf(source)) {
    return .{ .unbuffered_reader = source };
}

pub fn CountingWriter(comptime Target: type) type {
    return struct {
        bytes_written: u64,
        child_stream: Target,

        pub const Error = ErrorOf(Target);
        pub const Writer = GenericWriter(*@This(), Error, write);

        pub fn write(self: *@This(), bytes: []const u8) Error!usize {
            const count = try self.child_stream.write(bytes);
            self.bytes_written += count;
            return count;
        }

        pub fn writer(self: *@This()) @This().Writer {
            return .{ .context = self };
        }
    };
}

pub fn countingWriter(target: anytype) CountingWriter(@TypeOf(target)) {
    return .{ .bytes_written = 0, .child_stream = target };
}

pub fn LimitedReader(comptime Source: type) type {
    return struct {
        inner_reader: Source,
        bytes_left: u64,

        pub const Error = ErrorOf(Source);
        pub const Reader = GenericReader(*@This(), Error, read);

        pub fn read(self: *@This(), buffer: []u8) Error!usize {
            const count = try self.inner_reader.read(buffer[0..@min(buffer.len, self.bytes_left)]);
            self.bytes_left -= count;
            return count;
        }

        pub fn reader(self: *@This()) @This().Reader {
            return .{ .context = self };
        }
    };
}

pub fn limitedReader(source: anytype, limit: u64) LimitedReader(@TypeOf(source)) {
    return .{ .inner_reader = source, .bytes_left = limit };
}

// Zig 0.6 to 0.14
pub fn getStdIn() File {
    return .{ .handle = 0 };
}

pub fn getStdOut() File {
    return .{ .handle = 1 };
}

pub fn getStdErr() File {
    return .{ .handle = 2 };
}

// Zig 0.6 to 0.7
pub const OutStream = GenericWriter;
pub const InStream = GenericReader;
pub const bufferedOutStream = bufferedWriter;
pub const bufferedInStream = bufferedReader;
pub const null_out_stream = null_writer;

// Zig 0.5
pub fn getStdIn() error{NoStandardHandleAttached}!File {
    return .{ .handle = 0 };
}

pub fn getStdOut() error{NoStandardHandleAttached}!File {
    return .{ .handle = 1 };
}

pub fn getStdErr() error{NoStandardHandleAttached}!File {
    return .{ .handle = 2 };
}

pub fn readFileAlloc(allocator: std.mem.Allocator, path: []const u8) ![]u8 {
    return @import("Dir.zig").cwd().readFileAlloc(allocator, path, std.math.maxInt(u32));
}

pub fn readLineSlice(buffer: []u8) ![]u8 {
    const line = (try getStdIn()).reader().readUntilDelimiter(buffer, '\n') catch |err| {
        return if (err == error.StreamTooLong) error.OutOfMemory else err;
    };
    return line[0..std.mem.trimEnd(u8, line, "\r").len];
}
