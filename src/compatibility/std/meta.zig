const std = @import("std");
const typeInfo = @import("parts/type_info.zig").typeInfo;

pub const IntToEnumError = error{InvalidEnumTag};

pub fn intToEnum(comptime Enum: type, value: anytype) IntToEnumError!Enum {
    return std.enums.fromInt(Enum, value) orelse error.InvalidEnumTag;
}

fn fieldsOf(comptime T: type) type {
    return struct {
        const info = typeInfo(T);
        const payload = @field(info, @tagName(info));
        const list = if (@typeInfo(T) == .error_set) payload.? else payload.fields;
    };
}

pub inline fn fields(comptime T: type) @TypeOf(fieldsOf(T).list) {
    return fieldsOf(T).list;
}

pub fn fieldInfo(comptime T: type, comptime field: std.meta.FieldEnum(T)) @TypeOf(fields(T)[0]) {
    return fields(T)[@intFromEnum(field)];
}

pub fn FieldType(comptime T: type, comptime field: std.meta.FieldEnum(T)) type {
    return @FieldType(T, @tagName(field));
}

pub fn TagPayload(comptime Union: type, comptime tag: std.meta.Tag(Union)) type {
    return @FieldType(Union, @tagName(tag));
}

pub fn TagPayloadByName(comptime Union: type, comptime name: []const u8) type {
    return @FieldType(Union, name);
}

// Zig 0.5 to 0.11
pub const trait = @import("parts/trait.zig");

// Zig 0.5 to 0.10
pub fn isTag(value: anytype, comptime name: []const u8) bool {
    return std.mem.eql(u8, @tagName(value), name);
}

pub fn Vector(comptime length: u32, comptime T: type) type {
    return @Vector(length, T);
}

pub fn bitCount(comptime T: type) comptime_int {
    return @bitSizeOf(T);
}

pub fn tagName(value: anytype) []const u8 {
    return if (@typeInfo(@TypeOf(value)) == .error_set) @errorName(value) else @tagName(value);
}

pub fn FnPtr(comptime Function: type) type {
    return if (@typeInfo(Function) == .pointer) Function else *const Function;
}

// Zig 0.5 to 0.8
pub const TagType = std.meta.Tag;
pub const TagPayloadType = TagPayload;

// Zig 0.5 to 0.7
pub const IntType = @import("parts/builtins.zig").IntType;
pub const refAllDecls = std.testing.refAllDecls;
