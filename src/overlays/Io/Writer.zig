extern "zig2ts" fn writeTemplate(
    template: *anyopaque,
    writer: *Writer,
    write_all: *const fn (*Writer, []const u8) Error!void,
) Error!void;

/// What the compiler calls in place of `print`, when Zig code writes one of the placeholders.
fn printTemplate(w: *Writer, template: *anyopaque) Error!void {
    return writeTemplate(template, w, writeAll);
}

extern "zig2ts" fn blankBytes(length: usize) []u8;

/// A writer that keeps all that is written to it, for `buffered` to give back.
fn collecting() Writer {
    return .{ .vtable = &.{ .drain = collect, .flush = noopFlush, .rebase = makeRoom }, .buffer = &.{} };
}

fn makeRoom(w: *Writer, _: usize, capacity: usize) Error!void {
    if (w.buffer.len - w.end >= capacity) return;
    const larger = blankBytes(@max(w.end + capacity, w.buffer.len * 2));
    @memcpy(larger[0..w.end], w.buffered());
    w.buffer = larger;
}

fn collect(w: *Writer, data: []const []const u8, splat: usize) Error!usize {
    // A caller may ask only for room, by writing nothing to a full buffer.
    try makeRoom(w, 0, countSplat(data, splat) + 1);
    const before = w.end;
    for (data[0 .. data.len - 1]) |text| try w.writeAll(text);
    for (0..splat) |_| try w.writeAll(data[data.len - 1]);
    return w.end - before;
}

extern "zig2ts" fn copyBytesTo(target: []u8, at: usize, source: []const u8) void;

/// Text that fits the buffer is copied without first being sliced.
pub fn writeAll(w: *Writer, bytes: []const u8) Error!void {
    const end = w.end + bytes.len;
    if (@inComptime() or end > w.buffer.len) return @"original writeAll"(w, bytes);
    copyBytesTo(w.buffer, w.end, bytes);
    w.end = end;
}
