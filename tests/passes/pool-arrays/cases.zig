fn fill(bytes: []u8) void {
    @memset(bytes, 7);
}

// applies: an undefined scratch buffer
pub fn f() u8 {
    var buffer: [64]u8 = undefined;
    fill(&buffer);
    return buffer[3];
}

// leaves: a buffer that is returned
pub fn f() [64]u8 {
    var buffer: [64]u8 = undefined;
    fill(&buffer);
    return buffer;
}
