//! The writers of Zig 0.5 to 0.15: a context and one function, with no buffer of their own.
const std = @import("std");
const release = @import("release.zig").minor;
const values = @import("values.zig");
const modernize = @import("placeholders.zig").modernize;
const FileError = @import("file_errors.zig").Write;

/// With a null `writeFn`, the function is a field.
pub fn GenericWriter(comptime Context: type, comptime WriteError: type, comptime writeFn: anytype) type {
    const is_erased = @TypeOf(writeFn) == @TypeOf(null);
    return struct {
        context: Context,
        writeFn: if (is_erased) *const fn (Context, []const u8) WriteError!usize else void = undefined,

        const Self = @This();
        pub const Error = WriteError;

        pub fn writeAll(self: Self, bytes: []const u8) Error!void {
            var rest = bytes;
            while (rest.len > 0) rest = rest[try self.writeSome(rest)..];
        }

        fn writeSome(self: Self, bytes: []const u8) Error!usize {
            return if (is_erased) self.writeFn(self.context, bytes) else writeFn(self.context, bytes);
        }

        pub fn print(self: Self, comptime format: []const u8, args: anytype) Error!void {
            if (release == 15) return self.printToday(format, args);
            const today = comptime modernize(format, @TypeOf(args));
            return if (today) |text| self.printToday(text, args) else values.format(self, format, args);
        }

        /// Where it can, the compiler makes a call of this into one of `writeAll`, with a template.
        fn printToday(self: Self, comptime format: []const u8, args: anytype) Error!void {
            var adapter: Adapter(Self) = .init(self);
            adapter.new_interface.print(format, args) catch return adapter.err.?;
            return self.writeAll(adapter.new_interface.buffered());
        }

        pub fn writeByte(self: Self, byte: u8) Error!void {
            return self.writeAll(&[_]u8{byte});
        }

        pub fn writeByteNTimes(self: Self, byte: u8, count: usize) Error!void {
            return self.writeBytesNTimes(&[_]u8{byte}, count);
        }

        pub fn writeBytesNTimes(self: Self, bytes: []const u8, count: usize) Error!void {
            for (0..count) |_| try self.writeAll(bytes);
        }

        pub fn writeInt(self: Self, comptime T: type, value: T, endian: std.builtin.Endian) Error!void {
            var bytes: [@divExact(@bitSizeOf(T), 8)]u8 = undefined;
            std.mem.writeInt(T, &bytes, value, endian);
            return self.writeAll(&bytes);
        }

        pub fn writeStruct(self: Self, value: anytype) Error!void {
            return self.writeAll(std.mem.asBytes(&value));
        }

        pub fn writeStructEndian(self: Self, value: anytype, endian: std.builtin.Endian) Error!void {
            var copy = value;
            if (endian == .big) std.mem.byteSwapAllFields(@TypeOf(value), &copy);
            return self.writeStruct(copy);
        }

        pub fn any(self: *const Self) AnyWriter {
            return .{ .context = self, .writeFn = writeErased };
        }

        fn writeErased(context: *const anyopaque, bytes: []const u8) anyerror!usize {
            const self: *const Self = @ptrCast(@alignCast(context));
            return self.writeSome(bytes);
        }

        // Zig 0.15
        pub fn adaptToNewApi(self: *const Self, buffer: []u8) Adapter(Self) {
            var adapter: Adapter(Self) = .init(self.*);
            adapter.new_interface.buffer = buffer;
            return adapter;
        }

        // Zig 0.6 to 0.15
        pub fn write(self: Self, bytes: []const u8) Error!usize {
            return self.writeSome(bytes);
        }

        // Zig 0.5 to 0.11
        pub fn writeIntLittle(self: Self, comptime T: type, value: T) Error!void {
            return self.writeInt(T, value, .little);
        }

        pub fn writeIntBig(self: Self, comptime T: type, value: T) Error!void {
            return self.writeInt(T, value, .big);
        }

        pub const writeIntNative = writeIntLittle;

        // Zig 0.5
        pub const write = writeAll;

        pub fn @"field stream"(self: *const Self) Self {
            return self.*;
        }
    };
}

pub const AnyWriter = GenericWriter(*const anyopaque, anyerror, null);

/// An older writer over one of today's. It stands for standard error, so it has a file's errors.
pub const Bridge = GenericWriter(*std.Io.Writer, FileError, writeToday);

fn writeToday(writer: *std.Io.Writer, bytes: []const u8) FileError!usize {
    writer.writeAll(bytes) catch return error.NoSpaceLeft;
    return bytes.len;
}

/// One of today's writers over an older one. It has a buffer only once std asks for room.
pub fn Adapter(comptime Target: type) type {
    return struct {
        target: Target,
        err: ?Error = null,
        new_interface: std.Io.Writer = .{ .vtable = &.{ .drain = drain, .rebase = rebase }, .buffer = &.{} },
        room: [64]u8 = undefined,

        const Self = @This();
        const Error = values.ErrorOf(Target);

        pub fn init(target: Target) Self {
            return .{ .target = target };
        }

        pub fn finish(self: *Self, outcome: std.Io.Writer.Error!void) Error!void {
            outcome catch return self.err.?;
            return self.target.writeAll(self.new_interface.buffered());
        }

        fn rebase(writer: *std.Io.Writer, preserve: usize, capacity: usize) std.Io.Writer.Error!void {
            const self: *Self = @alignCast(@fieldParentPtr("new_interface", writer));
            if (writer.buffer.len == 0) writer.buffer = &self.room;
            return writer.defaultRebase(preserve, capacity);
        }

        fn pass(self: *Self, bytes: []const u8) std.Io.Writer.Error!usize {
            self.target.writeAll(bytes) catch |failure| {
                self.err = failure;
                return error.WriteFailed;
            };
            return bytes.len;
        }

        fn drain(writer: *std.Io.Writer, data: []const []const u8, splat: usize) std.Io.Writer.Error!usize {
            const self: *Self = @alignCast(@fieldParentPtr("new_interface", writer));
            _ = try self.pass(writer.buffered());
            writer.end = 0;
            var count: usize = 0;
            for (data[0 .. data.len - 1]) |bytes| count += try self.pass(bytes);
            for (0..splat) |_| count += try self.pass(data[data.len - 1]);
            return count;
        }
    };
}
