pub fn KindAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.10
        pub const File: Self = .file;
        pub const Directory: Self = .directory;
        pub const SymLink: Self = .sym_link;
        pub const Unknown: Self = .unknown;
    };
}
