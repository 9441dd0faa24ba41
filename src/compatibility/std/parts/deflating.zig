//! `std.compress.gzip`, `zlib` and `flate`, which took the older readers and writers.
const std = @import("std");
const flate = std.compress.flate;
const ErrorOf = @import("values.zig").ErrorOf;
const readers = @import("reader.zig");
const writers = @import("writer.zig");

const Level = enum(u4) { fast = 0xb, level_4 = 4, level_5 = 5, default = 0xc, level_6 = 6, level_7 = 7, level_8 = 8, best = 0xd, level_9 = 9 };

fn pump(source: anytype, target: anytype) !void {
    var chunk: [4096]u8 = undefined;
    while (true) {
        const count = try source.read(&chunk);
        if (count == 0) return;
        try target.writeAll(chunk[0..count]);
    }
}

/// Today's streams point into their owner, so each is set up at its first use, once it has stopped moving.
pub fn Format(comptime container: flate.Container) type {
    return struct {
        pub const Options = struct { level: Level = .default };

        pub fn decompress(source: anytype, target: anytype) !void {
            var stream = decompressor(source);
            return stream.decompress(target);
        }

        pub fn decompressor(source: anytype) Decompressor(@TypeOf(source)) {
            return .{ .input = .init(source, &.{}) };
        }

        pub fn compress(source: anytype, target: anytype, options: Options) !void {
            var stream = try compressor(target, options);
            try stream.compress(source);
            return stream.finish();
        }

        pub fn compressor(target: anytype, options: Options) ErrorOf(@TypeOf(target))!Compressor(@TypeOf(target)) {
            return .{ .output = .init(target), .level = options.level };
        }

        pub fn Decompressor(comptime Source: type) type {
            return struct {
                input: readers.Adapter(Source),
                today: ?flate.Decompress = null,
                chunk: [4096]u8 = undefined,
                window: [flate.max_window_len]u8 = undefined,

                pub const Error = ErrorOf(Source) || flate.Decompress.Error;
                pub const Reader = readers.GenericReader(*@This(), Error, read);

                pub fn read(self: *@This(), into: []u8) Error!usize {
                    if (self.today == null) {
                        self.input.new_interface.buffer = &self.chunk;
                        self.today = .init(&self.input.new_interface, container, &self.window);
                    }
                    return self.today.?.reader.readSliceShort(into) catch {
                        return if (self.input.err) |err| err else self.today.?.err.?;
                    };
                }

                pub fn reader(self: *@This()) Reader {
                    return .{ .context = self };
                }

                pub fn decompress(self: *@This(), target: anytype) !void {
                    return pump(self, target);
                }
            };
        }

        pub fn Compressor(comptime Target: type) type {
            return struct {
                output: writers.Adapter(Target),
                level: Level,
                today: ?flate.Compress = null,
                window: [flate.max_window_len]u8 = undefined,

                pub const Error = ErrorOf(Target);
                pub const Writer = writers.GenericWriter(*@This(), Error, write);

                fn started(self: *@This()) Error!*flate.Compress {
                    if (self.today) |*stream| return stream;
                    const options: flate.Compress.Options = switch (self.level) {
                        .fast => .level_4,
                        inline else => |level| @field(flate.Compress.Options, @tagName(level)),
                    };
                    self.output.new_interface.buffer = &self.output.room;
                    self.today = flate.Compress.init(&self.output.new_interface, &self.window, container, options) catch return self.output.err.?;
                    return &self.today.?;
                }

                pub fn write(self: *@This(), bytes: []const u8) Error!usize {
                    (try self.started()).writer.writeAll(bytes) catch return self.output.err.?;
                    return bytes.len;
                }

                pub fn writer(self: *@This()) Writer {
                    return .{ .context = self };
                }

                pub fn compress(self: *@This(), source: anytype) !void {
                    return pump(source, self.writer());
                }

                pub fn finish(self: *@This()) Error!void {
                    return self.output.finish((try self.started()).finish());
                }
            };
        }
    };
}
