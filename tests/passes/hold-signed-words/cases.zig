const Mixer = struct {
    state: u64,
    fn next(m: *Mixer) void {
        m.state *%= 31;
    }
};

// applies: a u64 field that a loop updates
pub fn f(n: u8) u64 {
    var m: Mixer = .{ .state = 1 };
    for (0..n) |_| m.next();
    return m.state;
}

// leaves: a struct that JavaScript holds
pub fn f(m: *Mixer, n: u8) void {
    for (0..n) |_| m.next();
}
