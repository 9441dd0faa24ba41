// Zig 0.6 to 0.14
pub const Rational = @import("../parts/Rational.zig");
