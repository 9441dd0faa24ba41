//! Until 0.8 an implementation held its interface as a field, where it now has a method.
const std = @import("std");

pub fn allocatorOf(owner: anytype) std.mem.Allocator {
    return @constCast(owner).allocator();
}

pub fn randomOf(owner: anytype) std.Random {
    return @constCast(owner).random();
}
