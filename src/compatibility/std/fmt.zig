const std = @import("std");
const release = @import("parts/release.zig").minor;
const placeholders = @import("parts/placeholders.zig");
const numbers = @import("parts/numbers.zig");
const values = @import("parts/values.zig");
const Allocator = std.mem.Allocator;
const modernize = placeholders.modernize;

pub fn AlignmentAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.10
        pub const Left: Self = .left;
        pub const Center: Self = .center;
        pub const Right: Self = .right;
    };
}

// Zig 0.15
pub const FormatOptions = std.fmt.Options;
pub const Formatter = std.fmt.Alt;

pub fn format(writer: anytype, comptime text: []const u8, args: anytype) !void {
    return writer.print(text, args);
}

// Zig 0.5
pub fn format(context: anytype, comptime Error: type, output: *const fn (@TypeOf(context), []const u8) Error!void, comptime text: []const u8, args: anytype) Error!void {
    const Target = struct {
        context: @TypeOf(context),
        output: @TypeOf(output),

        fn write(target: @This(), bytes: []const u8) Error!usize {
            try target.output(target.context, bytes);
            return bytes.len;
        }
    };
    const Writer = @import("parts/writer.zig").GenericWriter(Target, Error, Target.write);
    return values.format(Writer{ .context = .{ .context = context, .output = output } }, text, args);
}

// Zig 0.6 to 0.14
pub const format = formatTo;

fn formatTo(writer: anytype, comptime text: []const u8, args: anytype) values.ErrorOf(@TypeOf(writer))!void {
    const is_standard = @typeInfo(@TypeOf(writer)) == .@"struct" and @hasField(@TypeOf(writer), "writeFn");
    return if (is_standard) writer.print(text, args) else values.format(writer, text, args);
}

// Zig 0.5 to 0.14
pub const FormatOptions = placeholders.Options;
pub const AllocPrintError = Allocator.Error;
pub const formatType = values.formatType;
pub const invalidFmtError = values.invalidFmtError;
pub const formatBuf = numbers.writePadded;

// Each of these passes its arguments to one other function, which lets the compiler skip it.

pub fn bufPrint(buffer: []u8, comptime text: []const u8, args: anytype) std.fmt.BufPrintError![]u8 {
    const today = comptime modernize(text, @TypeOf(args));
    return if (today) |same| std.fmt.bufPrint(buffer, same, args) else bufPrintOlder(buffer, text, args);
}

pub fn allocPrint(allocator: Allocator, comptime text: []const u8, args: anytype) Allocator.Error![]u8 {
    const today = comptime modernize(text, @TypeOf(args));
    return if (today) |same| std.fmt.allocPrint(allocator, same, args) else allocPrintOlder(allocator, text, args);
}

fn bufPrintOlder(buffer: []u8, comptime text: []const u8, args: anytype) std.fmt.BufPrintError![]u8 {
    var stream = @import("parts/io.zig").fixedBufferStream(buffer);
    try values.format(stream.writer(), text, args);
    return stream.getWritten();
}

fn allocPrintOlder(allocator: Allocator, comptime text: []const u8, args: anytype) Allocator.Error![]u8 {
    return bufPrintOlder(try allocator.alloc(u8, @intCast(count(text, args))), text, args) catch unreachable;
}

pub fn count(comptime text: []const u8, args: anytype) u64 {
    const io = @import("parts/io.zig");
    var counter = io.countingWriter(io.null_writer);
    values.format(counter.writer(), text, args) catch unreachable;
    return counter.bytes_written;
}

pub fn bufPrintZ(buffer: []u8, comptime text: []const u8, args: anytype) std.fmt.BufPrintError![:0]u8 {
    const written = try bufPrint(buffer, text ++ "\x00", args);
    return written[0 .. written.len - 1 :0];
}

pub fn allocPrintZ(allocator: Allocator, comptime text: []const u8, args: anytype) Allocator.Error![:0]u8 {
    const written = try allocPrint(allocator, text ++ "\x00", args);
    return written[0 .. written.len - 1 :0];
}

pub inline fn comptimePrint(comptime text: []const u8, args: anytype) *const [printedAtComptime(text, args).len:0]u8 {
    return comptime printedAtComptime(text, args)[0..];
}

fn printedAtComptime(comptime text: []const u8, comptime args: anytype) [:0]const u8 {
    @setEvalBranchQuota(100_000);
    if (modernize(text, @TypeOf(args))) |same| return std.fmt.comptimePrint(same, args);
    var buffer: [count(text, args):0]u8 = @splat(0);
    _ = bufPrintOlder(&buffer, text, args) catch unreachable;
    const finished = buffer;
    return &finished;
}

/// A flag for upper case, until 0.8.
const Case = if (release <= 8) bool else std.fmt.Case;

