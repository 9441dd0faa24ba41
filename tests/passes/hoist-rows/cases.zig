// applies: a row that the loop keeps to
pub fn f(a: *const [4][4]u8, i: u2) u32 {
    var total: u32 = 0;
    for (0..4) |k| total += a[i][k];
    return total;
}

// leaves: a look-up that may fail
pub fn f(a: *const [4][4]u8, i: u8, n: u2) u32 {
    var total: u32 = 0;
    for (0..n) |k| total += a[i][k];
    return total;
}

// leaves: an index that the loop changes
pub fn f(a: *const [4][4]u8) u32 {
    var total: u32 = 0;
    var i: u2 = 0;
    for (0..4) |k| {
        total += a[i][k];
        i +%= 1;
    }
    return total;
}
