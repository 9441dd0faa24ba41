//! The sieve runs while compiling,
//! so only its result reaches the TypeScript.
const std = @import("std");

const primes = sieve(50);

fn sieve(comptime limit: usize) []const u8 {
    var is_composite: [limit]bool = @splat(false);
    var found: []const u8 = &.{};
    for (2..limit) |n| {
        if (is_composite[n]) continue;
        found = found ++ .{n};
        var multiple = n * n;
        while (multiple < limit) : (multiple += n) is_composite[multiple] = true;
    }
    return found;
}

/// Too big for a JavaScript number, so it is a bigint.
pub fn product() u64 {
    var result: u64 = 1;
    for (primes) |prime| result *= prime;
    return result;
}

pub fn main() void {
    std.debug.print("{d} primes multiply to {d}\n", .{ primes.len, product() });
}

test "the last prime below 50" {
    try std.testing.expectEqual(47, primes[primes.len - 1]);
}
