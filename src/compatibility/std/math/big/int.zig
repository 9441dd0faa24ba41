pub fn ManagedAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.14
        pub const to = Self.toInt;

        // Zig 0.5 to 0.11
        pub const eq = Self.eql;
        pub const eqZero = Self.eqlZero;
    };
}
