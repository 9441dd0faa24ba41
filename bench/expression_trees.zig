//! Stresses recursive descent, error unions, and a tree of tagged unions in an arena.
const std = @import("std");

const Expression = union(enum) {
    number: i32,
    variable,
    negation: *const Expression,
    binary: struct { operator: u8, left: *const Expression, right: *const Expression },

    fn evaluate(expression: *const Expression, x: i32) i32 {
        return switch (expression.*) {
            .number => |value| value,
            .variable => x,
            .negation => |operand| -%operand.evaluate(x),
            .binary => |binary| switch (binary.operator) {
                '+' => binary.left.evaluate(x) +% binary.right.evaluate(x),
                '*' => binary.left.evaluate(x) *% binary.right.evaluate(x),
                else => unreachable,
            },
        };
    }
};

const Parser = struct {
    arena: std.mem.Allocator,
    text: []const u8,
    position: usize = 0,

    const Error = error{ OutOfMemory, Syntax };

    fn make(parser: *Parser, expression: Expression) Error!*const Expression {
        const node = try parser.arena.create(Expression);
        node.* = expression;
        return node;
    }

    fn eat(parser: *Parser, byte: u8) bool {
        if (parser.position == parser.text.len or parser.text[parser.position] != byte) return false;
        parser.position += 1;
        return true;
    }

    fn chain(parser: *Parser, comptime operator: u8) Error!*const Expression {
        var left = try if (operator == '+') parser.chain('*') else parser.factor();
        while (parser.eat(operator)) {
            const right = try if (operator == '+') parser.chain('*') else parser.factor();
            left = try parser.make(.{ .binary = .{ .operator = operator, .left = left, .right = right } });
        }
        return left;
    }

    fn factor(parser: *Parser) Error!*const Expression {
        if (parser.eat('x')) return parser.make(.variable);
        if (parser.eat('-')) return parser.make(.{ .negation = try parser.factor() });
        if (parser.eat('(')) {
            const inner = try parser.chain('+');
            return if (parser.eat(')')) inner else error.Syntax;
        }
        const start = parser.position;
        while (parser.position < parser.text.len and std.ascii.isDigit(parser.text[parser.position])) {
            parser.position += 1;
        }
        const value = std.fmt.parseInt(i32, parser.text[start..parser.position], 10) catch return error.Syntax;
        return parser.make(.{ .number = value });
    }
};

var seed: u32 = 3;

fn invent(writer: *std.Io.Writer, depth: u8) !void {
    seed = seed *% 1664525 +% 1013904223;
    const choice = seed >> 24;
    if (depth == 0) return if (choice < 100) writer.writeByte('x') else writer.print("{d}", .{choice});
    try writer.writeAll(if (choice < 40) "-(" else "(");
    try invent(writer, depth - 1);
    try writer.writeByte(if (choice % 3 == 0) '*' else '+');
    try invent(writer, depth - 1);
    try writer.writeByte(')');
}

pub fn main() !void {
    var arena: std.heap.ArenaAllocator = .init(std.heap.page_allocator);
    defer arena.deinit();
    var buffer: [1 << 14]u8 = undefined;
    var checksum: i32 = 0;
    for (0..1000) |_| {
        var writer: std.Io.Writer = .fixed(&buffer);
        try invent(&writer, 9);
        var parser: Parser = .{ .arena = arena.allocator(), .text = writer.buffered() };
        const tree = try parser.chain('+');
        for (0..40) |x| checksum = checksum *% 33 +% tree.evaluate(@intCast(x));
        _ = arena.reset(.retain_capacity);
    }
    std.debug.print("checksum {d}\n", .{checksum});
}
