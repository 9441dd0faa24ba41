//! `std.fifo`: a queue in a ring.
const std = @import("std");
const Allocator = std.mem.Allocator;

pub const LinearFifoBufferType = union(enum) { Static: usize, Slice, Dynamic };

pub fn LinearFifo(comptime T: type, comptime storage: LinearFifoBufferType) type {
    return struct {
        buf: if (storage == .Static) [storage.Static]T else []T,
        allocator: if (storage == .Dynamic) Allocator else void,
        head: usize = 0,
        count: usize = 0,

        const Self = @This();
        pub const Reader = @import("reader.zig").GenericReader(*Self, error{}, readBytes);
        pub const Writer = @import("writer.zig").GenericWriter(*Self, Allocator.Error, writeBytes);

        pub const init = switch (storage) {
            .Static => initStatic,
            .Slice => initSlice,
            .Dynamic => initDynamic,
        };

        fn initStatic() Self {
            return .{ .buf = undefined, .allocator = {} };
        }
        fn initSlice(buffer: []T) Self {
            return .{ .buf = buffer, .allocator = {} };
        }
        fn initDynamic(allocator: Allocator) Self {
            return .{ .buf = &.{}, .allocator = allocator };
        }
        pub fn deinit(self: Self) void {
            if (storage == .Dynamic) self.allocator.free(self.buf);
        }
        pub fn ensureTotalCapacity(self: *Self, total: usize) Allocator.Error!void {
            if (total <= self.buf.len) return;
            if (storage != .Dynamic) return error.OutOfMemory;
            const grown = try self.allocator.alloc(T, @max(total, self.buf.len * 2));
            for (grown[0..self.count], 0..) |*item, index| item.* = self.peekItem(index);
            self.allocator.free(self.buf);
            self.buf = grown;
            self.head = 0;
        }
        pub fn ensureUnusedCapacity(self: *Self, more: usize) Allocator.Error!void {
            return self.ensureTotalCapacity(self.count + more);
        }
        pub fn readableLength(self: Self) usize {
            return self.count;
        }
        pub fn writableLength(self: Self) usize {
            return self.buf.len - self.count;
        }
        /// The items from `offset` on, as far as they lie side by side.
        pub fn readableSlice(self: *const Self, offset: usize) []const T {
            if (offset >= self.count) return &.{};
            const start = (self.head + offset) % self.buf.len;
            return self.buf[start..@min(self.buf.len, start + self.count - offset)];
        }
        pub fn peekItem(self: *const Self, offset: usize) T {
            std.debug.assert(offset < self.count);
            return self.buf[(self.head + offset) % self.buf.len];
        }
        pub fn discard(self: *Self, count: usize) void {
            self.count -= count;
            if (count > 0) self.head = (self.head + count) % self.buf.len;
        }
        pub fn readItem(self: *Self) ?T {
            if (self.count == 0) return null;
            const item = self.buf[self.head];
            self.discard(1);
            return item;
        }
        pub fn read(self: *Self, destination: []T) usize {
            const count = @min(destination.len, self.count);
            for (destination[0..count]) |*item| item.* = self.readItem().?;
            return count;
        }
        pub fn writeItemAssumeCapacity(self: *Self, item: T) void {
            self.buf[(self.head + self.count) % self.buf.len] = item;
            self.count += 1;
        }
        pub fn writeItem(self: *Self, item: T) Allocator.Error!void {
            try self.ensureUnusedCapacity(1);
            self.writeItemAssumeCapacity(item);
        }
        pub fn write(self: *Self, items: []const T) Allocator.Error!void {
            try self.ensureUnusedCapacity(items.len);
            for (items) |item| self.writeItemAssumeCapacity(item);
        }
        pub fn writeAssumeCapacity(self: *Self, items: []const T) void {
            for (items) |item| self.writeItemAssumeCapacity(item);
        }
        pub fn unget(self: *Self, items: []const T) Allocator.Error!void {
            if (items.len == 0) return;
            try self.ensureUnusedCapacity(items.len);
            self.head = (self.head + self.buf.len - items.len) % self.buf.len;
            self.count += items.len;
            for (items, self.head..) |item, index| self.buf[index % self.buf.len] = item;
        }
        pub fn realign(self: *Self) void {
            std.mem.rotate(T, self.buf[0..], self.head);
            self.head = 0;
        }
        pub fn toOwnedSlice(self: *Self) Allocator.Error![]T {
            const items = try self.allocator.alloc(T, self.count);
            _ = self.read(items);
            self.deinit();
            self.* = initDynamic(self.allocator);
            return items;
        }
        pub fn pump(self: *Self, source: anytype, destination: anytype) !void {
            while (self.readItem()) |byte| try destination.writeByte(byte);
            while (true) {
                const count = try source.read(self.buf[0..]);
                if (count == 0) return;
                try destination.writeAll(self.buf[0..count]);
            }
        }
        pub fn reader(self: *Self) Reader {
            return .{ .context = self };
        }
        pub fn writer(self: *Self) Writer {
            return .{ .context = self };
        }
        fn readBytes(self: *Self, destination: []u8) error{}!usize {
            return self.read(destination);
        }
        fn writeBytes(self: *Self, bytes: []const u8) Allocator.Error!usize {
            try self.write(bytes);
            return bytes.len;
        }
    };
}
