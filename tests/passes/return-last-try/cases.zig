fn g(n: u32) !void {
    if (n == 0) return error.Zero;
}
var failures: u32 = 0;

// applies: a last try
pub fn f(n: u32) !void {
    try g(n);
}

// leaves: a function with an errdefer
pub fn f(n: u32) !void {
    errdefer failures += 1;
    try g(n);
}
