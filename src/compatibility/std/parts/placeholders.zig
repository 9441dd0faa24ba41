//! Reads the format strings of Zig 0.5 to 0.14, at comptime.
const std = @import("std");
const release = @import("release.zig").minor;

pub const Options = struct {
    precision: ?usize = null,
    width: ?usize = null,
    alignment: std.fmt.Alignment = .right,
    fill: u21 = ' ',
};

pub const Placeholder = struct {
    /// The text that comes before it, with doubled braces made single.
    before: []const u8,
    argument: usize,
    specifier: []const u8,
    options: Options = .{},
    width_argument: ?usize = null,
    precision_argument: ?usize = null,
};

pub const Parsed = struct { placeholders: []const Placeholder, after: []const u8 };

const Scanner = struct {
    text: []const u8,

    fn eat(scanner: *Scanner, byte: u8) bool {
        if (scanner.text.len == 0 or scanner.text[0] != byte) return false;
        scanner.text = scanner.text[1..];
        return true;
    }

    fn upTo(scanner: *Scanner, stop: u8) []const u8 {
        var length: usize = 0;
        while (length < scanner.text.len and scanner.text[length] != stop) length += 1;
        defer scanner.text = scanner.text[length..];
        return scanner.text[0..length];
    }

    fn number(scanner: *Scanner) ?usize {
        var value: ?usize = null;
        while (scanner.text.len > 0 and scanner.text[0] >= '0' and scanner.text[0] <= '9') {
            value = (value orelse 0) * 10 + (scanner.text[0] - '0');
            scanner.text = scanner.text[1..];
        }
        return value;
    }

    /// The position of the argument that `[name]` means.
    fn named(scanner: *Scanner, comptime Arguments: type) ?usize {
        if (!scanner.eat('[')) return null;
        const name = scanner.upTo(']');
        if (!scanner.eat(']')) @compileError("expected closing ] in format string");
        return std.meta.fieldIndex(Arguments, name) orelse @compileError("no argument with name '" ++ name ++ "'");
    }

    fn alignment(scanner: *Scanner) ?std.fmt.Alignment {
        return if (scanner.eat('<')) .left else if (scanner.eat('^')) .center else if (scanner.eat('>')) .right else null;
    }
};

fn readOptions(placeholder: *Placeholder, text: []const u8, comptime Arguments: type) void {
    const options = &placeholder.options;
    const fill_length = if (text.len == 0) 0 else std.unicode.utf8ByteSequenceLength(text[0]) catch 1;
    var scanner: Scanner = .{ .text = text[fill_length..] };
    if (scanner.alignment()) |side| {
        options.fill = std.unicode.utf8Decode(text[0..fill_length]) catch text[0];
        options.alignment = side;
    } else {
        scanner.text = text;
        if (scanner.alignment()) |side| {
            options.alignment = side;
        } else if (release >= 14 and scanner.eat('0')) options.fill = '0';
    }
    placeholder.width_argument = scanner.named(Arguments);
    options.width = scanner.number();
    if (scanner.eat('.')) {
        placeholder.precision_argument = scanner.named(Arguments);
        options.precision = scanner.number();
    }
    if (scanner.text.len > 0) @compileError("extraneous trailing character '" ++ scanner.text[0..1] ++ "'");
}

