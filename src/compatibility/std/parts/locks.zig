//! What threads waited on before `Io`. No thread is ever interrupted, so a lock is only a number.
const std = @import("std");
const io = @import("system.zig").io;

const TimeoutError = error{Timeout};

fn waitWhile(address: *const u32, value: u32) void {
    while (address.* == value) io.futexWaitUncancelable(u32, address, value);
}

fn waitWhileFor(address: *const u32, value: u32, nanoseconds: u64) TimeoutError!void {
    io.futexWaitTimeout(u32, address, value, .{ .duration = .{ .raw = .fromNanoseconds(nanoseconds), .clock = .awake } }) catch {};
    if (address.* == value) return error.Timeout;
}

pub const Futex = struct {
    pub fn wait(address: *const std.atomic.Value(u32), expected: u32) void {
        waitWhile(&address.raw, expected);
    }

    pub fn timedWait(address: *const std.atomic.Value(u32), expected: u32, nanoseconds: u64) TimeoutError!void {
        return waitWhileFor(&address.raw, expected, nanoseconds);
    }

    /// A thread that waits sees the change by itself.
    pub fn wake(_: *const std.atomic.Value(u32), _: u32) void {}
};

pub const Mutex = struct {
    holders: u32 = 0,

    pub fn tryLock(mutex: *Mutex) bool {
        defer mutex.holders = 1;
        return mutex.holders == 0;
    }

    pub fn lock(mutex: *Mutex) void {
        if (mutex.holders == 1) waitWhile(&mutex.holders, 1);
        mutex.holders = 1;
    }

    pub fn unlock(mutex: *Mutex) void {
        mutex.holders = 0;
    }

    pub const Recursive = struct {
        mutex: Mutex = .{},
        owner: std.Thread.Id = 0,
        depth: u32 = 0,

        pub const init: Recursive = .{};

        pub fn tryLock(self: *Recursive) bool {
            if (self.depth > 0 and self.owner != std.Thread.getCurrentId()) return false;
            self.lock();
            return true;
        }

        pub fn lock(self: *Recursive) void {
            if (self.depth == 0 or self.owner != std.Thread.getCurrentId()) self.mutex.lock();
            self.owner = std.Thread.getCurrentId();
            self.depth += 1;
        }

        pub fn unlock(self: *Recursive) void {
            self.depth -= 1;
            if (self.depth == 0) self.mutex.unlock();
        }
    };
};

pub const RwLock = struct {
    writer: Mutex = .{},
    readers: u32 = 0,

    pub fn tryLock(rw_lock: *RwLock) bool {
        return rw_lock.readers == 0 and rw_lock.writer.tryLock();
    }

    pub fn lock(rw_lock: *RwLock) void {
        while (rw_lock.readers > 0) waitWhile(&rw_lock.readers, rw_lock.readers);
        rw_lock.writer.lock();
    }

    pub fn unlock(rw_lock: *RwLock) void {
        rw_lock.writer.unlock();
    }

    pub fn tryLockShared(rw_lock: *RwLock) bool {
        if (rw_lock.writer.holders == 0) rw_lock.readers += 1;
        return rw_lock.writer.holders == 0;
    }

    pub fn lockShared(rw_lock: *RwLock) void {
        while (!rw_lock.tryLockShared()) waitWhile(&rw_lock.writer.holders, 1);
    }

    pub fn unlockShared(rw_lock: *RwLock) void {
        rw_lock.readers -= 1;
    }
};

/// A signal wakes every waiter, which Zig allows: each must check its own condition again.
pub const Condition = struct {
    signals: u32 = 0,

    pub fn wait(condition: *Condition, mutex: *Mutex) void {
        mutex.unlock();
        defer mutex.lock();
        waitWhile(&condition.signals, condition.signals);
    }

    pub fn timedWait(condition: *Condition, mutex: *Mutex, nanoseconds: u64) TimeoutError!void {
        mutex.unlock();
        defer mutex.lock();
        return waitWhileFor(&condition.signals, condition.signals, nanoseconds);
    }

    pub fn signal(condition: *Condition) void {
        condition.signals +%= 1;
    }

    pub const broadcast = signal;
};

