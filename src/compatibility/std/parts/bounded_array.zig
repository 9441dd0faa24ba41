//! `std.BoundedArray`: a list whose room is part of the value.
const std = @import("std");
const release = @import("release.zig").minor;

pub fn BoundedArray(comptime T: type, comptime room: usize) type {
    return struct {
        buffer: [room]T = undefined,
        len: if (release >= 11 and release <= 13) std.math.IntFittingRange(0, room) else usize = 0,

        const Self = @This();
        const Error = error{Overflow};
        pub const Writer = @import("writer.zig").GenericWriter(*Self, Error, write);

        pub fn init(length: usize) Error!Self {
            return if (length > room) error.Overflow else .{ .len = @intCast(length) };
        }
        pub fn fromSlice(items: []const T) Error!Self {
            var list: Self = .{};
            try list.appendSlice(items);
            return list;
        }
        pub fn slice(self: anytype) if (@TypeOf(&self.buffer) == *[room]T) []T else []const T {
            return self.buffer[0..self.len];
        }
        pub fn constSlice(self: *const Self) []const T {
            return self.buffer[0..self.len];
        }
        pub fn unusedCapacitySlice(self: *Self) []T {
            return self.buffer[self.len..];
        }
        pub fn capacity(_: Self) usize {
            return room;
        }
        pub fn resize(self: *Self, length: usize) Error!void {
            if (length > room) return error.Overflow;
            self.len = @intCast(length);
        }
        pub fn clear(self: *Self) void {
            self.len = 0;
        }
        pub fn ensureUnusedCapacity(self: Self, more: usize) Error!void {
            if (more > room - self.len) return error.Overflow;
        }
        pub fn get(self: Self, index: usize) T {
            return self.constSlice()[index];
        }
        pub fn set(self: *Self, index: usize, item: T) void {
            self.slice()[index] = item;
        }
        pub fn addManyAsSlice(self: *Self, count: usize) Error![]T {
            const start: usize = self.len;
            try self.resize(start + count);
            return self.buffer[start..self.len];
        }
        pub fn addManyAsArray(self: *Self, comptime count: usize) Error!*[count]T {
            return (try self.addManyAsSlice(count))[0..count];
        }
        pub fn addOne(self: *Self) Error!*T {
            return &(try self.addManyAsSlice(1))[0];
        }
        pub fn addOneAssumeCapacity(self: *Self) *T {
            return self.addOne() catch unreachable;
        }
        pub fn append(self: *Self, item: T) Error!void {
            if (self.len == room) return error.Overflow;
            self.appendAssumeCapacity(item);
        }
        pub fn appendAssumeCapacity(self: *Self, item: T) void {
            self.buffer[self.len] = item;
            self.len += 1;
        }
        pub fn appendSlice(self: *Self, items: []const T) Error!void {
            @memcpy(try self.addManyAsSlice(items.len), items);
        }
        pub fn appendSliceAssumeCapacity(self: *Self, items: []const T) void {
            self.appendSlice(items) catch unreachable;
        }
        pub fn appendNTimes(self: *Self, item: T, count: usize) Error!void {
            @memset(try self.addManyAsSlice(count), item);
        }
        pub fn appendNTimesAssumeCapacity(self: *Self, item: T, count: usize) void {
            self.appendNTimes(item, count) catch unreachable;
        }
        pub fn replaceRange(self: *Self, start: usize, count: usize, items: []const T) Error!void {
            const tail = self.slice()[start + count ..];
            try self.resize(start + items.len + tail.len);
            @memmove(self.slice()[start + items.len ..], tail);
            @memmove(self.buffer[start..][0..items.len], items);
        }
        pub fn insertSlice(self: *Self, index: usize, items: []const T) Error!void {
            return self.replaceRange(index, 0, items);
        }
        pub fn insert(self: *Self, index: usize, item: T) Error!void {
            return if (index > self.len) error.Overflow else self.replaceRange(index, 0, &.{item});
        }
        pub fn orderedRemove(self: *Self, index: usize) T {
            const item = self.get(index);
            self.replaceRange(index, 1, &.{}) catch unreachable;
            return item;
        }
        pub fn swapRemove(self: *Self, index: usize) T {
            const item = self.get(index);
            self.len -= 1;
            self.buffer[index] = self.buffer[self.len];
            return item;
        }
        pub fn popOrNull(self: *Self) ?T {
            return if (self.len == 0) null else self.swapRemove(self.len - 1);
        }
        pub fn pop(self: *Self) if (release >= 14) ?T else T {
            return if (release >= 14) self.popOrNull() else self.popOrNull().?;
        }
        pub fn writer(self: *Self) Writer {
            return .{ .context = self };
        }
        fn write(self: *Self, bytes: []const u8) Error!usize {
            try self.appendSlice(bytes);
            return bytes.len;
        }
    };
}
