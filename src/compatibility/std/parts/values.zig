//! How Zig 0.5 to 0.14 wrote a value of each type.
const std = @import("std");
const release = @import("release.zig").minor;
const placeholders = @import("placeholders.zig");
const numbers = @import("numbers.zig");
const typeName = @import("builtins.zig").typeName;
const big = std.math.big.int;
const Options = placeholders.Options;
const isOneOf = placeholders.isOneOf;
const writePadded = numbers.writePadded;

pub fn ErrorOf(comptime Writer: type) type {
    return if (@typeInfo(Writer) == .pointer) @typeInfo(Writer).pointer.child.Error else Writer.Error;
}

pub fn format(writer: anytype, comptime text: []const u8, args: anytype) ErrorOf(@TypeOf(writer))!void {
    const parsed = comptime placeholders.parse(text, @TypeOf(args));
    const fields = @typeInfo(@TypeOf(args)).@"struct".fields;
    inline for (parsed.placeholders) |placeholder| {
        if (placeholder.before.len > 0) try writer.writeAll(placeholder.before);
        var options = placeholder.options;
        if (placeholder.width_argument) |index| options.width = @field(args, fields[index].name);
        if (placeholder.precision_argument) |index| options.precision = @field(args, fields[index].name);
        const value = @field(args, fields[placeholder.argument].name);
        try formatType(value, placeholder.specifier, options, writer, std.fmt.default_max_depth);
    }
    if (parsed.after.len > 0) try writer.writeAll(parsed.after);
}

pub fn invalidFmtError(comptime specifier: []const u8, value: anytype) void {
    @compileError("invalid format string '" ++ specifier ++ "' for type '" ++ @typeName(@TypeOf(value)) ++ "'");
}

fn is(comptime specifier: []const u8, comptime wanted: []const u8) bool {
    return std.mem.eql(u8, specifier, wanted);
}

/// What `{any}` stands for.
fn defaultSpecifier(comptime T: type) []const u8 {
    return switch (@typeInfo(T)) {
        .array, .vector => "any",
        .optional => |info| "?" ++ defaultSpecifier(info.child),
        .error_union => |info| "!" ++ defaultSpecifier(info.payload),
        .pointer => |info| switch (info.size) {
            .one => if (@typeInfo(info.child) != .array) "" else if (release <= 11) "*" else "any",
            .slice => "any",
            .many, .c => "*",
        },
        else => "",
    };
}

fn withoutWrapper(comptime specifier: []const u8) []const u8 {
    return if (specifier.len > 0 and isOneOf(specifier[0..1], "?!")) specifier[1..] else specifier;
}

fn resolve(comptime specifier: []const u8, comptime T: type) []const u8 {
    if (is(specifier, "any")) return defaultSpecifier(T);
    if (@typeInfo(T) == .optional or @typeInfo(T) == .error_union) return specifier;
    return if (withoutWrapper(specifier).len == specifier.len) specifier else resolve(withoutWrapper(specifier), T);
}

fn hasFormat(comptime T: type) bool {
    return std.meta.hasFn(T, "format") or
        (@typeInfo(T) == .pointer and @typeInfo(T).pointer.size == .one and std.meta.hasFn(@typeInfo(T).pointer.child, "format"));
}

