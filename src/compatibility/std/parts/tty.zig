//! `std.io.tty`: colours on a terminal.
const std = @import("std");
const File = @import("File.zig");
const getenv = @import("system.zig").getenv;

pub const Color = std.Io.Terminal.Color;
pub const detectConfig = Config.detect;

pub const Config = union(enum) {
    no_color,
    escape_codes,

    pub const SetColorError = std.Io.Writer.Error;

    pub fn detect(file: File) Config {
        if (getenv("NO_COLOR") != null) return .no_color;
        return if (getenv("CLICOLOR_FORCE") != null or file.supportsAnsiEscapeCodes()) .escape_codes else .no_color;
    }

    pub fn setColor(config: Config, writer: anytype, color: Color) !void {
        if (config == .no_color) return;
        var buffer: [16]u8 = undefined;
        var code: std.Io.Writer = .fixed(&buffer);
        (std.Io.Terminal{ .writer = &code, .mode = .escape_codes }).setColor(color) catch unreachable;
        return writer.writeAll(code.buffered());
    }
};
