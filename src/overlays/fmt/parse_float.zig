//! A short decimal is a small whole number over a power of ten. Both are exact as floats, so their
//! quotient is rounded just as std rounds it, and no 64-bit integer is needed.

pub fn parseFloat(comptime T: type, s: []const u8) ParseFloatError!T {
    if (T == f32 or T == f64) {
        if (shortDecimal(T, s)) |value| return value;
    }
    return @"original parseFloat"(T, s);
}

fn shortDecimal(comptime T: type, text: []const u8) ?T {
    const start = @intFromBool(text.len > 0 and text[0] == '-');
    if (text.len == start or text.len - start > (if (T == f32) 7 else 15)) return null;
    var whole: T = 0;
    var scale: T = 1;
    var has_point = false;
    for (start..text.len) |index| {
        const digit = text[index] -% '0';
        if (digit <= 9) {
            whole = whole * 10 + @as(T, @floatFromInt(digit));
            if (has_point) scale *= 10;
        } else if (text[index] == '.' and !has_point and index > start) {
            has_point = true;
        } else return null;
    }
    return if (start == 1) -(whole / scale) else whole / scale;
}
