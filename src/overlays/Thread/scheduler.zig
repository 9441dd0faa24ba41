//! Threads on one stack. A thread runs when another would wait, on top of the one that waits, so
//! that one cannot go on until it has ended. A program that needs it to gets a panic.
const std = @import("../std.zig");
const Io = std.Io;

extern "zig2ts" fn clockNow(clock: u8) i96;
extern "zig2ts" fn sleepFor(nanoseconds: i96) void;

/// Whether the program starts any thread.
pub const is_used = @import("threads").are_used;

/// How long a thread may go on sleeping or polling while one under it could run.
const patience = 3 * std.time.ns_per_s;
/// After so many pauses, a thread that is not the first lets those run that it did not start.
const pauses_before_sharing = 20;
const loads_per_pause = 10_000;

pub const Task = struct {
    run: *const fn (*Task) void,
    id: u32 = 0,
    is_done: bool = false,
    is_canceled: bool = false,
    protection: Io.CancelProtection = .unblocked,
    group: ?*Io.Group = null,
    starter: ?*Task = null,
    /// The next that has not begun, or for a running thread, the one under it.
    next: ?*Task = null,
    /// What it waits for, while another runs on top of it.
    wait: Wait = .{},
    pauses: u32 = 0,
    /// When it first kept a thread under it from going on.
    blocking_since: ?i96 = null,
};

/// It is over when any of these is so.
pub const Wait = struct {
    task: ?*const Task = null,
    group: ?*const Io.Group = null,
    futex: ?struct { address: *const u32, expected: u32 } = null,
    deadline: ?i96 = null,

    fn isOver(wait: *const Wait) bool {
        if (wait.task) |task| return task.is_done;
        if (wait.group) |group| return group.state == 0;
        if (wait.futex) |futex| if (futex.address.* != futex.expected) return true;
        return now() >= (wait.deadline orelse return false);
    }
};

var first_thread: Task = .{ .run = undefined };
pub var current: *Task = &first_thread;
var waiting: ?*Task = null;
var last_waiting: ?*Task = null;
var started: u32 = 0;
var loads: u32 = 0;

pub fn now() i96 {
    return clockNow(@intFromEnum(Io.Clock.awake));
}

/// A test that has panicked leaves its threads behind.
pub fn reset() void {
    while (current.next) |under| : (current = under) current.is_done = true;
    first_thread = .{ .run = undefined };
    waiting = null;
    last_waiting = null;
}

/// Called by whatever starts a thread.
pub fn require() void {
    _ = @import("more threads");
}

pub fn enqueue(task: *Task) void {
    started += 1;
    task.id = started;
    task.starter = current;
    if (task.group) |group| {
        group.state += 1;
        group.token.raw = task;
    }
    if (last_waiting) |last| last.next = task else waiting = task;
    last_waiting = task;
}

/// A call that is put off. `Result` is what `call` makes of the function's own result.
pub fn Call(comptime Arguments: type, comptime Result: type, comptime call: fn (Arguments) Result) type {
    return struct {
        task: Task = .{ .run = run },
        arguments: Arguments,
        result: Result = undefined,

        pub fn start(arguments: Arguments, group: ?*Io.Group) *Task {
            const self = std.heap.smp_allocator.create(@This()) catch @panic("out of memory");
            self.* = .{ .arguments = arguments };
            self.task.group = group;
            enqueue(&self.task);
            return &self.task;
        }

        pub fn of(task: *Task) *@This() {
            return @alignCast(@fieldParentPtr("task", task));
        }

        fn run(task: *Task) void {
            of(task).result = call(of(task).arguments);
        }
    };
}

/// Takes the first thread that has not begun and that the wait is for; or else, if allowed, any.
fn take(wait: Wait, takes_any: bool) ?*Task {
    for ([_]bool{ false, true }) |is_any| {
        if (is_any and !takes_any) break;
        var previous: ?*Task = null;
        var next = waiting;
        while (next) |task| : ({
            previous = task;
            next = task.next;
        }) {
            const is_wanted = if (wait.task) |wanted| task == wanted else if (wait.group) |group| task.group == group else task.starter == current;
            if (!is_any and !is_wanted) continue;
            if (previous) |before| before.next = task.next else waiting = task.next;
            if (task.next == null) last_waiting = previous;
            return task;
        }
    }
    return null;
}

fn runOnTop(task: *Task) void {
    task.next = current;
    current = task;
    task.run(task);
    current = task.next.?;
    task.is_done = true;
    if (task.group) |group| {
        group.state -= 1;
        if (group.state == 0) group.token.raw = null;
    }
}

/// Whether a thread under this one could go on: now, or if `counts_later`, once its time is up.
fn holdsUpAnother(counts_later: bool) bool {
    var under = current.next;
    while (under) |task| : (under = task.next) {
        if (task.wait.isOver() or (counts_later and task.wait.deadline != null)) return true;
    }
    return false;
}

fn failToInterleave() noreturn {
    @panic("this program needs its threads to take turns, and here a thread runs to its end once it has begun");
}

pub fn waitFor(wait: Wait) void {
    const self = current;
    const is_pause = wait.deadline != null and wait.futex == null;
    if (is_pause) self.pauses +|= 1;
    // One that sleeps may hold a lock that the others want, so it is first given the chance to end.
    const takes_any = !is_pause or self == &first_thread or self.pauses > pauses_before_sharing;
    self.wait = wait;
    while (is_pause or !wait.isOver()) runOnTop(take(wait, takes_any) orelse break);
    if (!is_pause and wait.isOver()) return;

    const is_blocking = holdsUpAnother(wait.deadline == null);
    const deadline = wait.deadline orelse if (is_blocking) failToInterleave() else @panic("deadlock: every thread waits for another");
    if (is_blocking) {
        const since = self.blocking_since orelse now();
        self.blocking_since = since;
        if (deadline - since > patience) failToInterleave();
    }
    sleepFor(deadline - now());
}

pub fn yield() void {
    if (is_used) waitFor(.{ .deadline = now() });
}

pub fn checkCancel() Io.Cancelable!void {
    if (!current.is_canceled or current.protection == .blocked) return;
    current.is_canceled = false;
    return error.Canceled;
}

pub fn cancelGroup(group: *Io.Group) void {
    var next = waiting;
    while (next) |task| : (next = task.next) {
        if (task.group == group) task.is_canceled = true;
    }
}

/// The checker puts this around the pointer of each `@atomicLoad`.
pub fn poll(pointer: anytype) @TypeOf(pointer) {
    loads += 1;
    if (loads == loads_per_pause) {
        loads = 0;
        if (waiting != null or current != &first_thread) yield();
    }
    return pointer;
}

fn Copy(comptime Pointer: type) type {
    return struct {
        of: Pointer,
        owner: *Task,
        value: @typeInfo(Pointer).pointer.child,
        under: ?*@This(),

        var top: ?*@This() = null;
    };
}

/// The checker puts this around each use of a `threadlocal` variable, which keeps its first value.
pub fn ownCopy(variable: anytype) *@TypeOf(variable.*) {
    const Own = Copy(@TypeOf(variable));
    while (Own.top != null and Own.top.?.owner.is_done) Own.top = Own.top.?.under;
    var next = Own.top;
    while (next) |copy| : (next = copy.under) if (copy.owner == current and copy.of == variable) return &copy.value;
    const copy = std.heap.smp_allocator.create(Own) catch @panic("out of memory");
    copy.* = .{ .of = variable, .owner = current, .value = variable.*, .under = Own.top };
    Own.top = copy;
    return &copy.value;
}
