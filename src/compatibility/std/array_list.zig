const std = @import("std");
const Allocator = std.mem.Allocator;
const GenericWriter = @import("parts/writer.zig").GenericWriter;

// Zig 0.5 to 0.14
pub const ArrayList = std.array_list.Managed;
pub const ArrayListUnmanaged = std.ArrayList;

// Zig 0.5 to 0.15
pub fn AlignedManagedAdditions(comptime Self: type) type {
    const T = std.meta.Elem(Self.Slice);
    return struct {
        pub const Writer = GenericWriter(*Self, Allocator.Error, write);

        pub fn writer(self: *Self) Writer {
            return .{ .context = self };
        }

        fn write(self: *Self, bytes: []const u8) Allocator.Error!usize {
            try self.appendSlice(bytes);
            return bytes.len;
        }

        // Zig 0.5 to 0.13
        pub fn pop(self: *Self) T {
            return self.pop().?;
        }

        pub fn popOrNull(self: *Self) ?T {
            return self.pop();
        }

        // Zig 0.5 to 0.10
        pub fn toOwnedSlice(self: *Self) Self.Slice {
            return self.toOwnedSlice() catch @panic("out of memory");
        }

        // Zig 0.5 to 0.8
        pub const ensureCapacity = Self.ensureTotalCapacity;

        // Zig 0.5 to 0.7
        pub const shrink = Self.shrinkAndFree;
        pub const outStream = writer;

        pub fn span(self: Self) Self.Slice {
            return self.items;
        }

        // Zig 0.5 to 0.6
        pub const toSlice = span;
        pub const toSliceConst = span;

        pub fn at(self: Self, index: usize) T {
            return self.items[index];
        }

        pub fn ptrAt(self: Self, index: usize) *T {
            return &self.items[index];
        }

        pub fn set(self: *Self, index: usize, item: T) void {
            self.items[index] = item;
        }

        // Zig 0.5
        pub fn count(self: Self) usize {
            return self.items.len;
        }

        pub const @"field len" = countAt;

        fn countAt(self: *const Self) usize {
            return self.items.len;
        }

        pub const Iterator = struct {
            list: *const Self,
            count: usize = 0,

            pub fn next(self: *Iterator) ?T {
                if (self.count >= self.list.items.len) return null;
                self.count += 1;
                return self.list.items[self.count - 1];
            }

            pub fn reset(self: *Iterator) void {
                self.count = 0;
            }
        };

        pub fn iterator(self: *const Self) Iterator {
            return .{ .list = self };
        }
    };
}

pub fn AlignedAdditions(comptime Self: type) type {
    const T = std.meta.Elem(Self.Slice);
    return struct {
        const @"older defaults": Self = .empty;

        pub const WriterContext = struct { self: *Self, allocator: Allocator };
        pub const Writer = GenericWriter(WriterContext, Allocator.Error, write);

        pub fn writer(self: *Self, allocator: Allocator) Writer {
            return .{ .context = .{ .self = self, .allocator = allocator } };
        }

        fn write(context: WriterContext, bytes: []const u8) Allocator.Error!usize {
            try context.self.appendSlice(context.allocator, bytes);
            return bytes.len;
        }

        // Zig 0.5 to 0.13
        pub fn pop(self: *Self) T {
            return self.pop().?;
        }

        pub fn popOrNull(self: *Self) ?T {
            return self.pop();
        }

        // Zig 0.5 to 0.10
        pub fn toOwnedSlice(self: *Self, allocator: Allocator) Self.Slice {
            return self.toOwnedSlice(allocator) catch @panic("out of memory");
        }

        // Zig 0.5 to 0.8
        pub const ensureCapacity = Self.ensureTotalCapacity;
    };
}
