pub fn AllocatingAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.15
        /// Its name in development builds.
        pub const getWritten = Self.written;
    };
}
