// Zig 0.8 to 0.15
pub fn nameCast(comptime E: type, comptime value: anytype) E {
    return @field(E, if (@typeInfo(@TypeOf(value)) == .pointer) value else @tagName(value));
}