pub fn formatInt(value: anytype, base: u8, case: Case, options: FormatOptions, writer: anytype) !void {
    const chosen: std.fmt.Case = if (Case != bool) case else if (case) .upper else .lower;
    return numbers.writeInteger(value, base, chosen, options, writer);
}

pub fn formatIntBuf(buffer: []u8, value: anytype, base: u8, case: Case, options: FormatOptions) usize {
    var stream = @import("parts/io.zig").fixedBufferStream(buffer);
    formatInt(value, base, case, options, stream.writer()) catch unreachable;
    return stream.pos;
}

pub fn bufPrintIntToSlice(buffer: []u8, value: anytype, base: u8, case: Case, options: FormatOptions) []u8 {
    return buffer[0..formatIntBuf(buffer, value, base, case, options)];
}

pub fn formatIntValue(value: anytype, comptime specifier: []const u8, options: FormatOptions, writer: anytype) !void {
    return formatType(value, specifier, options, writer, 1);
}

pub fn formatText(bytes: []const u8, comptime specifier: []const u8, options: FormatOptions, writer: anytype) !void {
    return formatType(bytes, if (release <= 7) specifier else "s", options, writer, 1);
}

pub fn formatAsciiChar(byte: u8, options: FormatOptions, writer: anytype) !void {
    return formatType(byte, "c", options, writer, 1);
}

pub fn formatUnicodeCodepoint(point: u21, options: FormatOptions, writer: anytype) !void {
    return formatType(point, "u", options, writer, 1);
}

pub fn formatFloat(buffer: []u8, value: anytype, options: std.fmt.float.Options) std.fmt.float.Error![]const u8 {
    return std.fmt.float.render(buffer, value, options);
}

pub fn Formatter(comptime write: anytype) type {
    return struct {
        data: @typeInfo(@TypeOf(write)).@"fn".params[0].type.?,

        pub fn format(self: @This(), comptime specifier: []const u8, options: FormatOptions, writer: anytype) !void {
            return write(self.data, specifier, options, writer);
        }
    };
}

fn Bytes(comptime case: std.fmt.Case, comptime escapes: bool) type {
    return Formatter(struct {
        fn write(bytes: []const u8, comptime _: []const u8, _: FormatOptions, writer: anytype) !void {
            if (!escapes) return values.writeHexadecimal(bytes, case, writer);
            for (bytes) |byte| {
                const is_plain = std.ascii.isPrint(byte);
                try writer.writeAll(if (is_plain) &[_]u8{byte} else "\\x");
                if (!is_plain) try values.writeHexadecimal(&.{byte}, case, writer);
            }
        }
    }.write);
}

pub fn fmtSliceHexLower(bytes: []const u8) Bytes(.lower, false) {
    return .{ .data = bytes };
}

pub fn fmtSliceHexUpper(bytes: []const u8) Bytes(.upper, false) {
    return .{ .data = bytes };
}

pub fn fmtSliceEscapeLower(bytes: []const u8) Bytes(.lower, true) {
    return .{ .data = bytes };
}

pub fn fmtSliceEscapeUpper(bytes: []const u8) Bytes(.upper, true) {
    return .{ .data = bytes };
}

fn Size(comptime step: u64) type {
    return Formatter(struct {
        fn write(size: u64, comptime _: []const u8, options: FormatOptions, writer: anytype) !void {
            return numbers.writeSize(size, step, options, writer);
        }
    }.write);
}

pub fn fmtIntSizeDec(size: u64) Size(1000) {
    return .{ .data = size };
}

pub fn fmtIntSizeBin(size: u64) Size(1024) {
    return .{ .data = size };
}

fn writeDuration(duration: std.Io.Duration, comptime _: []const u8, options: FormatOptions, writer: anytype) !void {
    var buffer: [48]u8 = undefined;
    return formatBuf(std.fmt.bufPrint(&buffer, "{f}", .{duration}) catch unreachable, options, writer);
}

pub fn fmtDuration(nanoseconds: u64) Formatter(writeDuration) {
    return .{ .data = .fromNanoseconds(nanoseconds) };
}

pub fn fmtDurationSigned(nanoseconds: i64) Formatter(writeDuration) {
    return .{ .data = .fromNanoseconds(nanoseconds) };
}

// Zig 0.5 to 0.11
pub fn formatFloatDecimal(value: anytype, options: FormatOptions, writer: anytype) !void {
    return numbers.writeFloat(value, .decimal, .{ .precision = options.precision }, writer);
}

pub fn formatFloatScientific(value: anytype, options: FormatOptions, writer: anytype) !void {
    return numbers.writeFloat(value, .scientific, .{ .precision = options.precision }, writer);
}

// Zig 0.5 to 0.8
pub const allocPrint0 = allocPrintZ;

// Zig 0.5 to 0.6
pub fn trim(text: []const u8) []const u8 {
    return std.mem.trim(u8, text, " \t\r\n");
}