pub fn formatType(
    value: anytype,
    comptime written: []const u8,
    options: Options,
    writer: anytype,
    depth: usize,
) ErrorOf(@TypeOf(writer))!void {
    const T = @TypeOf(value);
    const specifier = comptime resolve(written, T);
    if (comptime is(specifier, "*")) return writeAddress(value, writer);
    if (T == big.Managed or T == *big.Managed or T == *const big.Managed) return formatType(value.toConst(), specifier, options, writer, depth);
    if (T == big.Const) return @import("../math/big/int.zig").ConstAdditions(T).format(value, specifier, options, writer);
    if (comptime hasFormat(T)) return callFormat(value, specifier, options, writer);
    const info = @typeInfo(T);
    if (release >= 10 and (info == .optional or info == .error_union) and comptime withoutWrapper(specifier).len == specifier.len) {
        const kind = if (info == .optional) "optional without a specifier (i.e. {?}" else "error union without a specifier (i.e. {!}";
        @compileError("cannot format " ++ kind ++ " or {any})");
    }
    switch (info) {
        .int, .comptime_int => return writeInteger(value, specifier, options, writer),
        .float, .comptime_float => return writeFloat(value, specifier, options, writer),
        .optional => {
            const payload = value orelse return writePadded("null", options, writer);
            return formatType(payload, withoutWrapper(specifier), options, writer, depth);
        },
        .error_union => {
            const payload = value catch |err| return formatType(err, "", options, writer, depth);
            return formatType(payload, withoutWrapper(specifier), options, writer, depth);
        },
        .array => return writeList(&value, specifier, options, writer, depth),
        .vector => |vector| return writeItems(&@as([vector.len]vector.child, value), specifier, options, writer, depth + 1),
        .pointer => |pointer| switch (pointer.size) {
            .slice => return writeList(value, specifier, options, writer, depth),
            .one => switch (@typeInfo(pointer.child)) {
                .array => return writeList(value, specifier, options, writer, depth),
                .@"enum", .@"union", .@"struct" => return formatType(value.*, specifier, options, writer, depth),
                else => return writeAddress(value, writer),
            },
            .many, .c => {
                if (pointer.sentinel_ptr == null and pointer.size == .many) return writeAddress(value, writer);
                return writeList(std.mem.span(value), specifier, options, writer, depth);
            },
        },
        else => {},
    }
    // Today's start-up code names the error that ends a program with `{t}`, through the root's logger.
    if (info == .error_set and comptime is(specifier, "t")) return writer.writeAll(@errorName(value));
    if (release >= 11 and specifier.len > 0) invalidFmtError(written, value);
    switch (info) {
        .void => return writePadded("void", options, writer),
        .null => return writePadded("null", options, writer),
        .bool => return writePadded(if (value) "true" else "false", if (release <= 5) .{} else options, writer),
        .type => return writePadded(typeName(value), options, writer),
        .enum_literal => return writePadded("." ++ @tagName(value), options, writer),
        .error_set => {
            try writer.writeAll("error.");
            return writer.writeAll(@errorName(value));
        },
        .@"enum" => {
            try writer.writeAll(typeName(T));
            const name = std.enums.tagName(T, value) orelse return format(writer, "({})", .{@intFromEnum(value)});
            try writer.writeAll(".");
            return writer.writeAll(name);
        },
        .@"struct", .@"union" => return writeRecord(value, if (release <= 7) specifier else "any", options, writer, depth),
        else => @compileError("unable to format type '" ++ @typeName(T) ++ "'"),
    }
}

fn callFormat(value: anytype, comptime specifier: []const u8, options: Options, writer: anytype) ErrorOf(@TypeOf(writer))!void {
    const T = if (@typeInfo(@TypeOf(value)) == .pointer) @TypeOf(value.*) else @TypeOf(value);
    const Writer = @TypeOf(writer);
    const callback = struct {
        fn output(target: Writer, bytes: []const u8) ErrorOf(Writer)!void {
            return target.writeAll(bytes);
        }
    };
    switch (@typeInfo(@TypeOf(T.format)).@"fn".params.len) {
        2 => {
            // A type of today's std.
            var adapter: @import("writer.zig").Adapter(Writer) = .init(writer);
            return adapter.finish(value.format(&adapter.new_interface));
        },
        6 => return try value.format(specifier, options, writer, ErrorOf(Writer), callback.output),
        else => return try value.format(specifier, options, writer),
    }
}

fn writeAddress(value: anytype, writer: anytype) ErrorOf(@TypeOf(writer))!void {
    const pointer = if (@typeInfo(@TypeOf(value)) == .optional) value orelse return writer.writeAll("null") else value;
    const info = @typeInfo(@TypeOf(pointer)).pointer;
    try writer.writeAll(typeName(info.child) ++ "@");
    return numbers.writeInteger(@intFromPtr(if (info.size == .slice) pointer.ptr else pointer), 16, .lower, .{}, writer);
}

fn writeInteger(value: anytype, comptime specifier: []const u8, options: Options, writer: anytype) ErrorOf(@TypeOf(writer))!void {
    if (release <= 7 and comptime is(specifier, "B")) return numbers.writeSize(value, 1000, options, writer);
    if (release <= 7 and comptime is(specifier, "Bi")) return numbers.writeSize(value, 1024, options, writer);
    if (specifier.len > 1) invalidFmtError(specifier, value);
    switch (if (specifier.len == 0) 'd' else specifier[0]) {
        'd' => return numbers.writeInteger(value, 10, .lower, options, writer),
        'x' => return numbers.writeInteger(value, 16, .lower, options, writer),
        'X' => return numbers.writeInteger(value, 16, .upper, options, writer),
        'o' => return numbers.writeInteger(value, 8, .lower, options, writer),
        'b' => return numbers.writeInteger(value, 2, .lower, options, writer),
        'c' => return writePadded(&[_]u8{value}, if (release <= 9) .{} else options, writer),
        'u' => {
            var encoded: [4]u8 = undefined;
            const length = std.unicode.utf8Encode(value, &encoded) catch return writePadded("\u{fffd}", options, writer);
            return writePadded(encoded[0..length], options, writer);
        },
        else => invalidFmtError(specifier, value),
    }
}

