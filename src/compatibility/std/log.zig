const std = @import("std");
const root = @import("root");
const release = @import("parts/release.zig").minor;
const Level = std.log.Level;
const Scope = @EnumLiteral();

/// The settings were declarations of the root until 0.10, and of its `std_options` in 0.11.
const settings = if (@hasDecl(root, "older std_options")) root.@"older std_options" else if (release <= 10) root else struct {};

// Zig 0.5 to 0.14
fn isEnabled(comptime level: Level, comptime scope: Scope) bool {
    const levels = if (@hasDecl(settings, "log_scope_levels")) settings.log_scope_levels else if (@hasDecl(settings, "scope_levels")) settings.scope_levels else std.options.log_scope_levels;
    for (levels) |entry| {
        if (entry.scope == scope) return @intFromEnum(level) <= @intFromEnum(entry.level);
    }
    const is_lean = @import("builtin").mode == .ReleaseFast or @import("builtin").mode == .ReleaseSmall;
    const limit: Level = if (@hasDecl(settings, "log_level")) settings.log_level else if (is_lean and !@hasDecl(root, "std_options")) .err else std.options.log_level;
    return @intFromEnum(level) <= @intFromEnum(limit);
}

pub const logEnabled = isEnabled;

const has_own_function = @hasDecl(root, "std_options") and std.options.logFn != std.log.defaultLog;

fn write(comptime level: Level, comptime scope: Scope, comptime format: []const u8, args: anytype) void {
    if (comptime !isEnabled(level, scope)) return;
    if (@hasDecl(settings, "logFn")) return settings.logFn(level, scope, format, args);
    if (@hasDecl(settings, "log")) return settings.log(level, scope, format, args);
    if (has_own_function) return std.options.logFn(level, scope, format, args);
    defaultLog(level, scope, format, args);
}

const logToday = if (@import("builtin").is_test) std.options.logFn else std.log.defaultLog;

pub fn defaultLog(comptime level: Level, comptime scope: Scope, comptime format: []const u8, args: anytype) void {
    const today = comptime @import("parts/placeholders.zig").modernize(format, @TypeOf(args));
    if (today) |same| logToday(level, scope, same, args) else logOlder(level, scope, format, args);
}

fn logOlder(comptime level: Level, comptime scope: Scope, comptime format: []const u8, args: anytype) void {
    logToday(level, scope, "{f}", .{@import("parts/values.zig").Message(format, @TypeOf(args)){ .args = args }});
}

pub fn scoped(comptime scope: Scope) type {
    return struct {
        pub fn err(comptime format: []const u8, args: anytype) void {
            write(.err, scope, format, args);
        }

        pub fn warn(comptime format: []const u8, args: anytype) void {
            write(.warn, scope, format, args);
        }

        pub fn info(comptime format: []const u8, args: anytype) void {
            write(.info, scope, format, args);
        }

        pub fn debug(comptime format: []const u8, args: anytype) void {
            write(.debug, scope, format, args);
        }
    };
}

pub const default = scoped(.default);
pub const err = default.err;
pub const warn = default.warn;
pub const info = default.info;
pub const debug = default.debug;

// Zig 0.5 to 0.8
const missing_level = "the levels 'emerg', 'alert', 'crit' and 'notice' are not supported; use 'err' or 'info'";
pub const emerg = @compileError(missing_level);
pub const alert = @compileError(missing_level);
pub const crit = @compileError(missing_level);
pub const notice = @compileError(missing_level);
