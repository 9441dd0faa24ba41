pub inline fn spinLoopHint() void {
    if (@import("threads").are_used) @import("Thread/scheduler.zig").yield();
}
