pub fn DebugAllocatorAdditions(comptime Self: type) type {
    return struct {
        /// Tells whether there were any.
        pub fn detectLeaks(self: *Self) bool {
            return self.detectLeaks() > 0;
        }

        // Zig 0.5 to 0.13
        pub fn setRequestedMemoryLimit(self: *Self, limit: usize) void {
            self.requested_memory_limit = limit;
        }

        // Zig 0.5 to 0.10
        /// Tells whether memory leaked.
        pub fn deinit(self: *Self) bool {
            return self.deinit() == .leak;
        }

        // Zig 0.5 to 0.8
        pub const @"field allocator" = @import("../parts/interface.zig").allocatorOf;
    };
}
