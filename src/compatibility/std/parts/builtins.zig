//! What the rewrites of older syntax call: mostly builtins that Zig no longer has.
const std = @import("std");
const release = @import("release.zig").minor;
const type_info = @import("type_info.zig");

pub const typeInfo = type_info.typeInfo;
pub const Type = type_info.build;
pub const TagType = std.meta.Tag;
pub const sliceToBytes = std.mem.sliceAsBytes;
pub const bytesToSlice = std.mem.bytesAsSlice;

pub inline fn typeName(comptime T: type) [:0]const u8 {
    return comptime if (release > 9) @typeName(T) else unqualified(@typeName(T));
}

/// Until 0.9 a type's name left out the containers around it: `*Point`, not `*shapes.Point`.
fn unqualified(comptime name: []const u8) [:0]const u8 {
    @setEvalBranchQuota(1000 + 20 * name.len);
    var result: [:0]const u8 = "";
    var start: usize = 0;
    for (name, 0..) |byte, index| {
        if (std.ascii.isAlphanumeric(byte) or byte == '_') continue;
        if (byte != '.' or index == start) result = result ++ name[start .. index + 1];
        start = index + 1;
    }
    return result ++ name[start..];
}

/// A copy that may be changed. Locals outlive their function here, as unnamed values once seemed to.
pub fn temporary(pointer: anytype) *@TypeOf(pointer.*) {
    var copy = pointer.*;
    const address = &copy;
    return address;
}

var argument_list: ?[][*:0]u8 = null;

/// `std.os.argv`
pub fn argv() [][*:0]u8 {
    if (argument_list) |list| return list;
    const system = @import("system.zig");
    const list = std.heap.page_allocator.alloc([*:0]u8, system.countArguments()) catch @panic("out of memory");
    for (list, 0..) |*each, index| each.* = @constCast(system.argument(index).ptr);
    argument_list = list;
    return list;
}

/// What a function of today's std is given where the older one took no `Io`.
pub const io = @import("system.zig").io;

/// A file or folder, for a function of today's std.
pub fn today(handle: anytype) @TypeOf(handle.today()) {
    return handle.today();
}

/// Stands for a custom step's function, whose parameters have changed. No such step is carried out.
pub fn makeFunction() std.Build.Step.MakeFn {
    return @import("../../Build/runner.zig").make;
}

pub fn first(pointer: anytype) @TypeOf(&pointer[0]) {
    return &pointer[0];
}

/// An allocator's functions took the logarithm of an alignment.
pub fn alignmentOf(logarithm: u8) std.mem.Alignment {
    return @enumFromInt(logarithm);
}

/// The pointer may be in an error union.
pub fn recast(comptime Pointer: type, pointer: anytype) if (@typeInfo(@TypeOf(pointer)) == .error_union) @typeInfo(@TypeOf(pointer)).error_union.error_set!Pointer else Pointer {
    return @as(Pointer, @ptrCast(if (@typeInfo(@TypeOf(pointer)) == .error_union) try pointer else pointer));
}

pub fn InterfacePointer(comptime T: type) type {
    return if (T == std.mem.Allocator or T == std.Random) T else *T;
}

pub fn ParentPointer(comptime Parent: type, comptime FieldPointer: type) type {
    return if (@typeInfo(FieldPointer).pointer.is_const) *const Parent else *Parent;
}

fn Aligned(comptime Pointer: type, comptime alignment: usize) type {
    if (@typeInfo(Pointer) == .optional) return ?Aligned(@typeInfo(Pointer).optional.child, alignment);
    const info = @typeInfo(Pointer).pointer;
    const attributes: std.builtin.Type.Pointer.Attributes = .{ .@"const" = info.is_const, .@"volatile" = info.is_volatile, .@"align" = alignment };
    return @Pointer(info.size, attributes, info.child, if (info.sentinel_ptr == null) null else info.sentinel());
}

pub fn alignCast(comptime alignment: usize, pointer: anytype) Aligned(@TypeOf(pointer), alignment) {
    return @alignCast(pointer);
}

pub fn splat(comptime length: u32, value: anytype) @Vector(length, @TypeOf(value)) {
    return @splat(value);
}

pub fn memcpy(destination: [*]u8, source: [*]const u8, count: usize) void {
    @memcpy(destination[0..count], source[0..count]);
}

pub fn memset(destination: [*]u8, byte: u8, count: usize) void {
    @memset(destination[0..count], byte);
}

pub fn addWithOverflow(comptime T: type, a: T, b: T, result: *T) bool {
    result.*, const overflow = @addWithOverflow(a, b);
    return overflow == 1;
}

pub fn subWithOverflow(comptime T: type, a: T, b: T, result: *T) bool {
    result.*, const overflow = @subWithOverflow(a, b);
    return overflow == 1;
}

pub fn mulWithOverflow(comptime T: type, a: T, b: T, result: *T) bool {
    result.*, const overflow = @mulWithOverflow(a, b);
    return overflow == 1;
}

pub fn shlWithOverflow(comptime T: type, a: T, shift: std.math.Log2Int(T), result: *T) bool {
    result.*, const overflow = @shlWithOverflow(a, shift);
    return overflow == 1;
}

pub fn IntType(comptime is_signed: bool, comptime bits: u16) type {
    return @Int(if (is_signed) .signed else .unsigned, bits);
}

pub fn memberCount(comptime T: type) comptime_int {
    return std.meta.fields(T).len;
}

pub inline fn memberName(comptime T: type, comptime index: usize) []const u8 {
    return std.meta.fields(T)[index].name;
}

pub fn memberType(comptime T: type, comptime index: usize) type {
    return std.meta.fields(T)[index].type;
}

pub fn ArgType(comptime Function: type, comptime index: usize) type {
    return @typeInfo(Function).@"fn".params[index].type.?;
}

pub inline fn typeId(comptime T: type) std.meta.Tag(type_info.Type) {
    return typeInfo(T);
}

/// Types had a few members of their own until 0.6, such as `u8.bit_count`.
pub inline fn property(comptime T: anytype, comptime name: []const u8) @TypeOf(Property(T, name).value) {
    return Property(T, name).value;
}

fn Property(comptime T: anytype, comptime name: []const u8) type {
    return struct {
        const value = if (@TypeOf(T) != type) @field(T, name) else switch (@typeInfo(T)) {
            .int => |info| @field(.{ .bit_count = @as(comptime_int, info.bits), .is_signed = info.signedness == .signed }, name),
            .float => |info| @field(.{ .bit_count = @as(comptime_int, info.bits) }, name),
            .pointer, .array, .optional => @field(.{ .Child = std.meta.Child(T) }, name),
            .error_union => |info| @field(.{ .ErrorSet = info.error_set, .Payload = info.payload }, name),
            .@"fn" => |info| @field(.{ .ReturnType = info.return_type.?, .is_var_args = info.is_var_args }, name),
            else => @field(T, name),
        };
    };
}
