// applies: long unrolled code
pub fn f(v: *[4]u32) void {
    inline for (0..24) |i| v[i % 4] = v[(i + 1) % 4] ^ v[(i + 2) % 4];
}

// leaves: short unrolled code
pub fn f(v: *[4]u32) void {
    inline for (0..4) |i| v[i] = v[(i + 1) % 4] ^ v[(i + 2) % 4];
}
