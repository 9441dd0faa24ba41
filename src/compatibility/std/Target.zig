// Zig 0.5 to 0.8
pub const current = @import("builtin").target;
