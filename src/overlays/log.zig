extern "zig2ts" fn writeLogPrefix(level: []const u8, scope: []const u8) void;
extern "zig2ts" fn countLoggedError() void;
extern "zig2ts" fn standardErrorHasColor() bool;

pub fn defaultTerminalMode() std.Io.Terminal.Mode {
    return if (standardErrorHasColor()) .escape_codes else .no_color;
}

pub fn defaultLog(
    comptime level: Level,
    comptime scope: @EnumLiteral(),
    comptime format: []const u8,
    args: anytype,
) void {
    writeLogPrefix(level.asText(), @tagName(scope));
    std.debug.print(format ++ "\n", args);
}

pub fn testLog(
    comptime level: Level,
    comptime scope: @EnumLiteral(),
    comptime format: []const u8,
    args: anytype,
) void {
    if (level == .err) countLoggedError();
    if (@intFromEnum(level) > @intFromEnum(std.testing.log_level)) return;
    std.debug.print("[" ++ @tagName(scope) ++ "] (" ++ @tagName(level) ++ "): " ++ format ++ "\n", args);
}
