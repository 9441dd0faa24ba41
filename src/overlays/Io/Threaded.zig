//! Replaces the whole file.
//! `Io` on one thread, over the prelude's host. A task runs to its end when it is started.
const Threaded = @This();
const std = @import("../std.zig");
const Io = std.Io;
const Alignment = std.mem.Alignment;
const directories = @import("Threaded/directories.zig");
const files = @import("Threaded/files.zig");

extern "zig2ts" fn clockNow(clock: u8) i96;
extern "zig2ts" fn sleepFor(nanoseconds: i96) void;
extern "zig2ts" fn fillRandom(into: []u8) void;
extern "zig2ts" fn flushBeforePrinting(flush: *const fn () void) void;

allocator: std.mem.Allocator,

pub const Argv0 = struct {
    pub const empty: Argv0 = .{};

    pub fn init(_: std.process.Args) Argv0 {
        return .empty;
    }
};

/// Accepted for the sake of callers; none of these has a meaning on one thread.
pub const InitOptions = struct {
    stack_size: usize = 0,
    async_limit: ?Io.Limit = null,
    concurrent_limit: Io.Limit = .unlimited,
    argv0: Argv0 = .empty,
    environ: std.process.Environ = .empty,
    disable_memory_mapping: bool = false,
};

pub const init_single_threaded: Threaded = .{ .allocator = .failing };
var global_instance = init_single_threaded;
pub const global_single_threaded: *Threaded = &global_instance;

pub fn init(gpa: std.mem.Allocator, _: InitOptions) Threaded {
    return .{ .allocator = gpa };
}

pub fn deinit(_: *Threaded) void {}

pub fn setAsyncLimit(_: *Threaded, _: Io.Limit) void {}

pub fn io(_: *Threaded) Io {
    return .{ .userdata = null, .vtable = &vtable };
}

pub fn mutexLock(mutex: *Io.Mutex) void {
    if (!mutex.tryLock()) deadlock();
}

pub fn mutexUnlock(mutex: *Io.Mutex) void {
    mutex.unlock(global_instance.io());
}

pub fn errnoBug(_: std.posix.E) Io.UnexpectedError {
    return error.Unexpected;
}

