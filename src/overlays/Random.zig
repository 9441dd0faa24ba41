//! The same numbers as std's, without going through bytes or 128-bit integers.
extern "zig2ts" fn multiplyHigh(left: u64, right: u64) u64;

pub fn int(r: Random, comptime T: type) T {
    const bits = @typeInfo(T).int.bits;
    if (@inComptime() or bits == 0 or bits > 64) return @"original int"(r, T);
    if (r.fillFn != &Xoshiro256.fillErased) return @"original int"(r, T);
    const generator: *Xoshiro256 = @ptrCast(@alignCast(r.ptr));
    const drawn: @Int(.unsigned, bits) = @truncate(generator.draw(if (bits > 32) u64 else u32));
    return @bitCast(drawn);
}

pub fn uintLessThan(r: Random, comptime T: type, less_than: T) T {
    const info = @typeInfo(T).int;
    if (@inComptime() or info.bits != 64 or info.signedness == .signed) return @"original uintLessThan"(r, T, less_than);
    const bound: u64 = less_than;
    assert(bound != 0);
    while (true) {
        const drawn = r.int(u64);
        const low = drawn *% bound;
        // Nearly every draw passes the first test, which needs no comparison of whole bigints.
        if (highHalf(low) > highHalf(bound) or low >= -%bound % bound) {
            const result = multiplyHigh(drawn, bound);
            return if (T == usize) atMost(result, less_than) else result;
        }
    }
}

pub fn uintAtMost(r: Random, comptime T: type, at_most: T) T {
    const result = @"original uintAtMost"(r, T, at_most);
    return if (T == usize) atMost(result, at_most) else result;
}

/// The same value, in a form that shows a `usize` to be no wider than its bound.
inline fn atMost(value: usize, bound: usize) usize {
    return @min(value, bound);
}

fn highHalf(value: u64) u32 {
    return @truncate(value >> 32);
}
