//! The few system calls that the host can answer. The rest are refused, each by its name.
extern "zig2ts" fn systemRead(handle: i32, into: []u8) isize;
extern "zig2ts" fn systemWrite(handle: i32, data: []const u8) isize;
extern "zig2ts" fn processId() i32;
extern "zig2ts" fn exitProgram(status: u8) noreturn;
extern "zig2ts" fn clockNow(clock: u8) i96;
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
    const nanoseconds = @as(i96, duration.sec) * std.time.ns_per_s + duration.nsec;
    @import("../Io/Threaded/tasks.zig").sleep(null, .{ .duration = .{ .raw = .fromNanoseconds(nanoseconds), .clock = .awake } }) catch {};
    return 0;
}

pub fn getrandom(buffer: [*]u8, count: usize, _: u32) usize {
    fillRandom(buffer[0..count]);
    return count;
}

pub fn sched_yield() usize {
    @import("../Thread/scheduler.zig").yield();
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

/// A mapping that is known only by a number would be collected.
var numbered_mappings: std.ArrayList([]u8) = .empty;

fn failure(code: E) usize {
    return @bitCast(-@as(isize, @intFromEnum(code)));
}

fn numberOf(result: anyerror![]align(std.heap.page_size_min) u8) usize {
    const memory = result catch |err| return failure(switch (err) {
        error.OutOfMemory => .NOMEM,
        error.AccessDenied => .ACCES,
        error.MemoryMappingNotSupported => .NODEV,
        else => .INVAL,
    });
    numbered_mappings.append(std.heap.smp_allocator, memory) catch return failure(.NOMEM);
    return @intFromPtr(memory.ptr);
}

pub fn mmap(address: ?[*]u8, length: usize, prot: PROT, flags: MAP, fd: i32, offset: i64) usize {
    if (length == 0) return failure(.INVAL);
    return numberOf(std.posix.mmap(@alignCast(address), length, prot, flags, fd, @intCast(offset)));
}

pub fn mremap(address: ?[*]const u8, length: usize, new_length: usize, flags: MREMAP, _: ?[*]const u8) usize {
    return numberOf(std.posix.mremap(@alignCast(@constCast(address)), length, new_length, flags, null));
}

pub fn munmap(address: [*]const u8, length: usize) usize {
    std.posix.munmap(@alignCast(address[0..length]));
    for (numbered_mappings.items, 0..) |mapping, index| {
        if (mapping.ptr != address or length < mapping.len) continue;
        _ = numbered_mappings.swapRemove(index);
        break;
    }
    return 0;
}

pub fn madvise(address: [*]u8, length: usize, advice: u32) usize {
    std.posix.madvise(@alignCast(address), length, advice) catch return failure(.INVAL);
    return 0;
}

/// In an overlay, the text of assembly is the cause that its refusal gives.
inline fn refuse(number: SYS) usize {
    const is_known = @TypeOf(.{number}) != struct { SYS };
    return asm volatile (if (is_known) "the system call '" ++ @tagName(number) ++ "'" else "a system call"
        : [result] "=r" (-> usize),
    );
}

pub inline fn syscall0(number: SYS) usize {
    return refuse(number);
}

pub inline fn syscall1(number: SYS, _: usize) usize {
    return refuse(number);
}

pub inline fn syscall2(number: SYS, _: usize, _: usize) usize {
    return refuse(number);
}

pub inline fn syscall3(number: SYS, _: usize, _: usize, _: usize) usize {
    return refuse(number);
}

pub inline fn syscall4(number: SYS, _: usize, _: usize, _: usize, _: usize) usize {
    return refuse(number);
}

pub inline fn syscall5(number: SYS, _: usize, _: usize, _: usize, _: usize, _: usize) usize {
    return refuse(number);
}

pub inline fn syscall6(number: SYS, _: usize, _: usize, _: usize, _: usize, _: usize, _: usize) usize {
    return refuse(number);
}
