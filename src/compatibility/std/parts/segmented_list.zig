//! `std.SegmentedList`: a list whose items never move.
const std = @import("std");
const Allocator = std.mem.Allocator;

pub fn SegmentedList(comptime T: type, comptime inner_count: usize) type {
    return struct {
        inner: [inner_count]T = undefined,
        /// Shelf `n` holds `2^n` of the items after the inner ones.
        shelves: std.ArrayList([]T) = .empty,
        len: usize = 0,

        const Self = @This();
        pub const prealloc_count = inner_count;
        pub const Iterator = Cursor(*Self);
        pub const ConstIterator = Cursor(*const Self);

        fn Item(comptime Pointer: type) type {
            return if (@typeInfo(Pointer).pointer.is_const) *const T else *T;
        }

        pub fn deinit(self: *Self, allocator: Allocator) void {
            for (self.shelves.items) |shelf| allocator.free(shelf);
            self.shelves.deinit(allocator);
        }
        pub fn clearAndFree(self: *Self, allocator: Allocator) void {
            self.deinit(allocator);
            self.* = .{};
        }
        pub fn clearRetainingCapacity(self: *Self) void {
            self.len = 0;
        }
        pub fn shrinkRetainingCapacity(self: *Self, length: usize) void {
            std.debug.assert(length <= self.len);
            self.len = length;
        }
        pub fn count(self: Self) usize {
            return self.len;
        }
        pub fn at(self: anytype, index: usize) Item(@TypeOf(self)) {
            std.debug.assert(index < self.len);
            return self.uncheckedAt(index);
        }
        pub fn uncheckedAt(self: anytype, index: usize) Item(@TypeOf(self)) {
            if (inner_count > 0 and index < inner_count) return &self.inner[index];
            const place = index - inner_count + 1;
            const shelf = self.shelves.items[std.math.log2_int(usize, place)];
            return &shelf[place - shelf.len];
        }
        pub fn growCapacity(self: *Self, allocator: Allocator, total: usize) Allocator.Error!void {
            while (true) {
                const size = if (self.shelves.getLastOrNull()) |last| last.len * 2 else 1;
                if (inner_count + size - 1 >= total) return;
                try self.shelves.ensureUnusedCapacity(allocator, 1);
                self.shelves.appendAssumeCapacity(try allocator.alloc(T, size));
            }
        }
        pub fn addOne(self: *Self, allocator: Allocator) Allocator.Error!*T {
            try self.growCapacity(allocator, self.len + 1);
            self.len += 1;
            return self.at(self.len - 1);
        }
        pub fn append(self: *Self, allocator: Allocator, item: T) Allocator.Error!void {
            (try self.addOne(allocator)).* = item;
        }
        pub fn appendSlice(self: *Self, allocator: Allocator, items: []const T) Allocator.Error!void {
            for (items) |item| try self.append(allocator, item);
        }
        pub fn pop(self: *Self) ?T {
            if (self.len == 0) return null;
            self.len -= 1;
            return self.uncheckedAt(self.len).*;
        }
        pub fn writeToSlice(self: *Self, into: []T, start: usize) void {
            for (into, start..) |*item, index| item.* = self.at(index).*;
        }
        pub fn iterator(self: *Self, start: usize) Iterator {
            return .{ .list = self, .index = start };
        }
        pub fn constIterator(self: *const Self, start: usize) ConstIterator {
            return .{ .list = self, .index = start };
        }

        fn Cursor(comptime Pointer: type) type {
            return struct {
                list: Pointer,
                index: usize,

                pub fn peek(cursor: *@This()) ?Item(Pointer) {
                    return if (cursor.index < cursor.list.len) cursor.list.at(cursor.index) else null;
                }
                pub fn next(cursor: *@This()) ?Item(Pointer) {
                    const item = cursor.peek() orelse return null;
                    cursor.index += 1;
                    return item;
                }
                pub fn prev(cursor: *@This()) ?Item(Pointer) {
                    if (cursor.index == 0) return null;
                    cursor.index -= 1;
                    return cursor.peek();
                }
                pub fn set(cursor: *@This(), index: usize) void {
                    cursor.index = index;
                }
            };
        }
    };
}
