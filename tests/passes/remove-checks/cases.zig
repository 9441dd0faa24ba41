// applies: an index below the length
pub fn f(text: []const u8) u32 {
    var total: u32 = 0;
    var i: usize = 0;
    while (i < text.len) : (i += 1) total += text[i];
    return total;
}

// leaves: an index that has moved on
pub fn f(text: []const u8) u32 {
    var total: u32 = 0;
    var i: usize = 0;
    while (i < text.len) {
        i += 1;
        total += text[i];
    }
    return total;
}
