const std = @import("std");

// Zig 0.8 to 0.11
pub const Atomic = std.atomic.Value;