fn writeFloat(value: anytype, comptime specifier: []const u8, options: Options, writer: anytype) ErrorOf(@TypeOf(writer))!void {
    if (specifier.len > 1) invalidFmtError(specifier, value);
    switch (if (specifier.len == 0) 'e' else specifier[0]) {
        'e' => return numbers.writeFloat(value, .scientific, options, writer),
        'd' => return numbers.writeFloat(value, .decimal, options, writer),
        'x' => return numbers.writeHexadecimalFloat(value, options, writer),
        else => invalidFmtError(specifier, value),
    }
}

/// `items` is a slice, or a pointer to an array.
fn writeList(items: anytype, comptime specifier: []const u8, options: Options, writer: anytype, depth: usize) ErrorOf(@TypeOf(writer))!void {
    const Item = std.meta.Elem(@TypeOf(items));
    if (release <= 7 and comptime !is(specifier, "any")) {
        if (Item != u8) return writeAddress(@as([]const Item, items), writer);
        if (comptime !isOneOf(specifier, "xX")) return writePadded(items, options, writer);
        return writeHexadecimal(items, if (specifier[0] == 'x') .lower else .upper, writer);
    }
    if (specifier.len == 0) @compileError("cannot format slice without a specifier (i.e. {s} or {any})");
    if (depth == 0) return writer.writeAll("{ ... }");
    if (Item == u8 and specifier[0] == 's') return writePadded(items, options, writer);
    return writeItems(items, specifier, options, writer, depth);
}

fn writeItems(items: anytype, comptime specifier: []const u8, options: Options, writer: anytype, depth: usize) ErrorOf(@TypeOf(writer))!void {
    try writer.writeAll("{ ");
    for (items, 0..) |item, index| {
        if (index > 0) try writer.writeAll(", ");
        try formatType(item, specifier, options, writer, depth - 1);
    }
    try writer.writeAll(" }");
}

pub fn writeHexadecimal(bytes: []const u8, case: std.fmt.Case, writer: anytype) ErrorOf(@TypeOf(writer))!void {
    const digits = if (case == .lower) "0123456789abcdef" else "0123456789ABCDEF";
    for (bytes) |byte| try writer.writeAll(&[_]u8{ digits[byte / 16], digits[byte % 16] });
}

fn writeRecord(value: anytype, comptime specifier: []const u8, options: Options, writer: anytype, depth: usize) ErrorOf(@TypeOf(writer))!void {
    const T = @TypeOf(value);
    const info = @typeInfo(T);
    const is_tuple = info == .@"struct" and info.@"struct".is_tuple;
    if (!is_tuple) try writer.writeAll(typeName(T));
    if (depth == 0) return writer.writeAll("{ ... }");
    if (info == .@"union") {
        if (info.@"union".tag_type == null) return format(writer, "@{x}", .{@intFromPtr(&value)});
        switch (value) {
            inline else => |payload, tag| {
                try writer.writeAll("{ ." ++ @tagName(tag) ++ " = ");
                try formatType(payload, specifier, options, writer, depth - 1);
            },
        }
    } else {
        try writer.writeAll("{");
        inline for (info.@"struct".fields, 0..) |field, index| {
            try writer.writeAll((if (index == 0) " " else ", ") ++ (if (is_tuple) "" else "." ++ field.name ++ " = "));
            try formatType(@field(value, field.name), specifier, options, writer, depth - 1);
        }
    }
    try writer.writeAll(" }");
}

/// The arguments of one print, as a value that today's `{f}` writes in the older way.
pub fn Message(comptime text: []const u8, comptime Arguments: type) type {
    return struct {
        args: Arguments,

        pub fn format(message: @This(), writer: *std.Io.Writer) std.Io.Writer.Error!void {
            formatWith(@import("writer.zig").Bridge{ .context = writer }, text, message.args) catch return error.WriteFailed;
        }
    };
}

const formatWith = format;
