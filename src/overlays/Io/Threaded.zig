//! Replaces the whole file.
//! `Io` on one thread, over the prelude's host.
const Threaded = @This();
const std = @import("../std.zig");
const Io = std.Io;
const directories = @import("Threaded/directories.zig");
const files = @import("Threaded/files.zig");
const maps = @import("Threaded/maps.zig");
const tasks = @import("Threaded/tasks.zig");
const original = @import("original Io/Threaded.zig");

extern "zig2ts" fn clockNow(clock: u8) i96;
extern "zig2ts" fn fillRandom(into: []u8) void;
extern "zig2ts" fn flushBeforePrinting(flush: *const fn () void) void;

allocator: std.mem.Allocator,
stack_size: usize = std.Thread.SpawnConfig.default_stack_size,
async_limit: Io.Limit = .nothing,
concurrent_limit: Io.Limit = .unlimited,
environ: struct { process_environ: std.process.Environ = .empty } = .{},

// What does not depend on the instance is std's own.
pub const Csprng = original.Csprng;
pub const Environ = original.Environ;
pub const NullFile = original.NullFile;
pub const RandomFile = original.RandomFile;
pub const PipeFile = original.PipeFile;
pub const Pid = original.Pid;
pub const UseSendfile = original.UseSendfile;
pub const UseCopyFileRange = original.UseCopyFileRange;
pub const UseFcopyfile = original.UseFcopyfile;
pub const UseFchmodat2 = original.UseFchmodat2;
pub const max_iovecs_len = original.max_iovecs_len;
pub const splat_buffer_size = original.splat_buffer_size;
pub const default_PATH = original.default_PATH;
pub const socket_flags_unsupported = original.socket_flags_unsupported;
pub const PosixAddress = original.PosixAddress;
pub const posixAddressFamily = original.posixAddressFamily;
pub const addressFromPosix = original.addressFromPosix;
pub const addressToPosix = original.addressToPosix;
pub const posixSocketModeProtocol = original.posixSocketModeProtocol;
pub const recoverableOsBugDetected = original.recoverableOsBugDetected;
pub const clockToPosix = original.clockToPosix;
pub const linux_statx_request = original.linux_statx_request;
pub const linux_statx_check = original.linux_statx_check;
pub const statFromLinux = original.statFromLinux;
pub const statxKind = original.statxKind;
pub const statFromPosix = original.statFromPosix;
pub const timestampFromPosix = original.timestampFromPosix;
pub const nanosecondsFromPosix = original.nanosecondsFromPosix;
pub const setTimestampToPosix = original.setTimestampToPosix;
pub const pathToPosix = original.pathToPosix;
pub const statusToTerm = original.statusToTerm;
pub const posixExecvPath = original.posixExecvPath;
pub const fallbackSeed = original.fallbackSeed;
pub const PipeError = original.PipeError;
pub const pipe2 = original.pipe2;
pub const DupError = original.DupError;
pub const dup2 = original.dup2;
pub const FchdirError = original.FchdirError;
pub const ChdirError = original.ChdirError;
pub const apc_align = original.apc_align;
pub const GetFinalPathNameByHandleFormat = original.GetFinalPathNameByHandleFormat;
pub const GetFinalPathNameByHandleError = original.GetFinalPathNameByHandleError;
pub const QueryObjectNameError = original.QueryObjectNameError;
pub const Wtf8ToPrefixedFileWError = original.Wtf8ToPrefixedFileWError;
pub const WindowsPathSpace = original.WindowsPathSpace;
pub const CreatePipeOptions = original.CreatePipeOptions;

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

pub fn init(gpa: std.mem.Allocator, options: InitOptions) Threaded {
    return .{ .allocator = gpa, .environ = .{ .process_environ = options.environ } };
}

pub fn deinit(_: *Threaded) void {}

pub fn setAsyncLimit(_: *Threaded, _: Io.Limit) void {}

pub fn io(_: *Threaded) Io {
    return .{ .userdata = null, .vtable = &vtable };
}

pub fn mutexLock(mutex: *Io.Mutex) void {
    mutex.lockUncancelable(global_instance.io());
}

pub fn mutexUnlock(mutex: *Io.Mutex) void {
    mutex.unlock(global_instance.io());
}

pub fn environString(threaded: *Threaded, comptime name: []const u8) ?[:0]const u8 {
    return threaded.environ.process_environ.getPosix(name);
}

pub fn closeFd(handle: std.posix.fd_t) void {
    files.close(null, &.{.{ .handle = handle, .flags = .{ .nonblocking = false } }});
}

pub fn fchdir(handle: std.posix.fd_t) FchdirError!void {
    directories.setCurrentDir(null, .{ .handle = handle }) catch |err| return narrowed(FchdirError, err);
}

pub fn chdir(path: []const u8) ChdirError!void {
    directories.setCurrentPath(null, path) catch |err| return narrowed(ChdirError, err);
}

fn narrowed(comptime Set: type, err: anyerror) Set {
    inline for (@typeInfo(Set).error_set.?) |member| if (err == @field(Set, member.name)) return @field(Set, member.name);
    return error.Unexpected;
}

pub fn errnoBug(_: std.posix.E) Io.UnexpectedError {
    return error.Unexpected;
}

const Functions = Io.VTable;

/// The functions that take no arguments here ignore the ones that they are called with.
const vtable: Functions = .{
    .crashHandler = @ptrCast(&doNothing),
    .async = tasks.async,
    .concurrent = @ptrCast(&noConcurrency),
    .await = tasks.await,
    .cancel = tasks.cancel,
    .groupAsync = tasks.groupAsync,
    .groupConcurrent = tasks.groupConcurrent,
    .groupAwait = tasks.groupAwait,
    .groupCancel = tasks.groupCancel,
    .recancel = tasks.recancel,
    .swapCancelProtection = tasks.swapCancelProtection,
    .checkCancel = tasks.checkCancel,
    .futexWait = tasks.futexWait,
    .futexWaitUncancelable = tasks.futexWaitUncancelable,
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
    .fileMemoryMapCreate = maps.create,
    .fileMemoryMapDestroy = maps.destroy,
    .fileMemoryMapSetLength = maps.setLength,
    .fileMemoryMapRead = maps.read,
    .fileMemoryMapWrite = maps.write,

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
    .sleep = tasks.sleep,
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

fn noOwners() noreturn {
    @panic("changing a file's owner is not supported");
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

fn operate(_: ?*anyopaque, operation: Io.Operation) Io.Cancelable!Io.Operation.Result {
    return switch (operation) {
        .file_read_streaming => |read| .{ .file_read_streaming = files.readStreaming(read) },
        .file_write_streaming => |write| .{ .file_write_streaming = files.writeStreaming(write) },
        .device_io_control => @panic("device control is not supported"),
        else => noSockets(),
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

fn random(_: ?*anyopaque, buffer: []u8) void {
    fillRandom(buffer);
}

fn randomSecure(_: ?*anyopaque, buffer: []u8) Io.RandomSecureError!void {
    fillRandom(buffer);
}
