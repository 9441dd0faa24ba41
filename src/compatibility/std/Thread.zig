const locks = @import("parts/locks.zig");

pub const Condition = locks.Condition;
pub const Futex = locks.Futex;
pub const Mutex = locks.Mutex;
pub const Pool = locks.Pool;
pub const ResetEvent = locks.ResetEvent;
pub const RwLock = locks.RwLock;
pub const Semaphore = locks.Semaphore;
pub const WaitGroup = locks.WaitGroup;
pub const sleep = @import("parts/system.zig").sleep;

// Zig 0.5 to 0.8
pub fn wait(thread: @import("std").Thread) void {
    thread.join();
}
