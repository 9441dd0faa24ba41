//! The compiler calls these in place of the functions that take a format string. Each has one form
//! for finished text, and one for a template in which Zig code writes some placeholder.
extern "zig2ts" fn writeTemplate(
    template: *anyopaque,
    writer: *Writer,
    write_all: *const fn (*Writer, []const u8) Writer.Error!void,
) Writer.Error!void;

fn bufPrintText(buffer: []u8, text: []const u8) BufPrintError![]u8 {
    const length = @min(buffer.len, text.len);
    @memcpy(buffer[0..length], text[0..length]);
    return if (length < text.len) error.NoSpaceLeft else buffer[0..length];
}

fn bufPrintTemplate(buffer: []u8, template: *anyopaque) BufPrintError![]u8 {
    var writer: Writer = .fixed(buffer);
    writeTemplate(template, &writer, Writer.writeAll) catch return error.NoSpaceLeft;
    return writer.buffered();
}

fn bufPrintTextZ(buffer: []u8, text: []const u8) BufPrintError![:0]u8 {
    return terminate(buffer, try bufPrintText(buffer, text));
}

fn bufPrintTemplateZ(buffer: []u8, template: *anyopaque) BufPrintError![:0]u8 {
    return terminate(buffer, try bufPrintTemplate(buffer, template));
}

fn terminate(buffer: []u8, text: []u8) BufPrintError![:0]u8 {
    if (text.len == buffer.len) return error.NoSpaceLeft;
    buffer[text.len] = 0;
    return buffer[0..text.len :0];
}

fn allocPrintText(gpa: Allocator, text: []const u8) Allocator.Error![]u8 {
    return gpa.dupe(u8, text);
}

fn allocPrintTemplate(gpa: Allocator, template: *anyopaque) Allocator.Error![]u8 {
    var growing: Writer.Allocating = .init(gpa);
    defer growing.deinit();
    writeTemplate(template, &growing.writer, Writer.writeAll) catch return error.OutOfMemory;
    return growing.toOwnedSlice();
}

fn allocPrintTextZ(gpa: Allocator, text: []const u8) Allocator.Error![:0]u8 {
    return gpa.dupeSentinel(u8, text, 0);
}

fn allocPrintTemplateZ(gpa: Allocator, template: *anyopaque) Allocator.Error![:0]u8 {
    var growing: Writer.Allocating = .init(gpa);
    defer growing.deinit();
    writeTemplate(template, &growing.writer, Writer.writeAll) catch return error.OutOfMemory;
    return growing.toOwnedSliceSentinel(0);
}

fn countText(text: []const u8) usize {
    return text.len;
}

fn countTemplate(template: *anyopaque) usize {
    var buffer: [64]u8 = undefined;
    var counting: Writer.Discarding = .init(&buffer);
    writeTemplate(template, &counting.writer, Writer.writeAll) catch unreachable;
    return @intCast(counting.fullCount());
}

fn appendText(list: *std.ArrayList(u8), gpa: Allocator, text: []const u8) Allocator.Error!void {
    return list.appendSlice(gpa, text);
}

fn appendTemplate(list: *std.ArrayList(u8), gpa: Allocator, template: *anyopaque) Allocator.Error!void {
    var growing: Writer.Allocating = .fromArrayList(gpa, list);
    defer list.* = growing.toArrayList();
    writeTemplate(template, &growing.writer, Writer.writeAll) catch return error.OutOfMemory;
}

pub fn parseInt(comptime T: type, buf: []const u8, base: u8) ParseIntError!T {
    const is_negative = buf.len > 1 and buf[0] == '-';
    if (base == 10 and @typeInfo(T).int.bits >= 8 and @typeInfo(T).int.bits <= 64) {
        if (fewDigits(buf, @intFromBool(is_negative))) |magnitude| {
            const value: i32 = if (is_negative) -@as(i32, magnitude) else magnitude;
            if (value >= math.minInt(T) and value <= math.maxInt(T)) return @intCast(value);
        }
    }
    return parseIntWithGenericCharacter(T, u8, buf, base);
}

/// Up to nine decimal digits, which cannot overflow. Null for anything else.
fn fewDigits(text: []const u8, start: u1) ?u31 {
    if (text.len == start or text.len - start > 9) return null;
    var value: u31 = 0;
    for (start..text.len) |index| {
        const digit = text[index] -% '0';
        if (digit > 9) return null;
        value = value *% 10 +% digit;
    }
    return value;
}
