extern "zig2ts" fn printBytes(text: []const u8) void;
extern "zig2ts" fn dumpErrorTrace() void;
extern "zig2ts" fn blankBytes(length: usize) []u8;
extern "zig2ts" fn dumpStack() void;
extern "zig2ts" fn defaultPanicHandler(message: []const u8) noreturn;
extern "zig2ts" fn writeLogPrefix(level: []const u8, scope: []const u8) void;
extern "zig2ts" fn writeTemplate(
    template: *anyopaque,
    writer: *Writer,
    write_all: *const fn (*Writer, []const u8) Writer.Error!void,
) Writer.Error!void;

/// Code has no addresses here, so a stack cannot be kept as a list of them.
pub const sys_can_stack_trace = false;
pub const SelfInfo = void;
pub const have_segfault_handling_support = false;

/// Goes straight to the host, so that printing needs no `Io`. It has no buffer until one is asked
/// for, so that a print from inside a `format` method comes out in its place.
fn standardError() Writer {
    return .{ .vtable = &.{ .drain = drainStandardError, .rebase = bufferStandardError }, .buffer = &.{} };
}

fn bufferStandardError(writer: *Writer, preserve: usize, capacity: usize) Writer.Error!void {
    if (writer.buffer.len == 0) writer.buffer = blankBytes(64);
    return writer.defaultRebase(preserve, capacity);
}

fn drainStandardError(writer: *Writer, data: []const []const u8, splat: usize) Writer.Error!usize {
    printBytes(writer.buffered());
    writer.end = 0;
    var count: usize = 0;
    for (data, 1..) |text, position| {
        for (0..if (position == data.len) splat else 1) |_| {
            printBytes(text);
            count += text.len;
        }
    }
    return count;
}

pub fn print(comptime fmt: []const u8, args: anytype) void {
    var writer = standardError();
    writer.print(fmt, args) catch {};
    printBytes(writer.buffered());
}

pub fn panicExtra(_: ?usize, comptime format: []const u8, args: anytype) noreturn {
    var buffer: [4096]u8 = undefined;
    var writer: Writer = .fixed(&buffer);
    writer.print(format, args) catch {};
    @panic(writer.buffered());
}

// The compiler calls the next five in place of `print`, `panic`, `panicExtra` and the default `logFn`.

fn printTemplate(template: *anyopaque) void {
    var writer = standardError();
    writeTemplate(template, &writer, Writer.writeAll) catch {};
    printBytes(writer.buffered());
}

fn panicTemplate(template: *anyopaque) noreturn {
    var buffer: [4096]u8 = undefined;
    var writer: Writer = .fixed(&buffer);
    writeTemplate(template, &writer, Writer.writeAll) catch {};
    @panic(writer.buffered());
}

fn panicTextAt(_: ?usize, text: []const u8) noreturn {
    @panic(text);
}

fn panicTemplateAt(_: ?usize, template: *anyopaque) noreturn {
    panicTemplate(template);
}

fn logTemplate(level: []const u8, scope: []const u8, template: *anyopaque) void {
    writeLogPrefix(level, scope);
    printTemplate(template);
}

pub fn defaultPanic(message: []const u8, _: ?usize) noreturn {
    if (@inComptime()) @panic(message);
    defaultPanicHandler(message);
}

pub fn captureCurrentStackTrace(_: StackUnwindOptions, addresses: []usize) StackTrace {
    return .{ .return_addresses = addresses[0..0], .skipped = .unknown };
}

const no_trace = "(stack traces are not recorded)\n";

pub fn writeCurrentStackTrace(_: StackUnwindOptions, terminal: Io.Terminal) Writer.Error!void {
    return terminal.writer.writeAll(no_trace);
}

pub fn writeStackTrace(_: *const StackTrace, terminal: Io.Terminal) Writer.Error!void {
    return terminal.writer.writeAll(no_trace);
}

pub fn writeErrorReturnTrace(_: *const std.builtin.StackTrace, terminal: Io.Terminal) Writer.Error!void {
    return terminal.writer.writeAll(no_trace);
}

pub fn dumpStackTrace(_: *const StackTrace) void {
    printBytes(no_trace);
}

pub fn dumpCurrentStackTrace(_: StackUnwindOptions) void {
    dumpStack();
}

pub fn dumpErrorReturnTrace(_: *const std.builtin.StackTrace) void {
    dumpErrorTrace();
}

pub inline fn inValgrind() bool {
    return false;
}
