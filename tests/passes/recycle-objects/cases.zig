// watches: std/mem/Allocator.ts
const std = @import("std");
const Node = struct { value: u32, next: ?*Node = null };

// applies: a type that stays inside
pub fn f(gpa: std.mem.Allocator) !void {
    gpa.destroy(try gpa.create(Node));
}

// leaves: a type whose layout is fixed
const Header = extern struct { size: u32 };
pub fn f(gpa: std.mem.Allocator) !void {
    gpa.destroy(try gpa.create(Header));
}
