//! These now take a pointer to an array too, and count a sentinel as one of the elements.

fn Whole(comptime Pointer: type) type {
    return Slice(AbsorbSentinel(Pointer));
}

pub fn resize(self: Allocator, allocation: anytype, new_len: usize) bool {
    return @"shared resize"(self, @as(Slice(@TypeOf(allocation)), allocation), new_len);
}

pub fn remap(self: Allocator, allocation: anytype, new_len: usize) ?Whole(@TypeOf(allocation)) {
    return @"shared remap"(self, @as(Whole(@TypeOf(allocation)), mem.absorbSentinel(allocation)), new_len);
}

pub fn reallocAdvanced(self: Allocator, old_mem: anytype, new_n: usize, return_address: usize) Error!Whole(@TypeOf(old_mem)) {
    return @"shared reallocAdvanced"(self, @as(Whole(@TypeOf(old_mem)), mem.absorbSentinel(old_mem)), new_n, return_address);
}

pub fn free(self: Allocator, memory: anytype) void {
    @"shared free"(self, @as(Slice(@TypeOf(memory)), memory));
}
