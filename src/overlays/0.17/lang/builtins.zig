//! Builtins that the compiler makes of others.

/// `@divCeil`, for operands of one type.
pub fn divideUp(numerator: anytype, denominator: @TypeOf(numerator)) @TypeOf(numerator) {
    switch (@typeInfo(@TypeOf(numerator))) {
        .vector => |info| {
            var lanes: [info.len]info.child = numerator;
            const divisors: [info.len]info.child = denominator;
            for (&lanes, divisors) |*lane, divisor| lane.* = divideUp(lane.*, divisor);
            return lanes;
        },
        .float, .comptime_float => return @ceil(numerator / denominator),
        else => {
            const quotient = @divTrunc(numerator, denominator);
            const is_short = quotient * denominator != numerator and (numerator < 0) == (denominator < 0);
            // A type may be too narrow to hold 1, and then no quotient falls short.
            return if (is_short) @intCast(@as(Wider(@TypeOf(quotient)), quotient) + 1) else quotient;
        },
    }
}

fn Wider(comptime T: type) type {
    return if (T != comptime_int and @bitSizeOf(T) < 2) i3 else T;
}

/// `@bitCast` from or to an array whose memory holds more than its elements' bits.
pub fn castElements(comptime T: type, value: anytype) T {
    return fromBits(T, toBits(value));
}

fn Bits(comptime T: type) type {
    return @Int(.unsigned, @bitSizeOf(T));
}

fn toBits(value: anytype) Bits(@TypeOf(value)) {
    const T = @TypeOf(value);
    if (@typeInfo(T) != .array) return @bitCast(value);
    if (@bitSizeOf(T) == 0) return 0;
    const info = @typeInfo(T).array;
    var bits: Bits(T) = 0;
    for (0..@bitSizeOf(T) / @bitSizeOf(info.child)) |index|
        bits |= @as(Bits(T), toBits(value[index])) << @intCast(index * @bitSizeOf(info.child));
    return bits;
}

fn fromBits(comptime T: type, bits: Bits(T)) T {
    if (@typeInfo(T) != .array) return @bitCast(bits);
    const Element = @typeInfo(T).array.child;
    var elements: T = undefined;
    for (&elements, 0..) |*element, index| {
        const rest = if (@bitSizeOf(Element) == 0) 0 else bits >> @intCast(index * @bitSizeOf(Element));
        element.* = fromBits(Element, @truncate(rest));
    }
    return elements;
}
