//! std reads memory a word or a vector at a time, and moves values as bytes. Here values are
//! objects, so element loops are both simpler and faster.
const use_vectors = false;

/// Part by part where it can, which needs no third object.
pub fn swap(comptime T: type, a: *T, b: *T) void {
    const info = @typeInfo(T);
    if (!@inComptime() and info == .@"struct" and info.@"struct".layout == .auto) {
        inline for (comptime @import("reflection.zig").fieldsOf(T)) |field| {
            if (field.is_comptime) continue;
            if (comptime isCompound(field.type) and field.alignment == null) {
                swap(field.type, &@field(a, field.name), &@field(b, field.name));
            } else {
                const first = @field(a, field.name);
                @field(a, field.name) = @field(b, field.name);
                @field(b, field.name) = first;
            }
        }
    } else if (!@inComptime() and info == .array) {
        for (0..a.len) |index| swap(info.array.child, &a[index], &b[index]);
    } else {
        const first = a.*;
        a.* = b.*;
        b.* = first;
    }
}

fn isCompound(comptime T: type) bool {
    return @typeInfo(T) == .@"struct" or @typeInfo(T) == .array;
}

pub fn reverse(comptime T: type, items: []T) void {
    for (0..items.len / 2) |low| {
        const high = items.len - 1 - low;
        swap(T, &items[low], &items[high]);
    }
}

/// std compares as bytes whatever has no padding, which includes types that have no `==`.
fn comparesAsBytes(comptime T: type) bool {
    return switch (@typeInfo(T)) {
        .int, .bool, .float, .@"enum" => false,
        else => @sizeOf(T) != 0 and std.meta.hasUniqueRepresentation(T),
    };
}

pub fn eql(comptime T: type, a: []const T, b: []const T) bool {
    if (a.len != b.len) return false;
    // A slice equals itself even if it holds a NaN.
    if (@typeInfo(T) == .float and a.ptr == b.ptr) return true;
    for (a, 0..) |item, index| {
        if (!@inComptime() and comptime comparesAsBytes(T)) {
            if (!std.meta.eql(item, b[index])) return false;
        } else if (item != b[index]) return false;
    }
    return true;
}

pub fn order(comptime T: type, lhs: []const T, rhs: []const T) math.Order {
    if (@typeInfo(T) != .int) return @"original order"(T, lhs, rhs);
    for (0..@min(lhs.len, rhs.len)) |index| {
        const left = lhs[index];
        const right = rhs[index];
        if (left != right) return if (left < right) .lt else .gt;
    }
    return math.order(lhs.len, rhs.len);
}

pub fn findPos(comptime T: type, haystack: []const T, start_index: usize, needle: []const T) ?usize {
    if (needle.len > haystack.len) return null;
    if (needle.len == 0) return start_index;
    const first = needle[0];
    var index = start_index;
    while (index <= haystack.len - needle.len) : (index += 1) {
        if (haystack[index] == first and eql(T, haystack[index..][0..needle.len], needle)) return index;
    }
    return null;
}

pub fn findLast(comptime T: type, haystack: []const T, needle: []const T) ?usize {
    if (needle.len > haystack.len) return null;
    return findLastLinear(T, haystack, needle);
}

pub fn doNotOptimizeAway(_: anytype) void {}

/// std makes an array of the bytes and then copies it.
pub inline fn writeInt(comptime T: type, buffer: *[@divExact(@typeInfo(T).int.bits, 8)]u8, value: T, endian: Endian) void {
    if (@inComptime() or buffer.len == 0 or buffer.len > 8) return @"original writeInt"(T, buffer, value, endian);
    const bits: @Int(.unsigned, 8 * buffer.len) = @bitCast(value);
    inline for (0..buffer.len) |index| {
        buffer[if (endian == .little) index else buffer.len - 1 - index] = @truncate(bits >> 8 * index);
    }
}

extern "zig2ts" fn startsInside(inner: []const u8, outer: []const u8) bool;

/// Bytes move in one piece, which takes along any objects that live in them.
pub fn copyForwards(comptime T: type, dest: []T, source: []const T) void {
    if (T != u8 or @inComptime() or startsInside(dest, source)) return @"original copyForwards"(T, dest, source);
    @memmove(dest[0..source.len], source);
}

pub fn copyBackwards(comptime T: type, dest: []T, source: []const T) void {
    if (T != u8 or @inComptime() or startsInside(source, dest)) return @"original copyBackwards"(T, dest, source);
    @memmove(dest[0..source.len], source);
}

const @"members of TokenIterator" = struct {
    pub fn next(self: *Self) ?[]const T {
        if (delimiter_type == .sequence or T != u8) {
            const token = self.peek() orelse return null;
            self.index += token.len;
            return token;
        }
        const text = self.buffer;
        const highest = if (delimiter_type == .any) highestByte(self.delimiter) else self.delimiter;
        var start = self.index;
        while (start < text.len and self.isDelimiter(start)) start += 1;
        var end = start;
        // Delimiters tend to be spaces and punctuation, below all the letters.
        while (end < text.len and (text[end] > highest or !self.isDelimiter(end))) end += 1;
        self.index = end;
        return if (start == text.len) null else text[start..end];
    }
};

fn highestByte(bytes: []const u8) u8 {
    var highest: u8 = 0;
    for (bytes) |byte| highest = @max(highest, byte);
    return highest;
}

/// A struct of numbers is decoded, where a cast would tie one to the bytes for good.
pub fn bytesToValue(comptime T: type, bytes: anytype) T {
    if (@inComptime() or @typeInfo(T) != .@"struct" or comptime !(isExternNumbers(T) and isBytes(@TypeOf(bytes)))) return @"original bytesToValue"(T, bytes);
    return @bitCast(bytes[0..@sizeOf(T)].*);
}

fn isBytes(comptime Pointer: type) bool {
    const child = @typeInfo(Pointer).pointer.child;
    return @typeInfo(Pointer).pointer.size == .slice and child == u8 or @typeInfo(child) == .array and @typeInfo(child).array.child == u8;
}

fn isExternNumbers(comptime T: type) bool {
    return switch (@typeInfo(T)) {
        .int, .float => true,
        .array => |array| isExternNumbers(array.child),
        .@"struct" => |info| info.layout == .@"extern" and @sizeOf(T) > 0 and for (info.fields) |field| {
            if (!isExternNumbers(field.type)) break false;
        } else true,
        else => false,
    };
}
