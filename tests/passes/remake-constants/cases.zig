const List = struct {
    length: u32,
    const empty: List = .{ .length = 0 };
};

// applies: a small constant that is only copied
pub fn f(n: u32) u32 {
    var list: List = .empty;
    list.length += n;
    return list.length;
}

// leaves: a constant whose address is taken
fn size(list: *const List) u32 {
    return list.length;
}
pub fn f(n: u32) u32 {
    var list: List = .empty;
    list.length += n;
    return list.length + size(&List.empty);
}
