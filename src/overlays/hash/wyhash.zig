//! The halves of a product, without a 128-bit integer.
extern "zig2ts" fn multiplyHigh(left: u64, right: u64) u64;

const @"members of Wyhash" = struct {
    inline fn mum(a: *u64, b: *u64) void {
        if (@inComptime()) return @"original mum"(a, b);
        const high = multiplyHigh(a.*, b.*);
        a.* *%= b.*;
        b.* = high;
    }

    inline fn mix(left: u64, right: u64) u64 {
        if (@inComptime()) return @"original mix"(left, right);
        return mixed(left, right);
    }
};

fn mixed(left: u64, right: u64) u64 {
    return (left *% right) ^ multiplyHigh(left, right);
}
