// Zig 0.10 to 0.11
pub const suggestVectorSize = @import("std").simd.suggestVectorLength;
