// applies: a constant table that is indexed
pub fn f(i: usize) u8 {
    const table = [_]u8{ 3, 1, 4 };
    return table[i];
}

// leaves: a table that is changed
pub fn f(i: usize) u8 {
    var table = [_]u8{ 3, 1, 4 };
    table[i] += 1;
    return table[0];
}
