//! The default generator. Its state is read and written once for each draw, and a draw is cut to
//! the width that is wanted before it is returned, so that few bigints are made.

pub fn random(self: *Xoshiro256) std.Random {
    return .{ .ptr = self, .fillFn = fillErased };
}

/// `Random.int` knows this generator by this function.
pub fn fillErased(erased: *anyopaque, buf: []u8) void {
    fill(@ptrCast(@alignCast(erased)), buf);
}

pub fn next(self: *Xoshiro256) u64 {
    return self.draw(u64);
}

/// The low bits of the next number.
pub fn draw(self: *Xoshiro256, comptime Bits: type) Bits {
    const state = &self.s;
    const first = state[0];
    const second = state[1];
    const third = state[2] ^ first;
    const last = state[3];
    const fourth = last ^ second;
    state[0] = first ^ fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 17);
    state[3] = (fourth << 45) | (fourth >> 19);
    const sum = first +% last;
    return @truncate(((sum << 23) | (sum >> 41)) +% first);
}

pub fn fill(self: *Xoshiro256, buf: []u8) void {
    var at: usize = 0;
    while (at < buf.len) : (at += 8) {
        const drawn = self.next();
        const low: u32 = @truncate(drawn);
        const high: u32 = @truncate(drawn >> 32);
        for (0..@min(buf.len - at, 8)) |index| {
            const half = if (index < 4) low else high;
            buf[at + index] = @truncate(half >> @intCast(8 * (index & 3)));
        }
    }
}
