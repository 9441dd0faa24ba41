const std = @import("std");
const json = std.json;
const release = @import("parts/release.zig").minor;
const numbers = @import("parts/numbers.zig");
const first = @import("parts/first_json.zig");
const Adapter = @import("parts/writer.zig").Adapter;
const Allocator = std.mem.Allocator;

// Zig 0.5 to 0.14
pub const StringifyOptions = if (release >= 11) json.Stringify.Options else struct { emit_null_optional_fields: bool = true };

/// Writes as today's std does, except that floats are in scientific notation.
fn Scientific(comptime T: type) type {
    return struct {
        value: T,

        pub fn jsonStringify(self: @This(), stream: *json.Stringify) json.Stringify.Error!void {
            return write(self.value, stream);
        }
    };
}

fn scientific(value: anytype) Scientific(@TypeOf(value)) {
    return .{ .value = value };
}

fn writeItems(items: anytype, stream: *json.Stringify) json.Stringify.Error!void {
    try stream.beginArray();
    for (items) |item| try write(item, stream);
    try stream.endArray();
}

pub const @"older write" = write;

fn write(value: anytype, stream: *json.Stringify) json.Stringify.Error!void {
    const T = @TypeOf(value);
    if (release <= 10 and T == first.Value) return first.write(value, stream);
    if (T == json.Value) return writeDynamic(value, stream);
    if (comptime std.meta.hasFn(T, "jsonStringify")) return stream.write(value);
    switch (@typeInfo(T)) {
        .float, .comptime_float => {
            var buffer: [numbers.float_room]u8 = undefined;
            return stream.print("{s}", .{numbers.renderFloat(&buffer, @as(f64, @floatCast(value)), .scientific, null)});
        },
        .optional => return if (value) |payload| write(payload, stream) else stream.write(null),
        .array => return write(&value, stream),
        .vector => |info| return write(@as([info.len]info.child, value), stream),
        .pointer => |info| {
            if (info.size == .one and @typeInfo(info.child) != .array) return write(value.*, stream);
            return if (std.meta.Elem(T) == u8) stream.write(value) else writeItems(value, stream);
        },
        .@"union" => {
            try stream.beginObject();
            switch (value) {
                inline else => |payload, tag| {
                    try stream.objectField(@tagName(tag));
                    try if (@TypeOf(payload) == void) stream.write(struct {}{}) else write(payload, stream);
                },
            }
            return stream.endObject();
        },
        .@"struct" => |info| {
            try if (info.is_tuple) stream.beginArray() else stream.beginObject();
            inline for (info.fields) |field| {
                if (field.type == void) continue;
                const part = @field(value, field.name);
                if (@typeInfo(field.type) != .optional or stream.options.emit_null_optional_fields or part != null) {
                    if (!info.is_tuple) try stream.objectField(field.name);
                    try write(part, stream);
                }
            }
            return if (info.is_tuple) stream.endArray() else stream.endObject();
        },
        else => return stream.write(value),
    }
}

fn writeDynamic(value: json.Value, stream: *json.Stringify) json.Stringify.Error!void {
    switch (value) {
        .float => |number| return write(number, stream),
        .array => |list| return writeItems(list.items, stream),
        .object => |map| {
            try stream.beginObject();
            for (map.keys(), map.values()) |key, item| {
                try stream.objectField(key);
                try writeDynamic(item, stream);
            }
            return stream.endObject();
        },
        else => return stream.write(value),
    }
}

fn optionsToday(options: StringifyOptions) json.Stringify.Options {
    return if (release >= 11) options else .{ .emit_null_optional_fields = options.emit_null_optional_fields };
}

pub fn stringify(value: anytype, options: StringifyOptions, writer: anytype) @import("parts/values.zig").ErrorOf(@TypeOf(writer))!void {
    var adapter: Adapter(@TypeOf(writer)) = .init(writer);
    return adapter.finish(json.Stringify.value(scientific(value), optionsToday(options), &adapter.new_interface));
}

pub fn stringifyAlloc(allocator: Allocator, value: anytype, options: StringifyOptions) Allocator.Error![]u8 {
    return json.Stringify.valueAlloc(allocator, scientific(value), optionsToday(options));
}

// Zig 0.11 to 0.14
pub fn writeStream(writer: anytype, options: StringifyOptions) WriteStream(@TypeOf(writer), {}) {
    return .{ .adapter = .init(writer), .today = .{ .writer = undefined, .options = options } };
}

pub fn WriteStream(comptime Target: type, comptime _: anytype) type {
    return struct {
        adapter: Adapter(Target),
        today: json.Stringify,

        const Self = @This();
        pub const Error = @import("parts/values.zig").ErrorOf(Target);

        /// The stream may have moved since the last call.
        fn pass(self: *Self, comptime function: anytype, comptime is_last: bool, operands: anytype) Error!void {
            self.today.writer = &self.adapter.new_interface;
            try self.adapter.finish(@call(.auto, function, if (is_last) operands ++ .{&self.today} else .{&self.today} ++ operands));
            self.adapter.new_interface.end = 0;
            self.adapter.new_interface.buffer = &.{};
        }

        pub fn deinit(_: *Self) void {}
        pub fn beginObject(self: *Self) Error!void {
            return self.pass(json.Stringify.beginObject, false, .{});
        }
        pub fn endObject(self: *Self) Error!void {
            return self.pass(json.Stringify.endObject, false, .{});
        }
        pub fn beginArray(self: *Self) Error!void {
            return self.pass(json.Stringify.beginArray, false, .{});
        }
        pub fn endArray(self: *Self) Error!void {
            return self.pass(json.Stringify.endArray, false, .{});
        }
        pub fn objectField(self: *Self, name: []const u8) Error!void {
            return self.pass(json.Stringify.objectField, false, .{name});
        }
        pub fn write(self: *Self, value: anytype) Error!void {
            return self.pass(@"older write", true, .{value});
        }
        pub fn print(self: *Self, comptime format: []const u8, args: anytype) Error!void {
            const message: @import("parts/values.zig").Message(format, @TypeOf(args)) = .{ .args = args };
            return self.pass(json.Stringify.print, false, .{ "{f}", .{message} });
        }
    };
}

// Zig 0.5 to 0.10
pub const Value = first.Value;
pub const ValueTree = first.ValueTree;
pub const ObjectMap = first.ObjectMap;
pub const Array = first.Array;
pub const Parser = first.Parser;
pub const TokenStream = first.TokenStream;
pub const ParseOptions = first.ParseOptions;
pub const parse = first.parse;
pub const parseFree = first.parseFree;
