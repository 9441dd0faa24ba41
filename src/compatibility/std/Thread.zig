pub const Mutex = @import("parts/system.zig").Mutex;
pub const RwLock = @import("parts/system.zig").RwLock;
pub const sleep = @import("parts/system.zig").sleep;
pub const Pool = @compileError("threads are not supported: JavaScript runs Zig code on one thread");
