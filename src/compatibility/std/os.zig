const std = @import("std");
const posix = @import("posix.zig");

// Zig 0.5 to 0.11
pub const exit = posix.exit;
pub const abort = posix.abort;
pub const getenv = posix.getenv;
pub const getrandom = posix.getrandom;
pub const read = posix.read;
pub const write = posix.write;
pub const isatty = posix.isatty;
pub const nanosleep = posix.nanosleep;
pub const fd_t = std.posix.fd_t;
pub const STDIN_FILENO = 0;
pub const STDOUT_FILENO = 1;
pub const STDERR_FILENO = 2;
pub const ReadError = @import("parts/File.zig").ReadError;
pub const WriteError = @import("parts/File.zig").WriteError;
