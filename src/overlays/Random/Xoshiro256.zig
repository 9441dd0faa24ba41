//! The default generator. Its state is read and written once for each draw, and bytes are cut from
//! 32-bit halves, so that few bigints are made.

pub fn next(self: *Xoshiro256) u64 {
    const first = self.s[0];
    const second = self.s[1];
    const third = self.s[2] ^ first;
    const last = self.s[3];
    const fourth = last ^ second;
    self.s[0] = first ^ fourth;
    self.s[1] = second ^ third;
    self.s[2] = third ^ (second << 17);
    self.s[3] = (fourth << 45) | (fourth >> 19);
    const sum = first +% last;
    return ((sum << 23) | (sum >> 41)) +% first;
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
