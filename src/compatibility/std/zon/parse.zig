const std = @import("std");

// Zig 0.15
pub const fromSlice = std.zon.parse.fromSliceAlloc;