pub fn parse(comptime format: []const u8, comptime Arguments: type) Parsed {
    @setEvalBranchQuota(10_000 + 100 * format.len);
    if (@typeInfo(Arguments) != .@"struct") {
        @compileError("expected tuple or struct argument, found " ++ @typeName(Arguments));
    }
    var is_used: [@typeInfo(Arguments).@"struct".fields.len]bool = @splat(false);
    var placeholders: []const Placeholder = &.{};
    var literal: []const u8 = "";
    var next_argument: usize = 0;
    var start: usize = 0;
    var at: usize = 0;
    while (at < format.len) : (at += 1) {
        if (format[at] != '{' and format[at] != '}') continue;
        literal = literal ++ format[start..at];
        if (at + 1 < format.len and format[at + 1] == format[at]) {
            at += 1;
            start = at;
            continue;
        }
        if (format[at] == '}') @compileError("missing opening {");
        var outer: Scanner = .{ .text = format[at + 1 ..] };
        var scanner: Scanner = .{ .text = outer.upTo('}') };
        if (outer.text.len == 0) @compileError("missing closing }");
        at += scanner.text.len + 1;
        start = at + 1;

        const chosen: ?usize = scanner.named(Arguments) orelse scanner.number();
        var placeholder: Placeholder = .{
            .before = literal,
            .argument = chosen orelse next_argument,
            .specifier = scanner.upTo(':'),
        };
        if (chosen == null) next_argument += 1;
        if (scanner.eat(':')) readOptions(&placeholder, scanner.text, Arguments);
        for ([_]?usize{ placeholder.argument, placeholder.width_argument, placeholder.precision_argument }) |used| {
            if ((used orelse continue) >= is_used.len) @compileError("too few arguments");
            is_used[used.?] = true;
        }
        placeholders = placeholders ++ [_]Placeholder{placeholder};
        literal = "";
    }
    for (is_used) |used| if (!used) @compileError("unused argument in '" ++ format ++ "'");
    return .{ .placeholders = placeholders, .after = literal ++ format[start..] };
}

pub fn isOneOf(comptime specifier: []const u8, comptime letters: []const u8) bool {
    return specifier.len == 1 and std.mem.findScalar(u8, letters, specifier[0]) != null;
}

fn isText(comptime T: type) bool {
    const info = @typeInfo(T);
    if (info == .array) return release > 5 and info.array.child == u8;
    if (info != .pointer) return false;
    const child = @typeInfo(info.pointer.child);
    if (info.pointer.size == .one) return child == .array and child.array.child == u8;
    return info.pointer.size == .slice and info.pointer.child == u8;
}

/// The specifier under which today's std writes the same bytes, if there is one.
fn specifierToday(comptime placeholder: Placeholder, comptime T: type) ?[]const u8 {
    const specifier = placeholder.specifier;
    const is_padded = placeholder.options.width != null;
    if (is_padded and release <= 6) return null;
    if (isText(T)) {
        // Widths were counted in code points, and are now counted in bytes.
        if (is_padded) return null;
        return if (isOneOf(specifier, "s") or (specifier.len == 0 and release <= 7)) "s" else null;
    }
    return switch (@typeInfo(T)) {
        .int, .comptime_int => if (specifier.len == 0 or isOneOf(specifier, if (is_padded) "dxXob" else "dxXobcu")) specifier else null,
        .float => if (isOneOf(specifier, "d") and (release >= 12 or T == f64)) specifier else null,
        .bool => if (specifier.len == 0 and release > 6) specifier else null,
        .error_set => if (specifier.len == 0 and !is_padded) specifier else null,
        else => null,
    };
}

fn escaped(comptime literal: []const u8) []const u8 {
    const at = std.mem.findAny(u8, literal, "{}") orelse return literal;
    return literal[0 .. at + 1] ++ literal[at .. at + 1] ++ escaped(literal[at + 1 ..]);
}

fn decimal(comptime number: usize) []const u8 {
    return (if (number < 10) "" else decimal(number / 10)) ++ [_]u8{'0' + number % 10};
}

/// A format string for today's std that writes the same bytes; the compiler makes those templates.
pub fn modernize(comptime format: []const u8, comptime Arguments: type) ?[]const u8 {
    @setEvalBranchQuota(10_000 + 200 * format.len);
    const parsed = parse(format, Arguments);
    const fields = @typeInfo(Arguments).@"struct".fields;
    if (fields.len > 32) return null;
    var result: []const u8 = "";
    for (parsed.placeholders, 0..) |placeholder, position| {
        const options = placeholder.options;
        if (placeholder.argument != position or options.fill > 127) return null;
        if (placeholder.width_argument != null or placeholder.precision_argument != null) return null;
        const specifier = specifierToday(placeholder, fields[position].type) orelse return null;
        result = result ++ escaped(placeholder.before) ++ "{" ++ specifier;
        if (options.width != null or options.precision != null) result = result ++ ":";
        if (options.width) |width| {
            result = result ++ [_]u8{ options.fill, "<^>"[@intFromEnum(options.alignment)] } ++ decimal(width);
        }
        if (options.precision) |precision| result = result ++ "." ++ decimal(precision);
        result = result ++ "}";
    }
    return result ++ escaped(parsed.after);
}