pub const ResetEvent = struct {
    state: u32 = 0,

    pub fn isSet(event: *const ResetEvent) bool {
        return @atomicLoad(u32, &event.state, .acquire) == 1;
    }

    pub fn wait(event: *ResetEvent) void {
        waitWhile(&event.state, 0);
    }

    pub fn timedWait(event: *ResetEvent, nanoseconds: u64) TimeoutError!void {
        return waitWhileFor(&event.state, 0, nanoseconds);
    }

    pub fn set(event: *ResetEvent) void {
        event.state = 1;
    }

    pub fn reset(event: *ResetEvent) void {
        event.state = 0;
    }
};

pub const Semaphore = struct {
    permits: usize = 0,
    posts: u32 = 0,

    pub fn wait(semaphore: *Semaphore) void {
        while (semaphore.permits == 0) waitWhile(&semaphore.posts, semaphore.posts);
        semaphore.permits -= 1;
    }

    pub fn timedWait(semaphore: *Semaphore, nanoseconds: u64) TimeoutError!void {
        while (semaphore.permits == 0) try waitWhileFor(&semaphore.posts, semaphore.posts, nanoseconds);
        semaphore.permits -= 1;
    }

    pub fn post(semaphore: *Semaphore) void {
        semaphore.permits += 1;
        semaphore.posts +%= 1;
    }
};

pub const WaitGroup = struct {
    count: u32 = 0,

    pub fn start(group: *WaitGroup) void {
        group.count += 1;
    }

    pub fn startMany(group: *WaitGroup, count: usize) void {
        group.count += @intCast(count);
    }

    pub fn finish(group: *WaitGroup) void {
        group.count -= 1;
    }

    pub fn wait(group: *WaitGroup) void {
        while (group.count > 0) waitWhile(&group.count, group.count);
    }

    pub fn reset(group: *WaitGroup) void {
        group.count = 0;
    }

    pub fn isDone(group: *WaitGroup) bool {
        return @atomicLoad(u32, &group.count, .acquire) == 0;
    }

    pub fn spawnManager(group: *WaitGroup, comptime function: anytype, args: anytype) void {
        const job = struct {
            fn run(own: *WaitGroup, arguments: @TypeOf(args)) void {
                defer own.finish();
                @call(.auto, function, arguments);
            }
        };
        group.start();
        (std.Thread.spawn(.{}, job.run, .{ group, args }) catch unreachable).detach();
    }
};

/// Each job is a thread of its own, since a worker that waited for jobs could never be left.
pub const Pool = struct {
    allocator: std.mem.Allocator,
    jobs: WaitGroup,

    pub const Options = struct {
        allocator: std.mem.Allocator,
        n_jobs: ?usize = null,
        track_ids: bool = false,
        stack_size: usize = std.Thread.SpawnConfig.default_stack_size,
    };

    pub fn init(pool: *Pool, options: Options) (std.mem.Allocator.Error || std.Thread.SpawnError)!void {
        pool.* = .{ .allocator = options.allocator, .jobs = .{} };
    }

    pub fn deinit(pool: *Pool) void {
        pool.jobs.wait();
    }

    pub fn spawn(pool: *Pool, comptime function: anytype, args: anytype) std.mem.Allocator.Error!void {
        pool.jobs.spawnManager(function, args);
    }

    pub fn spawnWg(pool: *Pool, group: *WaitGroup, comptime function: anytype, args: anytype) void {
        const job = struct {
            fn run(own: *WaitGroup, arguments: @TypeOf(args)) void {
                defer own.finish();
                @call(.auto, function, arguments);
            }
        };
        group.start();
        pool.jobs.spawnManager(job.run, .{ group, args });
    }

    pub fn spawnWgId(pool: *Pool, group: *WaitGroup, comptime function: anytype, args: anytype) void {
        pool.spawnWg(group, function, .{@as(usize, 0)} ++ args);
    }

    pub fn getIdCount(_: *Pool) usize {
        return 1;
    }

    pub fn waitAndWork(_: *Pool, group: *WaitGroup) void {
        group.wait();
    }
};
