//! What older programs reached through globals, and today's receive from `main`.
const std = @import("std");

extern "zig2ts" fn argumentCount() u32;
extern "zig2ts" fn argumentAt(index: u32) [*:0]const u8;
extern "zig2ts" fn environmentCount() u32;
extern "zig2ts" fn environmentAt(index: u32) [*:0]const u8;

pub const io = std.Io.Threaded.global_single_threaded.io();

pub fn countArguments() usize {
    return argumentCount();
}

pub fn argument(index: usize) [:0]const u8 {
    return std.mem.span(argumentAt(@intCast(index)));
}

pub const Variable = struct { name: []const u8, value: [:0]const u8 };

pub fn variableAt(index: usize) ?Variable {
    if (index >= environmentCount()) return null;
    const entry = std.mem.span(environmentAt(@intCast(index)));
    const equals = std.mem.findScalar(u8, entry, '=').?;
    return .{ .name = entry[0..equals], .value = entry[equals + 1 ..] };
}

pub fn getenv(name: []const u8) ?[:0]const u8 {
    var index: usize = 0;
    while (variableAt(index)) |variable| : (index += 1) {
        if (std.mem.eql(u8, variable.name, name)) return variable.value;
    }
    return null;
}

pub fn getrandom(buffer: []u8) error{Unexpected}!void {
    io.random(buffer);
}

pub fn sleep(nanoseconds: u64) void {
    io.sleep(.fromNanoseconds(nanoseconds), .awake) catch {};
}
