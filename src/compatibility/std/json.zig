const std = @import("std");
const Adapter = @import("parts/writer.zig").Adapter;

// Zig 0.11 to 0.14
pub const StringifyOptions = std.json.Stringify.Options;

pub fn stringify(value: anytype, options: StringifyOptions, writer: anytype) @import("parts/values.zig").ErrorOf(@TypeOf(writer))!void {
    var adapter: Adapter(@TypeOf(writer)) = .init(writer);
    return adapter.finish(std.json.Stringify.value(value, options, &adapter.interface));
}

pub fn stringifyAlloc(allocator: std.mem.Allocator, value: anytype, options: StringifyOptions) error{OutOfMemory}![]u8 {
    return std.json.Stringify.valueAlloc(allocator, value, options);
}

// Zig 0.5 to 0.10
const missing = "the JSON of Zig 0.10 and earlier is not supported; use 'std.json.parseFromSlice' and 'std.json.Stringify'";
pub const Parser = @compileError(missing);
pub const TokenStream = @compileError(missing);
pub const parse = @compileError(missing);
pub const stringify = @compileError(missing);
