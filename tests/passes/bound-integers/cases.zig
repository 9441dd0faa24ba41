// applies: a counter below a constant
pub fn f() u32 {
    var i: u32 = 0;
    while (i < 10) i += 1;
    return i;
}

// leaves: a counter that a pointer may change
fn bump(i: *u32) void {
    i.* = 4294967295;
}
pub fn f() u32 {
    var i: u32 = 0;
    while (i < 10) {
        bump(&i);
        i += 1;
    }
    return i;
}
