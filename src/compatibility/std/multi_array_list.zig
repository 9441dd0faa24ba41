pub fn MultiArrayListAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.13
        pub const popOrNull = Self.pop;

        pub fn pop(self: *Self) @TypeOf(self.pop().?) {
            return self.pop().?;
        }
    };
}
