//! Numbers and padding, as Zig 0.5 to 0.14 wrote them.
const std = @import("std");
const release = @import("release.zig").minor;
const Options = @import("placeholders.zig").Options;
const ErrorOf = @import("values.zig").ErrorOf;
const float = std.fmt.float;

fn repeat(fill: u21, count: usize, writer: anytype) ErrorOf(@TypeOf(writer))!void {
    var encoded: [4]u8 = undefined;
    const length = std.unicode.utf8Encode(fill, &encoded) catch 0;
    for (0..count) |_| try writer.writeAll(if (length == 0) "\u{fffd}" else encoded[0..length]);
}

pub fn writePadded(text: []const u8, options: Options, writer: anytype) ErrorOf(@TypeOf(writer))!void {
    const width = options.width orelse return writer.writeAll(text);
    const length = if (release <= 7) text.len else std.unicode.utf8CountCodepoints(text) catch text.len;
    const spare = width -| length;
    // Until 0.6 the alignment was read and then ignored.
    const leading = if (release <= 6) 0 else switch (options.alignment) {
        .left => 0,
        .center => spare / 2,
        .right => spare,
    };
    try repeat(options.fill, leading, writer);
    try writer.writeAll(text);
    try repeat(options.fill, spare - leading, writer);
}

pub fn writeInteger(
    value: anytype,
    base: u8,
    case: std.fmt.Case,
    options: Options,
    writer: anytype,
) ErrorOf(@TypeOf(writer))!void {
    const T = if (@TypeOf(value) == comptime_int) std.math.IntFittingRange(value, value) else @TypeOf(value);
    const info = @typeInfo(T).int;
    var buffer: [info.bits + 2]u8 = undefined;
    // A width of one asks for the plus sign that any width brings, and pads nothing.
    const width: ?usize = if ((options.width orelse 0) == 0) null else 1;
    const text = buffer[0..std.fmt.printInt(&buffer, @as(T, value), base, case, .{ .width = width })];
    if (release > 6) return writePadded(text, options, writer);
    const sign: usize = @intFromBool(text[0] == '-' or text[0] == '+');
    try writer.writeAll(text[0..sign]);
    try repeat(options.fill, (options.width orelse 0) -| text.len, writer);
    try writer.writeAll(text[sign..]);
}

pub const float_room = float.bufferSize(.decimal, f64);

/// Until 0.11 every float was written as an `f64`, with a two-digit exponent and at least one decimal.
pub fn renderFloat(buffer: *[float_room]u8, value: anytype, mode: float.Mode, precision: ?usize) []const u8 {
    const options: float.Options = .{ .mode = mode, .precision = precision };
    if (release >= 12) return float.render(buffer, value, options) catch "(float)";
    const wide: f64 = @floatCast(value);
    if (mode == .decimal or !std.math.isFinite(wide)) return float.render(buffer, wide, options) catch "(float)";

    var scratch: [float_room - 8]u8 = undefined;
    const text = float.render(&scratch, wide, options) catch return "(float)";
    const mark = std.mem.findScalar(u8, text, 'e').?;
    const exponent = std.fmt.parseInt(i16, text[mark + 1 ..], 10) catch unreachable;
    const sign: usize = @intFromBool(text[0] == '-');
    // Nine digits of an `f32` were kept, and the rest cut off.
    const end = if (@TypeOf(value) == f32 and precision == null) @min(mark, sign + 10) else mark;
    const point = if (precision == null and end == sign + 1) ".0" else "";
    const exponent_sign = if (exponent < 0) "-" else "+";
    return std.fmt.bufPrint(buffer, "{s}{s}e{s}{d:0>2}", .{ text[0..end], point, exponent_sign, @abs(exponent) }) catch unreachable;
}

pub fn writeFloat(value: anytype, mode: float.Mode, options: Options, writer: anytype) ErrorOf(@TypeOf(writer))!void {
    var buffer: [float_room]u8 = undefined;
    const text = renderFloat(&buffer, value, mode, options.precision);
    return if (release <= 6) writer.writeAll(text) else writePadded(text, options, writer);
}

pub fn writeHexadecimalFloat(value: anytype, options: Options, writer: anytype) ErrorOf(@TypeOf(writer))!void {
    var buffer: [float_room]u8 = undefined;
    var fixed: std.Io.Writer = .fixed(&buffer);
    fixed.printFloatHex(value, .lower, options.precision) catch return writePadded("(float)", options, writer);
    return writePadded(fixed.buffered(), options, writer);
}

pub fn writeSize(count: u64, comptime step: u64, options: Options, writer: anytype) ErrorOf(@TypeOf(writer))!void {
    const magnitude = if (count == 0) 0 else std.math.log2_int(u64, count) / comptime std.math.log2_int(u64, step);
    const scaled = @as(f64, @floatFromInt(count)) / std.math.pow(f64, step, @floatFromInt(magnitude));
    const prefixes = if (step == 1000) " kMGTPEZ" else " KMGTPEZ";
    const prefix = if (magnitude == 0) "" else prefixes[magnitude..][0..1];
    const unit = if (magnitude > 0 and step == 1024) "iB" else "B";
    const is_whole = count == 0 or (magnitude == 0 and release >= 12);
    var digits: [float_room]u8 = undefined;
    var buffer: [float_room + 3]u8 = undefined;
    const number = renderFloat(&digits, scaled, .decimal, if (is_whole) null else options.precision);
    return writePadded(std.fmt.bufPrint(&buffer, "{s}{s}{s}", .{ number, prefix, unit }) catch unreachable, options, writer);
}
