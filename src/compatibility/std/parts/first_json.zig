//! The JSON parser of Zig 0.5 to 0.10, over today's.
const std = @import("std");
const Allocator = std.mem.Allocator;
const older = @import("../json.zig");

pub const Array = std.array_list.Managed(Value);
pub const ObjectMap = @import("../std.zig").StringArrayHashMap(Value);

pub const Value = union(enum) {
    Null,
    Bool: bool,
    Integer: i64,
    Float: f64,
    NumberString: []const u8,
    String: []const u8,
    Array: Array,
    Object: ObjectMap,

    pub fn jsonStringify(value: Value, options: older.StringifyOptions, writer: anytype) !void {
        return older.stringify(value, options, writer);
    }
};

pub fn write(value: Value, stream: *std.json.Stringify) std.json.Stringify.Error!void {
    switch (value) {
        .Null => return stream.write(null),
        .NumberString => |text| return stream.print("{s}", .{text}),
        .Array => |list| return older.@"older write"(list.items, stream),
        .Object => |map| {
            try stream.beginObject();
            for (map.keys(), map.values()) |key, item| {
                try stream.objectField(key);
                try write(item, stream);
            }
            return stream.endObject();
        },
        inline else => |payload| return older.@"older write"(payload, stream),
    }
}

fn convert(allocator: Allocator, value: std.json.Value) Allocator.Error!Value {
    switch (value) {
        .null => return .Null,
        .bool => |truth| return .{ .Bool = truth },
        .integer => |number| return .{ .Integer = number },
        .float => |number| return .{ .Float = number },
        .number_string => |text| return .{ .NumberString = text },
        .string => |text| return .{ .String = text },
        .array => |items| {
            var list: Array = .init(allocator);
            for (items.items) |item| try list.append(try convert(allocator, item));
            return .{ .Array = list };
        },
        .object => |entries| {
            var map: ObjectMap = .init(allocator);
            for (entries.keys(), entries.values()) |key, item| try map.put(key, try convert(allocator, item));
            return .{ .Object = map };
        },
    }
}

pub const ValueTree = struct {
    arena: *std.heap.ArenaAllocator,
    root: Value,

    pub fn deinit(tree: *const ValueTree) void {
        const allocator = tree.arena.child_allocator;
        tree.arena.deinit();
        allocator.destroy(tree.arena);
    }
};

/// It keeps nothing between documents, and always copies strings.
pub const Parser = struct {
    allocator: Allocator,

    pub fn init(allocator: Allocator, _: bool) Parser {
        return .{ .allocator = allocator };
    }

    pub fn deinit(_: *Parser) void {}
    pub fn reset(_: *Parser) void {}

    pub fn parse(parser: *Parser, text: []const u8) !ValueTree {
        const parsed = try std.json.parseFromSlice(std.json.Value, parser.allocator, text, .{ .duplicate_field_behavior = .use_last });
        errdefer parsed.deinit();
        return .{ .arena = parsed.arena, .root = try convert(parsed.arena.allocator(), parsed.value) };
    }
};

pub const TokenStream = struct {
    slice: []const u8,

    pub fn init(text: []const u8) TokenStream {
        return .{ .slice = text };
    }
};

pub const ParseOptions = struct {
    allocator: ?Allocator = null,
    duplicate_field_behavior: enum { UseFirst, Error, UseLast } = .Error,
    ignore_unknown_fields: bool = false,
};

pub fn parse(comptime T: type, tokens: *TokenStream, options: ParseOptions) !T {
    const parsed = try std.json.parseFromSlice(T, std.heap.page_allocator, tokens.slice, .{
        .ignore_unknown_fields = options.ignore_unknown_fields,
        .duplicate_field_behavior = switch (options.duplicate_field_behavior) {
            .UseFirst => .use_first,
            .Error => .@"error",
            .UseLast => .use_last,
        },
    });
    defer parsed.deinit();
    return copy(T, parsed.value, options.allocator);
}

/// Each slice and pointer was an allocation of its own.
fn copy(comptime T: type, value: T, allocator: ?Allocator) error{ OutOfMemory, AllocatorRequired }!T {
    var result = value;
    switch (@typeInfo(T)) {
        .optional => |info| result = try copy(info.child, value orelse return null, allocator),
        .array => |info| for (&result) |*item| {
            item.* = try copy(info.child, item.*, allocator);
        },
        .@"struct" => |info| inline for (info.fields) |field| {
            if (!field.is_comptime) @field(result, field.name) = try copy(field.type, @field(value, field.name), allocator);
        },
        .@"union" => @compileError("a union in 'std.json.parse' is not supported; use 'std.json.parseFromSlice' of Zig 0.11"),
        .pointer => |info| {
            const source = allocator orelse return error.AllocatorRequired;
            if (info.size == .one) {
                const pointer = try source.create(info.child);
                pointer.* = try copy(info.child, value.*, allocator);
                return pointer;
            }
            const items = try source.allocWithOptions(info.child, value.len, null, info.sentinel());
            for (items, value) |*item, original| item.* = try copy(info.child, original, allocator);
            return items;
        },
        else => {},
    }
    return result;
}

pub fn parseFree(comptime T: type, value: T, options: ParseOptions) void {
    switch (@typeInfo(T)) {
        .optional => |info| parseFree(info.child, value orelse return, options),
        .array => |info| for (value) |item| parseFree(info.child, item, options),
        .@"struct" => |info| inline for (info.fields) |field| {
            if (!field.is_comptime) parseFree(field.type, @field(value, field.name), options);
        },
        .pointer => |info| if (info.size == .one) {
            parseFree(info.child, value.*, options);
            options.allocator.?.destroy(value);
        } else {
            for (value) |item| parseFree(info.child, item, options);
            options.allocator.?.free(value);
        },
        else => {},
    }
}
