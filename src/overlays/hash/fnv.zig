//! The running value stays in a variable, since each store of a `u64` to a field makes a bigint.

const @"members of Fnv1a" = struct {
    pub fn update(self: *Self, input: []const u8) void {
        var running = self.value;
        for (input) |byte| running = (running ^ byte) *% prime;
        self.value = running;
    }
};
