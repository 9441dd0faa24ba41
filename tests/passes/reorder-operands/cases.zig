var count: u32 = 0;
pub fn reset() void {
    count = 0;
}

// applies: a call that writes nothing
fn g(n: u32) !u32 {
    return if (n == 0) error.Zero else n;
}
pub fn f(n: u32) !u32 {
    return count + try g(n);
}

// leaves: a call that writes what was read
fn g(n: u32) !u32 {
    count += 1;
    return if (n == 0) error.Zero else n;
}
pub fn f(n: u32) !u32 {
    return count + try g(n);
}
