// applies: unrolled code with constant indexes
pub fn f(start: [2]u32) u32 {
    var v = start;
    inline for (0..24) |i| v[i % 2] +%= v[(i + 1) % 2];
    return v[0];
}

// leaves: one index that is known only at run time
pub fn f(start: [2]u32, k: u1) u32 {
    var v = start;
    inline for (0..24) |i| v[i % 2] +%= v[(i + 1) % 2];
    return v[k];
}

// leaves: a pointer to one element
pub fn f(start: [2]u32) u32 {
    var v = start;
    const p = &v[1];
    inline for (0..24) |i| v[i % 2] +%= v[(i + 1) % 2];
    return p.*;
}
