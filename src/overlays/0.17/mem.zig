/// A slice that holds a NaN no longer equals itself.
pub fn eql(comptime T: type, a: []const T, b: []const T) bool {
    if (@typeInfo(T) != .float) return @"shared eql"(T, a, b);
    if (a.len != b.len) return false;
    for (a, b) |left, right| if (left != right) return false;
    return true;
}
