//! Replaces the whole file.
//! The entry points that the prelude's `runProgram` and `runTests` call.
const root = @import("root");
const std = @import("std.zig");
const process = std.process;

extern "zig2ts" fn argumentCount() u32;
extern "zig2ts" fn argumentAt(index: u32) [*:0]const u8;
extern "zig2ts" fn environmentCount() u32;
extern "zig2ts" fn environmentAt(index: u32) [*:0]const u8;
extern "zig2ts" fn dumpErrorTrace() void;

var debug_allocator: std.heap.DebugAllocator(.{}) = .init;
var arena: std.heap.ArenaAllocator = .init(std.heap.page_allocator);
var environ_map: process.Environ.Map = undefined;

const gpa = if (std.debug.runtime_safety) debug_allocator.allocator() else std.heap.smp_allocator;
const io = std.Io.Threaded.global_single_threaded.io();

/// Runs `main`, and gives the exit status.
pub fn start() u8 {
    const Parameter = @import("reflection.zig").FirstParameter(@TypeOf(root.main));
    if (Parameter == void) return exitStatus(root.main());
    if (Parameter == process.Init.Minimal) {
        return exitStatus(root.main(.{ .args = arguments(), .environ = environment() }));
    }
    // The initialiser of a field that the program never reads is left out of the output.
    const status = exitStatus(root.main(.{
        .minimal = .{ .args = arguments(), .environ = environment() },
        .arena = &arena,
        .gpa = gpa,
        .io = io,
        .environ_map = environmentMap(),
        .preopens = .empty,
    }));
    // Leaks are reported, but leave the status alone.
    if (std.debug.runtime_safety) _ = debug_allocator.detectLeaks();
    return status;
}

fn exitStatus(result: anytype) u8 {
    const Result = @TypeOf(result);
    if (Result == void) return 0;
    if (Result == u8) return result;
    const info = @typeInfo(Result);
    if (info != .error_union or @typeInfo(info.error_union.payload) == .error_union) {
        @compileError("expected return type of main to be 'void', '!void', 'noreturn', 'u8', or '!u8'");
    }
    return exitStatus(result catch |err| {
        std.log.err("{t}", .{err});
        dumpErrorTrace();
        return 1;
    });
}

pub fn arguments() process.Args {
    const vector = std.heap.page_allocator.alloc([*:0]const u8, argumentCount()) catch @panic("out of memory");
    for (0..vector.len) |index| vector[index] = argumentAt(@intCast(index));
    return .{ .vector = vector };
}

fn environment() process.Environ {
    const entries = std.heap.page_allocator.allocSentinel(?[*:0]const u8, environmentCount(), null) catch
        @panic("out of memory");
    for (0..entries.len) |index| entries[index] = environmentAt(@intCast(index));
    return .{ .block = .{ .slice = entries } };
}

fn environmentMap() *process.Environ.Map {
    environ_map = environment().createMap(std.heap.smp_allocator) catch @panic("out of memory");
    return &environ_map;
}

fn resetTestAllocator() void {
    std.testing.allocator_instance = .init;
}

pub fn beforeTest() void {
    if (@import("threads").are_used) @import("Thread/scheduler.zig").reset();
    resetTestAllocator();
    std.testing.io_instance = .init_single_threaded;
    std.testing.log_level = .warn;
    std.testing.environ = environment();
}

/// True if the test leaked memory.
pub fn afterTest() bool {
    return std.testing.allocator_instance.deinit() == .leak;
}

/// Hands a panic to the root file's own `panic`, be it a function or a namespace.
pub fn onPanic(message: []const u8) void {
    if (@TypeOf(root.panic) == type) root.panic.call(message, null) else root.panic(message, null, null);
}
