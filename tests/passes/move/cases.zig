const Lexer = struct {
    at: u32 = 0,
    fn next(l: *Lexer) u32 {
        l.at += 1;
        return l.at;
    }
};

// applies: a local that is returned
pub fn f() Lexer {
    var lexer: Lexer = .{};
    _ = lexer.next();
    return lexer;
}

// leaves: a pointer that is used later in the result
pub fn f() struct { Lexer, u32 } {
    var lexer: Lexer = .{};
    const p = &lexer;
    return .{ lexer, p.next() };
}

// leaves: a defer that changes it
pub fn f() Lexer {
    var lexer: Lexer = .{};
    defer _ = lexer.next();
    return lexer;
}

// leaves: a parameter
pub fn f(lexer: Lexer) Lexer {
    return lexer;
}
