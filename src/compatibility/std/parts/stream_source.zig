//! `std.io.StreamSource`: a file or a buffer, behind one type.
const io = @import("io.zig");
const File = @import("File.zig");

pub const StreamSource = union(enum) {
    buffer: io.FixedBufferStream([]u8),
    const_buffer: io.FixedBufferStream([]const u8),
    file: File,

    pub const ReadError = File.ReadError;
    pub const WriteError = File.WriteError;
    pub const SeekError = File.SeekError;
    pub const GetSeekPosError = File.GetSeekPosError;
    pub const Reader = io.GenericReader(*StreamSource, ReadError, read);
    pub const Writer = io.GenericWriter(*StreamSource, WriteError, write);

    pub fn read(self: *StreamSource, into: []u8) ReadError!usize {
        return switch (self.*) {
            inline else => |*stream| stream.read(into),
        };
    }

    pub fn write(self: *StreamSource, bytes: []const u8) WriteError!usize {
        return switch (self.*) {
            .const_buffer => error.AccessDenied,
            inline else => |*stream| stream.write(bytes),
        };
    }

    pub fn seekTo(self: *StreamSource, position: u64) SeekError!void {
        return switch (self.*) {
            inline else => |*stream| stream.seekTo(position),
        };
    }

    pub fn seekBy(self: *StreamSource, distance: i64) SeekError!void {
        return switch (self.*) {
            inline else => |*stream| stream.seekBy(distance),
        };
    }

    pub fn getPos(self: *StreamSource) GetSeekPosError!u64 {
        return switch (self.*) {
            inline else => |*stream| stream.getPos(),
        };
    }

    pub fn getEndPos(self: *StreamSource) GetSeekPosError!u64 {
        return switch (self.*) {
            inline else => |*stream| stream.getEndPos(),
        };
    }

    pub fn reader(self: *StreamSource) Reader {
        return .{ .context = self };
    }

    pub fn writer(self: *StreamSource) Writer {
        return .{ .context = self };
    }

    pub fn seekableStream(self: *StreamSource) *StreamSource {
        return self;
    }
};
