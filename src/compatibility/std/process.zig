const std = @import("std");
const release = @import("parts/release.zig").minor;
const system = @import("parts/system.zig");
const Allocator = std.mem.Allocator;

pub const EnvMap = std.process.Environ.Map;
pub const GetEnvVarOwnedError = error{ OutOfMemory, EnvironmentVariableNotFound };

pub const GetEnvMapError = error{ OutOfMemory, Unexpected };
pub const HasEnvVarError = Allocator.Error;
pub const ParseEnvVarIntError = std.fmt.ParseIntError || error{EnvironmentVariableNotFound};
pub const GetCwdError = std.process.CurrentPathError;
pub const GetCwdAllocError = GetCwdError || Allocator.Error;
pub const ExecvError = std.process.ReplaceError;
pub const ArgIteratorPosix = ArgIterator;
pub const ArgIteratorGeneral = std.process.Args.IteratorGeneral;
pub const ArgIteratorGeneralOptions = std.process.Args.IteratorGeneralOptions;
pub const can_execv = true;

pub fn execv(_: Allocator, argv: []const []const u8) ExecvError {
    return std.process.replace(system.io, .{ .argv = argv });
}

pub fn execve(_: Allocator, argv: []const []const u8, variables: ?*const EnvMap) ExecvError {
    return std.process.replace(system.io, .{ .argv = argv, .environ_map = variables });
}

pub fn changeCurDir(path: []const u8) !void {
    return std.process.setCurrentPath(system.io, path);
}

pub fn changeCurDirZ(path: [*:0]const u8) !void {
    return changeCurDir(std.mem.span(path));
}

pub fn hasNonEmptyEnvVar(_: Allocator, name: []const u8) HasEnvVarError!bool {
    return (system.getenv(name) orelse "").len > 0;
}

pub const Child = @import("parts/Child.zig");

pub const ArgIterator = struct {
    index: usize = 0,

    pub const InitError = Allocator.Error;
    pub const init = args;
    pub const initWithAllocator = argsWithAllocator;

    /// The iterator for POSIX was inside the portable one.
    pub fn @"place inner"(self: anytype) @TypeOf(self) {
        return self;
    }

    pub fn @"field count"(_: *const ArgIterator) usize {
        return system.countArguments();
    }

    pub fn skip(self: *ArgIterator) bool {
        return self.nextPosix() != null;
    }

    pub fn nextPosix(self: *ArgIterator) ?[:0]const u8 {
        if (self.index == system.countArguments()) return null;
        self.index += 1;
        return system.argument(self.index - 1);
    }

    /// The arguments belong to the host, so there is nothing to free.
    pub fn deinit(_: *ArgIterator) void {}

    // Zig 0.10 to 0.15
    pub const next = nextPosix;

    // Zig 0.5 to 0.9
    pub fn next(self: *ArgIterator, allocator: Allocator) ?(Allocator.Error!Argument) {
        return copy(allocator, self.nextPosix() orelse return null);
    }
};

const Argument = if (release <= 6) []u8 else [:0]u8;

fn copy(allocator: Allocator, argument: []const u8) Allocator.Error!Argument {
    return if (release <= 6) allocator.dupe(u8, argument) else allocator.dupeSentinel(u8, argument, 0);
}

pub fn args() ArgIterator {
    return .{};
}

pub fn argsWithAllocator(_: Allocator) ArgIterator.InitError!ArgIterator {
    return .{};
}

pub fn argsAlloc(allocator: Allocator) Allocator.Error![]Argument {
    const list = try allocator.alloc(Argument, system.countArguments());
    errdefer allocator.free(list);
    for (list, 0..) |*argument, index| {
        errdefer for (list[0..index]) |earlier| allocator.free(earlier);
        argument.* = try copy(allocator, system.argument(index));
    }
    return list;
}

pub fn argsFree(allocator: Allocator, list: []const Argument) void {
    for (list) |argument| allocator.free(argument);
    allocator.free(list);
}

pub fn getEnvMap(allocator: Allocator) Allocator.Error!EnvMap {
    var map: EnvMap = .init(allocator);
    errdefer map.deinit();
    var index: usize = 0;
    while (system.variableAt(index)) |variable| : (index += 1) try map.put(variable.name, variable.value);
    return map;
}

pub fn getEnvVarOwned(allocator: Allocator, name: []const u8) GetEnvVarOwnedError![]u8 {
    return allocator.dupe(u8, system.getenv(name) orelse return error.EnvironmentVariableNotFound);
}

pub fn hasEnvVarConstant(comptime name: []const u8) bool {
    return system.getenv(name) != null;
}

pub fn hasEnvVar(_: Allocator, name: []const u8) Allocator.Error!bool {
    return system.getenv(name) != null;
}

pub fn hasNonEmptyEnvVarConstant(comptime name: []const u8) bool {
    return (system.getenv(name) orelse "").len > 0;
}

pub fn parseEnvVarInt(comptime name: []const u8, comptime T: type, base: u8) !T {
    return std.fmt.parseInt(T, system.getenv(name) orelse return error.EnvironmentVariableNotFound, base);
}

pub fn getCwd(buffer: []u8) ![]u8 {
    return buffer[0..try std.process.currentPath(system.io, buffer)];
}

pub fn getCwdAlloc(allocator: Allocator) ![]u8 {
    var buffer: [std.Io.Dir.max_path_bytes]u8 = undefined;
    return allocator.dupe(u8, try getCwd(&buffer));
}

pub fn cleanExit() void {
    std.process.cleanExit(system.io);
}
