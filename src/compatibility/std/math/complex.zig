pub fn ComplexAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.8
        pub const new = Self.init;
    };
}
