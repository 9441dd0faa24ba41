//! Stands in for the root of Zig's run-time library, of which only the math functions are used.

/// As on x86_64, where it also decides the sign of a NaN.
pub const want_float_exceptions = true;

pub fn eachLane(comptime function: anytype, vector: anytype) @TypeOf(vector) {
    const info = @typeInfo(@TypeOf(vector)).vector;
    var lanes: [info.len]info.child = vector;
    for (&lanes) |*lane| lane.* = function(lane.*);
    return lanes;
}
