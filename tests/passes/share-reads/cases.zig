// applies: one element read three times
pub fn f(w: []u32, i: usize) void {
    w[0] = w[i] ^ (w[i] >> 3) ^ (w[i] >> 7);
}

// leaves: a call between the reads
fn bump(w: []u32) u32 {
    w[1] += 1;
    return 0;
}
pub fn f(w: []u32, i: usize) void {
    w[0] = w[i] ^ bump(w) ^ (w[i] >> 3) ^ (w[i] >> 7);
}

// leaves: other indexes
pub fn f(w: []u32, i: usize, j: usize) void {
    w[0] = w[i] ^ (w[j] >> 3) ^ (w[i] >> 7);
}
