//! Replaces the whole file.
//! What the plain API passes for an `Io`, a `*Io.Writer` and a `*Io.Reader`.
const std = @import("std.zig");
const Io = std.Io;
const Writer = Io.Writer;

extern "zig2ts" fn blankBytes(length: usize) []u8;

const first_capacity = 4096;

pub fn io() Io {
    return Io.Threaded.global_single_threaded.io();
}

pub fn readerOf(contents: []const u8) Io.Reader {
    return .fixed(contents);
}

/// A writer that hands what is written to a JavaScript function.
pub const Sink = struct {
    interface: Writer,
    deliver: *const fn ([]const u8) void,
};

pub fn sink(deliver: *const fn ([]const u8) void) Sink {
    return .{
        .interface = .{ .vtable = &.{ .drain = drain, .rebase = rebase }, .buffer = blankBytes(first_capacity) },
        .deliver = deliver,
    };
}

pub fn writerOf(target: *Sink) *Writer {
    return &target.interface;
}

pub fn flushSink(target: *Sink) void {
    const waiting = target.interface.buffered();
    // Emptied first, since JavaScript may throw.
    target.interface.end = 0;
    if (waiting.len > 0) target.deliver(waiting);
}

pub fn writeTo(w: *Writer, chunk: []const u8) Writer.Error!void {
    return w.writeAll(chunk);
}

fn drain(w: *Writer, data: []const []const u8, splat: usize) Writer.Error!usize {
    const target: *Sink = @fieldParentPtr("interface", w);
    flushSink(target);
    // One piece is enough: the caller comes back with the rest.
    for (data, 1..) |piece, count| {
        if (piece.len == 0 or (count == data.len and splat == 0)) continue;
        if (piece.len >= w.buffer.len) {
            target.deliver(piece);
        } else {
            @memcpy(w.buffer[0..piece.len], piece);
            w.end = piece.len;
        }
        return piece.len;
    }
    return 0;
}

/// A caller may ask for more room than the buffer has, as a decompressor does for its window.
fn rebase(w: *Writer, preserve: usize, capacity: usize) Writer.Error!void {
    if (w.buffer.len < preserve + capacity) {
        const larger = blankBytes(2 * (preserve + capacity));
        @memcpy(larger[0..w.end], w.buffered());
        w.buffer = larger;
    }
    return Writer.defaultRebase(w, preserve, capacity);
}
