pub fn spawn(_: SpawnConfig, comptime _: anytype, _: anytype) SpawnError!Thread {
    @compileError("threads are not supported: JavaScript runs Zig code on one thread");
}

pub fn getCurrentId() Id {
    return @intCast(std.os.linux.getpid());
}

pub fn getCpuCount() CpuCountError!usize {
    return 1;
}

pub fn yield() YieldError!void {}
