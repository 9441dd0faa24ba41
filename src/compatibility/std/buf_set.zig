pub fn BufSetAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.7
        pub const put = Self.insert;
        pub const exists = Self.contains;
        pub const delete = Self.remove;
    };
}
