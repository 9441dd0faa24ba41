const deflating = @import("parts/deflating.zig");

// Zig 0.12 to 0.14
pub const gzip = deflating.Format(.gzip);
pub const zlib = deflating.Format(.zlib);
pub const flate = deflating.Format(.raw);
