// Zig 0.5 to 0.8
pub const @"field random" = @import("../parts/interface.zig").randomOf;
