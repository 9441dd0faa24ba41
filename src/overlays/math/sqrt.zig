//! The root of a number that a float holds with room to spare is the float's root, rounded down.

fn sqrt_int(comptime T: type, value: T) Sqrt(T) {
    const bits = @typeInfo(T).int.bits;
    if (@inComptime() or bits < 8 or bits > 64 or value >= 1 << 50) return @"original sqrt_int"(T, value);
    const root: u32 = @intFromFloat(@sqrt(@as(f64, @floatFromInt(value))));
    return @intCast(root);
}
