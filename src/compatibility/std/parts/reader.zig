//! The readers of Zig 0.5 to 0.15: a context and one function, with no buffer of their own.
const std = @import("std");
const release = @import("release.zig").minor;
const Allocator = std.mem.Allocator;
const List = std.array_list.Managed(u8);

/// With a null `readFn`, the function is a field.
pub fn GenericReader(comptime Context: type, comptime ReadError: type, comptime readFn: anytype) type {
    const is_erased = @TypeOf(readFn) == @TypeOf(null);
    return struct {
        context: Context,
        readFn: if (is_erased) *const fn (Context, []u8) ReadError!usize else void = undefined,

        const Self = @This();
        pub const Error = ReadError;
        pub const NoEofError = Error || error{EndOfStream};
        const LineError = Error || error{StreamTooLong};
        const GrowingError = LineError || Allocator.Error;

        pub fn read(self: Self, buffer: []u8) Error!usize {
            return if (is_erased) self.readFn(self.context, buffer) else readFn(self.context, buffer);
        }

        pub fn readAtLeast(self: Self, buffer: []u8, wanted: usize) Error!usize {
            var filled: usize = 0;
            while (filled < wanted) {
                const count = try self.read(buffer[filled..]);
                if (count == 0) break;
                filled += count;
            }
            return filled;
        }

        pub fn readAll(self: Self, buffer: []u8) Error!usize {
            return self.readAtLeast(buffer, buffer.len);
        }

        pub fn readNoEof(self: Self, buffer: []u8) NoEofError!void {
            if (try self.readAll(buffer) != buffer.len) return error.EndOfStream;
        }

        fn nextByte(self: Self) Error!?u8 {
            var one: [1]u8 = undefined;
            return if (try self.read(&one) == 0) null else one[0];
        }

        pub fn readByte(self: Self) NoEofError!u8 {
            return try self.nextByte() orelse error.EndOfStream;
        }

        pub fn readByteSigned(self: Self) NoEofError!i8 {
            return @bitCast(try self.readByte());
        }

        pub fn readBytesNoEof(self: Self, comptime count: usize) NoEofError![count]u8 {
            var bytes: [count]u8 = undefined;
            try self.readNoEof(&bytes);
            return bytes;
        }

        pub fn readAllArrayList(self: Self, list: *List, limit: usize) GrowingError!void {
            const start = list.items.len;
            var chunk: [4096]u8 = undefined;
            while (true) {
                const count = try self.read(&chunk);
                if (count == 0) return;
                const room = limit - (list.items.len - start);
                try list.appendSlice(chunk[0..@min(count, room)]);
                if (count > room) return error.StreamTooLong;
            }
        }

        pub fn readAllAlloc(self: Self, allocator: Allocator, limit: usize) GrowingError![]u8 {
            var list: List = .init(allocator);
            defer list.deinit();
            try self.readAllArrayList(&list, limit);
            return list.toOwnedSlice();
        }

        /// The delimiter counts towards `limit`, and is not written.
        pub fn streamUntilDelimiter(self: Self, writer: anytype, delimiter: u8, limit: ?usize) !void {
            var count: usize = 0;
            while (limit == null or count < limit.?) : (count += 1) {
                const byte = try self.readByte();
                if (byte == delimiter) return;
                try writer.writeByte(byte);
            }
            return error.StreamTooLong;
        }

        /// False if the stream ended before a delimiter.
        fn collectUntil(self: Self, list: *List, delimiter: u8, limit: usize) GrowingError!bool {
            list.clearRetainingCapacity();
            while (list.items.len < limit) {
                const byte = try self.nextByte() orelse return false;
                if (byte == delimiter) return true;
                try list.append(byte);
            }
            return error.StreamTooLong;
        }

        pub fn readUntilDelimiterArrayList(self: Self, list: *List, delimiter: u8, limit: usize) (GrowingError || NoEofError)!void {
            if (!try self.collectUntil(list, delimiter, limit)) return error.EndOfStream;
        }

        pub fn readUntilDelimiterAlloc(self: Self, allocator: Allocator, delimiter: u8, limit: usize) (GrowingError || NoEofError)![]u8 {
            var list: List = .init(allocator);
            defer list.deinit();
            try self.readUntilDelimiterArrayList(&list, delimiter, limit);
            return list.toOwnedSlice();
        }

        pub fn readUntilDelimiterOrEofAlloc(self: Self, allocator: Allocator, delimiter: u8, limit: usize) GrowingError!?[]u8 {
            var list: List = .init(allocator);
            defer list.deinit();
            if (!try self.collectUntil(&list, delimiter, limit) and list.items.len == 0) return null;
            return try list.toOwnedSlice();
        }

        const Line = struct { text: []u8, is_ended: bool };

        /// Until 0.8 the buffer needed no room for the delimiter.
        fn fillUntil(self: Self, buffer: []u8, delimiter: u8) LineError!Line {
            var length: usize = 0;
            while (release <= 8 or length < buffer.len) : (length += 1) {
                const byte = try self.nextByte() orelse return .{ .text = buffer[0..length], .is_ended = false };
                if (length < buffer.len) buffer[length] = byte;
                if (byte == delimiter) return .{ .text = buffer[0..length], .is_ended = true };
                if (length == buffer.len) break;
            }
            return error.StreamTooLong;
        }

        pub fn readUntilDelimiter(self: Self, buffer: []u8, delimiter: u8) (LineError || NoEofError)![]u8 {
            const line = try self.fillUntil(buffer, delimiter);
            return if (line.is_ended) line.text else error.EndOfStream;
        }

        pub fn readUntilDelimiterOrEof(self: Self, buffer: []u8, delimiter: u8) LineError!?[]u8 {
            const line = try self.fillUntil(buffer, delimiter);
            return if (line.is_ended or line.text.len > 0) line.text else null;
        }

        pub fn skipUntilDelimiterOrEof(self: Self, delimiter: u8) Error!void {
            while (try self.nextByte()) |byte| if (byte == delimiter) return;
        }

        pub fn skipBytes(self: Self, count: u64, comptime _: struct { buf_size: usize = 512 }) NoEofError!void {
            for (0..count) |_| _ = try self.readByte();
        }

        pub fn isBytes(self: Self, expected: []const u8) NoEofError!bool {
            var matches = true;
            for (expected) |byte| matches = try self.readByte() == byte and matches;
            return matches;
        }

        pub fn readInt(self: Self, comptime T: type, endian: std.builtin.Endian) NoEofError!T {
            const bytes = try self.readBytesNoEof(@divExact(@bitSizeOf(T), 8));
            return std.mem.readInt(T, &bytes, endian);
        }

        pub fn readVarInt(self: Self, comptime T: type, endian: std.builtin.Endian, size: usize) NoEofError!T {
            var bytes: [@sizeOf(T)]u8 = undefined;
            try self.readNoEof(bytes[0..size]);
            return std.mem.readVarInt(T, bytes[0..size], endian);
        }

        pub fn readStruct(self: Self, comptime T: type) NoEofError!T {
            const bytes = try self.readBytesNoEof(@sizeOf(T));
            return std.mem.bytesToValue(T, &bytes);
        }

        pub fn readStructEndian(self: Self, comptime T: type, endian: std.builtin.Endian) NoEofError!T {
            var value = try self.readStruct(T);
            if (endian == .big) std.mem.byteSwapAllFields(T, &value);
            return value;
        }

        pub fn readEnum(self: Self, comptime T: type, endian: std.builtin.Endian) (NoEofError || error{InvalidValue})!T {
            return std.enums.fromInt(T, try self.readInt(@typeInfo(T).@"enum".tag_type, endian)) orelse error.InvalidValue;
        }

        pub fn any(self: *const Self) AnyReader {
            return .{ .context = self, .readFn = readErased };
        }

        fn readErased(context: *const anyopaque, buffer: []u8) anyerror!usize {
            const self: *const Self = @ptrCast(@alignCast(context));
            return self.read(buffer);
        }

        // Zig 0.15
        pub fn adaptToNewApi(self: *const Self, buffer: []u8) Adapter(Self) {
            return .init(self.*, buffer);
        }

        // Zig 0.5 to 0.11
        pub fn readIntLittle(self: Self, comptime T: type) NoEofError!T {
            return self.readInt(T, .little);
        }

        pub fn readIntBig(self: Self, comptime T: type) NoEofError!T {
            return self.readInt(T, .big);
        }

        pub const readIntNative = readIntLittle;

        // Zig 0.5
        pub const readFull = readAll;

        pub fn @"field stream"(self: *const Self) Self {
            return self.*;
        }
    };
}

pub const AnyReader = GenericReader(*const anyopaque, anyerror, null);

/// One of today's readers over an older one.
pub fn Adapter(comptime Source: type) type {
    return struct {
        source: Source,
        err: ?@import("values.zig").ErrorOf(Source) = null,
        new_interface: std.Io.Reader,

        pub fn init(source: Source, buffer: []u8) @This() {
            return .{ .source = source, .new_interface = .{ .vtable = &.{ .stream = stream }, .buffer = buffer, .seek = 0, .end = 0 } };
        }

        fn stream(reader: *std.Io.Reader, writer: *std.Io.Writer, limit: std.Io.Limit) std.Io.Reader.StreamError!usize {
            const self: *@This() = @alignCast(@fieldParentPtr("new_interface", reader));
            const room = limit.slice(try writer.writableSliceGreedy(1));
            const count = self.source.read(room) catch |failure| {
                self.err = failure;
                return error.ReadFailed;
            };
            if (count == 0 and room.len > 0) return error.EndOfStream;
            writer.advance(count);
            return count;
        }
    };
}