/// The functions that take no arguments here ignore the ones that they are called with.
const vtable: Io.VTable = .{
    .crashHandler = @ptrCast(&doNothing),
    .async = async,
    .concurrent = @ptrCast(&noConcurrency),
    .await = @ptrCast(&noPendingTask),
    .cancel = @ptrCast(&noPendingTask),
    .groupAsync = groupAsync,
    .groupConcurrent = @ptrCast(&noConcurrency),
    .groupAwait = @ptrCast(&noPendingTask),
    .groupCancel = @ptrCast(&noPendingTask),
    .recancel = @ptrCast(&noPendingTask),
    .swapCancelProtection = swapCancelProtection,
    .checkCancel = checkCancel,
    .futexWait = futexWait,
    .futexWaitUncancelable = futexWaitUncancelable,
    .futexWake = @ptrCast(&doNothing),
    .operate = operate,
    .batchAwaitAsync = batchAwait,
    .batchAwaitConcurrent = @ptrCast(&noConcurrency),
    .batchCancel = @ptrCast(&doNothing),

    .dirCreateDir = directories.createDir,
    .dirCreateDirPath = directories.createDirPath,
    .dirCreateDirPathOpen = directories.createDirPathOpen,
    .dirOpenDir = directories.openDir,
    .dirStat = directories.stat,
    .dirStatFile = directories.statFile,
    .dirAccess = directories.access,
    .dirCreateFile = directories.createFile,
    .dirCreateFileAtomic = directories.createFileAtomic,
    .dirOpenFile = directories.openFile,
    .dirClose = directories.close,
    .dirRead = directories.read,
    .dirRealPath = directories.realPath,
    .dirRealPathFile = directories.realPathFile,
    .dirDeleteFile = directories.deleteFile,
    .dirDeleteDir = directories.deleteDir,
    .dirRename = directories.rename,
    .dirRenamePreserve = directories.renamePreserve,
    .dirSymLink = directories.symLink,
    .dirReadLink = directories.readLink,
    .dirSetOwner = @ptrCast(&noOwners),
    .dirSetFileOwner = @ptrCast(&noOwners),
    .dirSetPermissions = directories.setPermissions,
    .dirSetFilePermissions = directories.setFilePermissions,
    .dirSetTimestamps = directories.setTimestamps,
    .dirHardLink = directories.hardLink,

    .fileStat = files.stat,
    .fileLength = files.length,
    .fileClose = files.close,
    .fileWritePositional = files.writePositional,
    .fileWriteFileStreaming = files.sendStreaming,
    .fileWriteFilePositional = files.sendPositional,
    .fileReadPositional = files.readPositional,
    .fileSeekBy = files.seekBy,
    .fileSeekTo = files.seekTo,
    .fileSync = files.sync,
    .fileIsTty = files.isTty,
    .fileEnableAnsiEscapeCodes = files.enableAnsiEscapeCodes,
    .fileSupportsAnsiEscapeCodes = files.isTty,
    .fileSetLength = files.setLength,
    .fileSetOwner = @ptrCast(&noOwners),
    .fileSetPermissions = files.setPermissions,
    .fileSetTimestamps = files.setTimestamps,
    .fileLock = @ptrCast(&noLocks),
    .fileTryLock = @ptrCast(&noLocks),
    .fileUnlock = @ptrCast(&doNothing),
    .fileDowngradeLock = @ptrCast(&doNothing),
    .fileRealPath = files.realPath,
    .fileHardLink = files.hardLink,
    .fileMemoryMapCreate = @ptrCast(&noMemoryMaps),
    .fileMemoryMapDestroy = @ptrCast(&noMemoryMaps),
    .fileMemoryMapSetLength = @ptrCast(&noMemoryMaps),
    .fileMemoryMapRead = @ptrCast(&noMemoryMaps),
    .fileMemoryMapWrite = @ptrCast(&noMemoryMaps),

    .processExecutableOpen = @ptrCast(&noExecutable),
    .processExecutablePath = @ptrCast(&noExecutable),
    .lockStderr = lockStderr,
    .tryLockStderr = tryLockStderr,
    .unlockStderr = unlockStderr,
    .processCurrentPath = directories.currentPath,
    .processSetCurrentDir = directories.setCurrentDir,
    .processSetCurrentPath = directories.setCurrentPath,
    .processReplace = @ptrCast(&noChildProcesses),
    .processReplacePath = @ptrCast(&noChildProcesses),
    .processSpawn = @ptrCast(&noSpawning),
    .processSpawnPath = @ptrCast(&noSpawning),
    .childWait = @ptrCast(&noChildProcesses),
    .childKill = @ptrCast(&noChildProcesses),
    .progressParentFile = @ptrCast(&noParentProgress),

    .now = now,
    .clockResolution = clockResolution,
    .sleep = sleep,
    .random = random,
    .randomSecure = randomSecure,

    .netListenIp = @ptrCast(&noSockets),
    .netAccept = @ptrCast(&noSockets),
    .netBindIp = @ptrCast(&noSockets),
    .netConnectIp = @ptrCast(&noSockets),
    .netListenUnix = @ptrCast(&noSockets),
    .netConnectUnix = @ptrCast(&noSockets),
    .netSocketCreatePair = @ptrCast(&noSockets),
    .netSend = @ptrCast(&noSockets),
    .netRead = @ptrCast(&noSockets),
    .netWrite = @ptrCast(&noSockets),
    .netWriteFile = @ptrCast(&noSockets),
    .netClose = @ptrCast(&noSockets),
    .netShutdown = @ptrCast(&noSockets),
    .netInterfaceNameResolve = @ptrCast(&noSockets),
    .netInterfaceName = @ptrCast(&noSockets),
    .netLookup = @ptrCast(&noSockets),
};

fn doNothing() void {}

fn noConcurrency() error{ConcurrencyUnavailable} {
    return error.ConcurrencyUnavailable;
}

fn noLocks() error{FileLocksUnsupported} {
    return error.FileLocksUnsupported;
}

fn noParentProgress() error{EnvironmentVariableMissing} {
    return error.EnvironmentVariableMissing;
}

fn noPendingTask() noreturn {
    @panic("no task is pending: each one ends before `async` returns");
}

fn noOwners() noreturn {
    @panic("changing a file's owner is not supported");
}

fn noMemoryMaps() noreturn {
    @panic("memory-mapped files are not supported");
}

fn noExecutable() noreturn {
    @panic("a program that runs as JavaScript has no executable file");
}

/// Set for build scripts, which expect that a program such as git may not be installed.
pub var @"has no programs" = false;

fn noSpawning() error{FileNotFound} {
    if (@"has no programs") return error.FileNotFound;
    noChildProcesses();
}

fn noChildProcesses() noreturn {
    @panic("child processes are not supported");
}

