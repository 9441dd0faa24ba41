//! By remainders. std's way subtracts with wrapping, which takes a small `usize` through bigints.

pub fn gcd(a: anytype, b: anytype) @TypeOf(a, b) {
    if (@inComptime() or @TypeOf(a, b) != usize) return @"original gcd"(a, b);
    std.debug.assert(a != 0 or b != 0);
    var larger: usize = a;
    var rest: usize = b;
    while (rest != 0) {
        const next = larger % rest;
        larger = rest;
        rest = next;
    }
    return larger;
}
