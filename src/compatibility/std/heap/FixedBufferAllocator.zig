// Zig 0.5 to 0.8
pub const @"field allocator" = @import("../parts/interface.zig").allocatorOf;
