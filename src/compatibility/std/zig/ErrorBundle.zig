const std = @import("std");
const ErrorBundle = std.zig.ErrorBundle;

// Zig 0.11 to 0.15
pub const RenderOptions = struct {
    ttyconf: @import("../parts/tty.zig").Config,
    include_reference_trace: bool = true,
    include_source_line: bool = true,
    include_log_text: bool = true,
};

fn render(bundle: ErrorBundle, options: RenderOptions, writer: *std.Io.Writer) std.Io.Writer.Error!void {
    var today: ErrorBundle.RenderOptions = .{};
    inline for (@typeInfo(ErrorBundle.RenderOptions).@"struct".fields) |field| @field(today, field.name) = @field(options, field.name);
    const terminal: std.Io.Terminal = .{ .writer = writer, .mode = if (options.ttyconf == .no_color) .no_color else .escape_codes };
    bundle.renderToTerminal(today, terminal) catch return error.WriteFailed;
}

pub fn renderToStdErr(bundle: ErrorBundle, options: RenderOptions) void {
    var buffer: [256]u8 = undefined;
    const locked = std.debug.lockStderr(&buffer);
    defer std.debug.unlockStderr();
    render(bundle, options, &locked.file_writer.interface) catch {};
}

// Zig 0.15
pub const renderToWriter = render;

// Zig 0.11 to 0.14
pub fn renderToWriter(bundle: ErrorBundle, options: RenderOptions, writer: anytype) anyerror!void {
    var adapter: @import("../parts/writer.zig").Adapter(@TypeOf(writer)) = .init(writer);
    return adapter.finish(render(bundle, options, &adapter.new_interface));
}
