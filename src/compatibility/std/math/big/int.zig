const std = @import("std");
const Const = std.math.big.int.Const;

pub fn ManagedAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.14
        pub const to = Self.toInt;

        pub fn toFloat(self: Self, comptime Float: type) Float {
            return self.toFloat(Float, .nearest_even)[0];
        }

        pub fn format(self: Self, comptime specifier: []const u8, options: anytype, writer: anytype) !void {
            return ConstAdditions(Const).format(self.toConst(), specifier, options, writer);
        }

        // Zig 0.5 to 0.11
        pub const eq = Self.eql;
        pub const eqAbs = Self.eqlAbs;
        pub const eqZero = Self.eqlZero;

        // Zig 0.5 to 0.8
        pub fn toString(self: Self, allocator: std.mem.Allocator, base: u8, is_upper: bool) ![]u8 {
            return self.toString(allocator, base, if (is_upper) .upper else .lower);
        }

        // Zig 0.6 to 0.9
        /// Operands were views, which may be of the result itself, so they are copied first.
        fn apply(result: *Self, comptime operation: anytype, leading: anytype, a: Const, b: Const) !void {
            var left = try a.toManaged(result.allocator);
            defer left.deinit();
            var right = try b.toManaged(result.allocator);
            defer right.deinit();
            return @call(.auto, operation, leading ++ .{ &left, &right });
        }

        pub fn add(result: *Self, a: Const, b: Const) !void {
            return apply(result, Self.add, .{result}, a, b);
        }

        pub fn sub(result: *Self, a: Const, b: Const) !void {
            return apply(result, Self.sub, .{result}, a, b);
        }

        pub fn mul(result: *Self, a: Const, b: Const) !void {
            return apply(result, Self.mul, .{result}, a, b);
        }

        pub fn divFloor(quotient: *Self, remainder: *Self, a: Const, b: Const) !void {
            return apply(quotient, Self.divFloor, .{ quotient, remainder }, a, b);
        }

        pub fn divTrunc(quotient: *Self, remainder: *Self, a: Const, b: Const) !void {
            return apply(quotient, Self.divTrunc, .{ quotient, remainder }, a, b);
        }

        pub fn pow(result: *Self, base: Const, exponent: u32) !void {
            var copy = try base.toManaged(result.allocator);
            defer copy.deinit();
            return result.pow(&copy, exponent);
        }
    };
}

pub fn ConstAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.14
        pub const to = Self.toInt;

        pub fn format(self: Self, comptime specifier: []const u8, _: anytype, writer: anytype) !void {
            const letter = if (specifier.len == 0) 'd' else specifier[0];
            const base = switch (letter) {
                'd' => 10,
                'b' => 2,
                'x', 'X' => 16,
                else => @compileError("invalid format string '" ++ specifier ++ "' for a big integer"),
            };
            const text = self.toStringAlloc(std.heap.page_allocator, base, if (letter == 'X') .upper else .lower) catch @panic("out of memory");
            defer std.heap.page_allocator.free(text);
            return writer.writeAll(text);
        }

        // Zig 0.5 to 0.11
        pub const eq = Self.eql;
        pub const eqZero = Self.eqlZero;
    };
}
