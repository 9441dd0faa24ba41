//! The tasks and the waiting of `Io`. `async` runs its function at once, and `concurrent` starts a thread.
const std = @import("../../std.zig");
const scheduler = @import("../../Thread/scheduler.zig");
const Io = std.Io;
const Alignment = std.mem.Alignment;

extern "zig2ts" fn clockNow(clock: u8) i96;
extern "zig2ts" fn sleepFor(nanoseconds: i96) void;

const Pending = struct {
    task: *scheduler.Task,
    deliver: *const fn (*scheduler.Task, *anyopaque) void,
};

pub fn start(function: anytype, args: anytype) *Io.AnyFuture {
    const Result = @typeInfo(@TypeOf(function)).@"fn".return_type.?;
    const typed = struct {
        const Call = scheduler.Call(@TypeOf(args), Result, call);

        fn call(arguments: @TypeOf(args)) Result {
            return @call(.auto, function, arguments);
        }

        fn deliver(task: *scheduler.Task, into: *anyopaque) void {
            const result: *Result = @ptrCast(@alignCast(into));
            result.* = Call.of(task).result;
        }
    };
    const pending = std.heap.smp_allocator.create(Pending) catch @panic("out of memory");
    pending.* = .{ .task = typed.Call.start(args, null), .deliver = typed.deliver };
    return @ptrCast(pending);
}

pub fn async(_: ?*anyopaque, result: []u8, _: Alignment, context: []const u8, _: Alignment, run: *const fn (*const anyopaque, *anyopaque) void) ?*Io.AnyFuture {
    run(context.ptr, result.ptr);
    return null;
}

pub fn await(_: ?*anyopaque, future: *Io.AnyFuture, result: []u8, _: Alignment) void {
    if (!scheduler.is_used) unreachable;
    const pending: *Pending = @ptrCast(@alignCast(future));
    scheduler.waitFor(.{ .task = pending.task });
    pending.deliver(pending.task, result.ptr);
}

pub fn cancel(_: ?*anyopaque, future: *Io.AnyFuture, result: []u8, alignment: Alignment) void {
    if (!scheduler.is_used) unreachable;
    const pending: *Pending = @ptrCast(@alignCast(future));
    pending.task.is_canceled = true;
    await(null, future, result, alignment);
}

pub fn groupAsync(_: ?*anyopaque, _: *Io.Group, context: []const u8, _: Alignment, run: *const fn (*const anyopaque) void) void {
    run(context.ptr);
}

const Member = struct {
    context: *const anyopaque,
    run: *const fn (*const anyopaque) void,

    fn call(member: Member) void {
        member.run(member.context);
    }
};

/// The context is the caller's local, which lives here for as long as anything points at it.
pub fn groupConcurrent(_: ?*anyopaque, group: *Io.Group, context: []const u8, _: Alignment, run: *const fn (*const anyopaque) void) Io.ConcurrentError!void {
    if (!scheduler.is_used) return error.ConcurrencyUnavailable;
    _ = scheduler.Call(Member, void, Member.call).start(.{ .context = context.ptr, .run = run }, group);
}

pub fn groupAwait(_: ?*anyopaque, group: *Io.Group, _: *anyopaque) Io.Cancelable!void {
    if (!scheduler.is_used) unreachable;
    scheduler.checkCancel() catch |err| {
        scheduler.cancelGroup(group);
        scheduler.waitFor(.{ .group = group });
        return err;
    };
    scheduler.waitFor(.{ .group = group });
}

pub fn groupCancel(_: ?*anyopaque, group: *Io.Group, _: *anyopaque) void {
    if (!scheduler.is_used) unreachable;
    scheduler.cancelGroup(group);
    scheduler.waitFor(.{ .group = group });
}

pub fn recancel(_: ?*anyopaque) void {
    if (!scheduler.is_used) unreachable;
    scheduler.current.is_canceled = true;
}

var only_protection: Io.CancelProtection = .unblocked;

pub fn swapCancelProtection(_: ?*anyopaque, protection: Io.CancelProtection) Io.CancelProtection {
    const held = if (scheduler.is_used) &scheduler.current.protection else &only_protection;
    const previous = held.*;
    held.* = protection;
    return previous;
}

pub fn checkCancel(_: ?*anyopaque) Io.Cancelable!void {
    if (scheduler.is_used) return scheduler.checkCancel();
}

pub fn futexWait(_: ?*anyopaque, address: *const u32, expected: u32, timeout: Io.Timeout) Io.Cancelable!void {
    try checkCancel(null);
    if (address.* != expected) return;
    if (!scheduler.is_used) return sleep(null, timeout);
    scheduler.waitFor(.{ .futex = .{ .address = address, .expected = expected }, .deadline = deadlineOf(timeout) });
}

pub fn futexWaitUncancelable(_: ?*anyopaque, address: *const u32, expected: u32) void {
    if (address.* != expected) return;
    if (!scheduler.is_used) deadlock();
    scheduler.waitFor(.{ .futex = .{ .address = address, .expected = expected } });
}

pub fn sleep(_: ?*anyopaque, timeout: Io.Timeout) Io.Cancelable!void {
    if (!scheduler.is_used) return sleepFor(durationOf(timeout) orelse deadlock());
    try scheduler.checkCancel();
    scheduler.waitFor(.{ .deadline = deadlineOf(timeout) });
}

fn durationOf(timeout: Io.Timeout) ?i96 {
    return switch (timeout) {
        .none => null,
        .duration => |duration| duration.raw.nanoseconds,
        .deadline => |deadline| deadline.raw.nanoseconds - clockNow(@intFromEnum(deadline.clock)),
    };
}

fn deadlineOf(timeout: Io.Timeout) ?i96 {
    return scheduler.now() +| (durationOf(timeout) orelse return null);
}

fn deadlock() noreturn {
    @panic("deadlock: waiting for another thread, and there is none");
}
