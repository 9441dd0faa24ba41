extern "zig2ts" fn writeTemplate(
    template: *anyopaque,
    writer: *Writer,
    write_all: *const fn (*Writer, []const u8) Error!void,
) Error!void;

/// What the compiler calls in place of `print`, when Zig code writes one of the placeholders.
fn printTemplate(w: *Writer, template: *anyopaque) Error!void {
    return writeTemplate(template, w, writeAll);
}
