pub fn f(n: u8) u32 {
    var total: u32 = 0;
    for (0..n) |i| total += step(i);
    return total;
}

// applies: an array that stays in a hot function
fn step(i: usize) u8 {
    var seen: [8]u8 = @splat(0);
    seen[i % 8] = 1;
    return seen[0];
}

// leaves: a function that calls itself
fn step(i: usize) u8 {
    var seen: [8]u8 = @splat(0);
    seen[i % 8] = 1;
    return if (i > 0) step(i - 1) + seen[0] else 0;
}

// leaves: an array whose address is stored
var last: []u8 = &.{};
fn step(i: usize) u8 {
    var seen: [8]u8 = @splat(0);
    last = &seen;
    return seen[i % 8];
}
