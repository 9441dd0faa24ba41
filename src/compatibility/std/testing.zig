const std = @import("std");
const testing = std.testing;
const Dir = @import("parts/Dir.zig");

pub fn refAllDeclsRecursive(comptime T: type) void {
    if (!@import("builtin").is_test) return;
    inline for (comptime std.meta.declarations(T)) |declaration| {
        const member = &@field(T, declaration.name);
        if (@TypeOf(member.*) == type) switch (@typeInfo(member.*)) {
            .@"struct", .@"enum", .@"union", .@"opaque" => refAllDeclsRecursive(member.*),
            else => {},
        };
    }
}

pub const TmpDir = struct {
    dir: Dir,
    today: testing.TmpDir,

    pub fn cleanup(self: *TmpDir) void {
        self.today.cleanup();
    }
};

pub fn tmpDir(options: Dir.OpenOptions) TmpDir {
    const today = testing.tmpDir(.{ .iterate = options.iterate });
    return .{ .dir = .{ .fd = today.dir.handle }, .today = today };
}

// Zig 0.14 to 0.15
/// The function was given the bytes themselves.
pub fn fuzz(context: anytype, comptime testOne: fn (@TypeOf(context), []const u8) anyerror!void, options: testing.FuzzInputOptions) anyerror!void {
    return testing.fuzz(context, struct {
        fn withBytes(same: @TypeOf(context), smith: *testing.Smith) anyerror!void {
            return testOne(same, smith.in.?);
        }
    }.withBytes, options);
}

// Zig 0.6 to 0.9
/// Programs could use it too.
pub const allocator = if (@import("builtin").is_test) testing.allocator else outside_tests.allocator();
var outside_tests: std.heap.DebugAllocator(.{}) = .init;

// Zig 0.8 to 0.14
pub fn expectFmt(expected: []const u8, comptime format: []const u8, args: anytype) !void {
    const actual = try @import("fmt.zig").allocPrint(testing.allocator, format, args);
    defer testing.allocator.free(actual);
    testing.expectEqualStrings(expected, actual) catch return error.TestExpectedFmt;
}

// Zig 0.8 to 0.11
/// The second argument took its type from the first.
pub fn expectEqual(expected: anytype, actual: @TypeOf(expected)) !void {
    return testing.expectEqual(expected, actual);
}

// Zig 0.5 to 0.7
/// A failed expectation was a panic, so there was nothing to `try`.
pub fn expect(holds: bool) void {
    if (!holds) @panic("test failure");
}

pub fn expectEqual(expected: anytype, actual: @TypeOf(expected)) void {
    testing.expectEqual(expected, actual) catch @panic("test failure");
}

pub fn expectEqualSlices(comptime T: type, expected: []const T, actual: []const T) void {
    testing.expectEqualSlices(T, expected, actual) catch @panic("test failure");
}

pub fn expectEqualStrings(expected: []const u8, actual: []const u8) void {
    testing.expectEqualStrings(expected, actual) catch @panic("test failure");
}

pub fn expectError(expected: anyerror, actual: anytype) void {
    testing.expectError(expected, actual) catch @panic("test failure");
}

pub fn expectWithinMargin(expected: anytype, actual: @TypeOf(expected), margin: @TypeOf(expected)) void {
    expect(@abs(expected - actual) <= margin);
}

pub fn expectWithinEpsilon(expected: anytype, actual: @TypeOf(expected), epsilon: @TypeOf(expected)) void {
    expectWithinMargin(expected, actual, epsilon * @abs(expected));
}