fn noSockets() noreturn {
    @panic("sockets are not supported");
}

fn deadlock() noreturn {
    @panic("deadlock: waiting for another thread, and threads are not supported");
}

fn async(
    _: ?*anyopaque,
    result: []u8,
    _: Alignment,
    context: []const u8,
    _: Alignment,
    start: *const fn (*const anyopaque, *anyopaque) void,
) ?*Io.AnyFuture {
    start(context.ptr, result.ptr);
    return null;
}

fn groupAsync(_: ?*anyopaque, _: *Io.Group, context: []const u8, _: Alignment, start: *const fn (*const anyopaque) void) void {
    start(context.ptr);
}

var cancel_protection: Io.CancelProtection = .unblocked;

fn swapCancelProtection(_: ?*anyopaque, protection: Io.CancelProtection) Io.CancelProtection {
    const previous = cancel_protection;
    cancel_protection = protection;
    return previous;
}

fn checkCancel(_: ?*anyopaque) Io.Cancelable!void {}

fn futexWait(_: ?*anyopaque, address: *const u32, expected: u32, timeout: Io.Timeout) Io.Cancelable!void {
    if (address.* == expected) try sleep(null, timeout);
}

fn futexWaitUncancelable(_: ?*anyopaque, address: *const u32, expected: u32) void {
    if (address.* == expected) deadlock();
}

fn operate(_: ?*anyopaque, operation: Io.Operation) Io.Cancelable!Io.Operation.Result {
    return switch (operation) {
        .file_read_streaming => |read| .{ .file_read_streaming = files.readStreaming(read) },
        .file_write_streaming => |write| .{ .file_write_streaming = files.writeStreaming(write) },
        .device_io_control => @panic("device control is not supported"),
        .net_receive => noSockets(),
    };
}

/// Performs the oldest submitted operation.
fn batchAwait(_: ?*anyopaque, batch: *Io.Batch) Io.Cancelable!void {
    const index = batch.submitted.head;
    if (index == .none) return;
    const submission = batch.storage[index.toIndex()].submission;
    const result = try operate(null, submission.operation);
    batch.submitted.head = submission.node.next;
    if (submission.node.next == .none) batch.submitted.tail = .none;
    batch.storage[index.toIndex()] = .{ .completion = .{ .node = .{ .next = .none }, .result = result } };
    if (batch.completed.tail == .none) {
        batch.completed.head = index;
    } else {
        batch.storage[batch.completed.tail.toIndex()].completion.node.next = index;
    }
    batch.completed.tail = index;
}

var stderr_writer: ?Io.File.Writer = null;

fn flushStderr() void {
    const writer = &stderr_writer.?.interface;
    writer.flush() catch {};
    writer.end = 0;
}

fn lockStderr(_: ?*anyopaque, mode: ?Io.Terminal.Mode) Io.Cancelable!Io.LockedStderr {
    if (stderr_writer == null) {
        stderr_writer = .initStreaming(.stderr(), global_instance.io(), &.{});
        flushBeforePrinting(flushStderr);
    }
    return .{ .file_writer = &stderr_writer.?, .terminal_mode = mode orelse std.log.defaultTerminalMode() };
}

fn tryLockStderr(_: ?*anyopaque, mode: ?Io.Terminal.Mode) Io.Cancelable!?Io.LockedStderr {
    return try lockStderr(null, mode);
}

fn unlockStderr(_: ?*anyopaque) void {
    flushStderr();
    stderr_writer.?.interface.buffer = &.{};
}

fn now(_: ?*anyopaque, clock: Io.Clock) Io.Timestamp {
    return .{ .nanoseconds = clockNow(@intFromEnum(clock)) };
}

fn clockResolution(_: ?*anyopaque, _: Io.Clock) Io.Clock.ResolutionError!Io.Duration {
    return .{ .nanoseconds = std.time.ns_per_us };
}

fn sleep(_: ?*anyopaque, timeout: Io.Timeout) Io.Cancelable!void {
    sleepFor(switch (timeout) {
        .none => deadlock(),
        .duration => |duration| duration.raw.nanoseconds,
        .deadline => |deadline| deadline.raw.nanoseconds - clockNow(@intFromEnum(deadline.clock)),
    });
}

fn random(_: ?*anyopaque, buffer: []u8) void {
    fillRandom(buffer);
}

fn randomSecure(_: ?*anyopaque, buffer: []u8) Io.RandomSecureError!void {
    fillRandom(buffer);
}
