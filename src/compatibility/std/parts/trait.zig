//! `std.meta.trait`: questions about types.
const std = @import("std");
const type_info = @import("type_info.zig");
const TypeId = std.meta.Tag(type_info.Type);

pub const TraitFn = fn (comptime type) bool;
pub const hasUniqueRepresentation = std.meta.hasUniqueRepresentation;

const Question = union(enum) { function: []const u8, field: []const u8, kind: TypeId, pointee: TypeId, element: TypeId };

fn asking(comptime question: Question) TraitFn {
    return struct {
        fn answer(comptime T: type) bool {
            return comptime switch (question) {
                .function => |name| std.meta.hasFn(T, name),
                .field => |name| isContainer(T) and @typeInfo(T) != .@"opaque" and @hasField(T, name),
                .kind => |kind| @intFromEnum(@typeInfo(T)) == @intFromEnum(kind),
                .pointee => |kind| isSingleItemPtr(T) and is(kind)(std.meta.Child(T)),
                .element => |kind| isSlice(T) and is(kind)(std.meta.Child(T)),
            };
        }
    }.answer;
}

pub fn hasFn(comptime name: []const u8) TraitFn {
    return asking(.{ .function = name });
}

pub fn hasField(comptime name: []const u8) TraitFn {
    return asking(.{ .field = name });
}

pub fn is(comptime kind: TypeId) TraitFn {
    return asking(.{ .kind = kind });
}

pub fn isPtrTo(comptime kind: TypeId) TraitFn {
    return asking(.{ .pointee = kind });
}

pub fn isSliceOf(comptime kind: TypeId) TraitFn {
    return asking(.{ .element = kind });
}

pub fn isIntegral(comptime T: type) bool {
    return T == comptime_int or @typeInfo(T) == .int;
}

pub fn isFloat(comptime T: type) bool {
    return T == comptime_float or @typeInfo(T) == .float;
}

pub fn isNumber(comptime T: type) bool {
    return isIntegral(T) or isFloat(T);
}

pub fn isUnsignedInt(comptime T: type) bool {
    return @typeInfo(T) == .int and @typeInfo(T).int.signedness == .unsigned;
}

pub fn isSignedInt(comptime T: type) bool {
    return isIntegral(T) and !isUnsignedInt(T);
}

fn hasSize(comptime T: type, comptime size: std.builtin.Type.Pointer.Size) bool {
    return @typeInfo(T) == .pointer and @typeInfo(T).pointer.size == size;
}

pub fn isSingleItemPtr(comptime T: type) bool {
    return hasSize(T, .one);
}

pub fn isManyItemPtr(comptime T: type) bool {
    return hasSize(T, .many);
}

pub fn isSlice(comptime T: type) bool {
    return hasSize(T, .slice);
}

pub fn isConstPtr(comptime T: type) bool {
    return @typeInfo(T) == .pointer and @typeInfo(T).pointer.is_const;
}

pub fn isTuple(comptime T: type) bool {
    return @typeInfo(T) == .@"struct" and @typeInfo(T).@"struct".is_tuple;
}

pub fn isContainer(comptime T: type) bool {
    return switch (@typeInfo(T)) {
        .@"struct", .@"union", .@"enum", .@"opaque" => true,
        else => false,
    };
}

pub fn isIndexable(comptime T: type) bool {
    return switch (@typeInfo(T)) {
        .pointer => |pointer| pointer.size != .one or @typeInfo(pointer.child) == .array,
        .array, .vector => true,
        else => isTuple(T),
    };
}

pub fn isZigString(comptime T: type) bool {
    return comptime (isSlice(T) or isPtrTo(.Array)(T)) and std.meta.Elem(T) == u8;
}

pub fn hasDecls(comptime T: type, comptime names: anytype) bool {
    inline for (names) |name| if (!@hasDecl(T, name)) return false;
    return true;
}

pub fn hasFields(comptime T: type, comptime names: anytype) bool {
    inline for (names) |name| if (!@hasField(T, name)) return false;
    return true;
}

pub fn hasFunctions(comptime T: type, comptime names: anytype) bool {
    inline for (names) |name| if (!std.meta.hasFn(T, name)) return false;
    return true;
}
