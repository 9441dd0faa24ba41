//! The few system calls that the host can answer. The rest end in assembly, which is refused.
extern "zig2ts" fn systemRead(handle: i32, into: []u8) isize;
extern "zig2ts" fn systemWrite(handle: i32, data: []const u8) isize;
extern "zig2ts" fn processId() i32;
extern "zig2ts" fn exitProgram(status: u8) noreturn;
extern "zig2ts" fn clockNow(clock: u8) i96;
extern "zig2ts" fn sleepFor(nanoseconds: i96) void;
extern "zig2ts" fn fillRandom(into: []u8) void;

pub fn read(handle: i32, buffer: [*]u8, count: usize) usize {
    return @bitCast(systemRead(handle, buffer[0..count]));
}

pub fn write(handle: i32, buffer: [*]const u8, count: usize) usize {
    return @bitCast(systemWrite(handle, buffer[0..count]));
}

pub fn getpid() pid_t {
    return processId();
}

pub fn gettid() pid_t {
    return processId();
}

pub fn exit(status: i32) noreturn {
    exitProgram(@intCast(status & 0xff));
}

pub fn exit_group(status: i32) noreturn {
    exit(status);
}

pub fn clock_gettime(id: clockid_t, time: *timespec) usize {
    const clock: std.Io.Clock = switch (id) {
        .REALTIME, .REALTIME_COARSE => .real,
        .PROCESS_CPUTIME_ID, .THREAD_CPUTIME_ID => .cpu_process,
        else => .awake,
    };
    const now = clockNow(@intFromEnum(clock));
    time.sec = @intCast(@divFloor(now, std.time.ns_per_s));
    time.nsec = @intCast(@mod(now, std.time.ns_per_s));
    return 0;
}

pub fn nanosleep(duration: *const timespec, _: ?*timespec) usize {
    sleepFor(@as(i96, duration.sec) * std.time.ns_per_s + duration.nsec);
    return 0;
}

pub fn getrandom(buffer: [*]u8, count: usize, _: u32) usize {
    fillRandom(buffer[0..count]);
    return count;
}

pub fn sched_yield() usize {
    return 0;
}

/// Describes the oldest Linux that `builtin` allows.
pub fn uname(name: *utsname) usize {
    name.* = std.mem.zeroes(utsname);
    name.sysname[0..5].* = "Linux".*;
    name.nodename[0..9].* = "localhost".*;
    name.release[0..6].* = "5.10.0".*;
    name.machine[0..6].* = "x86_64".*;
    return 0;
}
