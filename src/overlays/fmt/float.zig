//! At run time the prelude finds the digits, which leaves Ryu's tables out of the output.
extern "zig2ts" fn renderFloat(into: []u8, value: f64, bits: u8, scientific: bool, precision: ?usize) ?usize;

pub fn render(buf: []u8, value: anytype, options: Options) Error![]const u8 {
    const Float = @TypeOf(value);
    if (@inComptime() or Float == comptime_float or @bitSizeOf(Float) > 64) {
        return @"original render"(buf, value, options);
    }
    const length = renderFloat(buf, value, @bitSizeOf(Float), options.mode == .scientific, options.precision);
    return buf[0 .. length orelse return error.BufferTooSmall];
}
