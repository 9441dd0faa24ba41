const scheduler = @import("Thread/scheduler.zig");

const Impl = struct {
    task: *scheduler.Task,

    pub const ThreadHandle = i32;

    fn getHandle(thread: Impl) ThreadHandle {
        return std.os.linux.getpid() + @as(i32, @intCast(thread.task.id));
    }

    fn detach(_: Impl) void {}

    fn join(thread: Impl) void {
        scheduler.waitFor(.{ .task = thread.task });
    }
};

pub fn spawn(_: SpawnConfig, comptime function: anytype, args: anytype) SpawnError!Thread {
    comptime scheduler.require();
    const body = struct {
        fn call(arguments: @TypeOf(args)) void {
            const result = @call(.auto, function, arguments);
            if (@typeInfo(@TypeOf(result)) != .error_union) return;
            _ = result catch |err| std.debug.print("error: {t}\n", .{err});
        }
    };
    return .{ .impl = .{ .task = scheduler.Call(@TypeOf(args), void, body.call).start(args, null) } };
}

pub fn setName(_: Thread, _: Io, _: []const u8) SetNameError!void {
    return error.Unsupported;
}

pub fn getName(_: Thread, _: *[max_name_len:0]u8) GetNameError!?[]const u8 {
    return error.Unsupported;
}

pub fn getCurrentId() Id {
    return @as(Id, @intCast(std.os.linux.getpid())) + if (scheduler.is_used) scheduler.current.id else 0;
}

pub fn getCpuCount() CpuCountError!usize {
    return 1;
}

pub fn yield() YieldError!void {
    scheduler.yield();
}
