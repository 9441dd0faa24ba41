//! `std.builtin.Type` as it was, with the conversions from today's and to a type.
//! A field that was renamed is here under each of its names.
const std = @import("std");
const release = @import("release.zig").minor;
const Today = std.builtin.Type;

pub const Type = union(enum) {
    // Zig 0.5 to 0.13
    Type,
    Void,
    Bool,
    NoReturn,
    Int: parts.Int,
    Float: Today.Float,
    Pointer: parts.Pointer,
    Array: parts.Array,
    Struct: parts.Struct,
    ComptimeFloat,
    ComptimeInt,
    Undefined,
    Null,
    Optional: Today.Optional,
    ErrorUnion: Today.ErrorUnion,
    ErrorSet: Today.ErrorSet,
    Enum: parts.Enum,
    Union: parts.Union,
    Fn: parts.Fn,
    Opaque: Today.Opaque,
    Frame: Today.Frame,
    AnyFrame: Today.AnyFrame,
    Vector: Today.Vector,
    EnumLiteral,
    // Zig 0.5 to 0.10
    BoundFn: parts.Fn,
    // Zig 0.14 to 0.15
    type,
    void,
    bool,
    noreturn,
    int: parts.Int,
    float: Today.Float,
    pointer: parts.Pointer,
    array: parts.Array,
    @"struct": parts.Struct,
    comptime_float,
    comptime_int,
    undefined,
    null,
    optional: Today.Optional,
    error_union: Today.ErrorUnion,
    error_set: Today.ErrorSet,
    @"enum": parts.Enum,
    @"union": parts.Union,
    @"fn": parts.Fn,
    @"opaque": Today.Opaque,
    frame: Today.Frame,
    @"anyframe": Today.AnyFrame,
    vector: Today.Vector,
    enum_literal,

    // Zig 0.5 to 0.15
    pub const Int = parts.Int;
    pub const Float = Today.Float;
    pub const Pointer = parts.Pointer;
    pub const Array = parts.Array;
    pub const Struct = parts.Struct;
    pub const Optional = Today.Optional;
    pub const ErrorUnion = Today.ErrorUnion;
    pub const ErrorSet = Today.ErrorSet;
    pub const Enum = parts.Enum;
    pub const Union = parts.Union;
    pub const Fn = parts.Fn;
    pub const Opaque = Today.Opaque;
    pub const Vector = Today.Vector;
    pub const StructField = parts.StructField;
    pub const UnionField = parts.UnionField;
    pub const EnumField = parts.EnumField;
    pub const Error = Today.Error;
    pub const Declaration = parts.Declaration;
    pub const ContainerLayout = Today.ContainerLayout;
};

const Name = if (release <= 11) []const u8 else [:0]const u8;
const Constant = ?*const anyopaque;

const parts = struct {
    const Int = struct {
        bits: u16,
        signedness: std.builtin.Signedness = .unsigned,
        // Zig 0.5 to 0.7
        is_signed: bool = false,
    };

    const Pointer = struct {
        size: Size,
        is_const: bool,
        is_volatile: bool,
        alignment: comptime_int,
        address_space: std.builtin.AddressSpace = .generic,
        child: type,
        is_allowzero: bool,
        sentinel_ptr: Constant = null,
        // Zig 0.5 to 0.13
        sentinel: Constant = null,

        // Zig 0.5 to 0.15
        pub const Size = Today.Pointer.Size;

        // Zig 0.14 to 0.15
        pub inline fn sentinel(comptime info: Pointer) ?info.child {
            return constantOf(info.child, info.sentinel_ptr);
        }
    };

    const Array = struct {
        len: comptime_int,
        child: type,
        sentinel_ptr: Constant = null,
        // Zig 0.5 to 0.13
        sentinel: Constant = null,

        // Zig 0.14 to 0.15
        pub inline fn sentinel(comptime info: Array) ?info.child {
            return constantOf(info.child, info.sentinel_ptr);
        }
    };

    const StructField = struct {
        name: Name,
        type: type = void,
        default_value_ptr: Constant = null,
        is_comptime: bool,
        alignment: comptime_int,
        // Zig 0.5 to 0.14
        default_value: Constant = null,
        // Zig 0.5 to 0.10
        field_type: type = void,

        // Zig 0.14 to 0.15
        pub inline fn defaultValue(comptime field: StructField) ?field.type {
            return constantOf(field.type, field.default_value_ptr);
        }
    };

    const UnionField = struct {
        name: Name,
        type: type = void,
        alignment: comptime_int,
        // Zig 0.5 to 0.10
        field_type: type = void,
    };

    const EnumField = struct { name: Name, value: comptime_int };

    const Declaration = struct {
        name: Name,
        // Zig 0.5 to 0.10
        is_pub: bool = true,
    };

    const Struct = struct {
        layout: Today.ContainerLayout,
        backing_integer: ?type = null,
        fields: []const StructField,
        decls: []const Declaration,
        is_tuple: bool,
    };

    const Union = struct {
        layout: Today.ContainerLayout,
        tag_type: ?type,
        fields: []const UnionField,
        decls: []const Declaration,
    };

    const Enum = struct {
        tag_type: type,
        fields: []const EnumField,
        decls: []const Declaration,
        is_exhaustive: bool,
        // Zig 0.5 to 0.10
        layout: Today.ContainerLayout = .auto,
    };

    const Fn = struct {
        calling_convention: std.builtin.CallingConvention,
        is_generic: bool,
        is_var_args: bool,
        return_type: ?type,
        params: []const Param = &.{},
        // Zig 0.5 to 0.11
        alignment: comptime_int = 1,
        // Zig 0.5 to 0.10
        args: []const Param = &.{},

        // Zig 0.5 to 0.15
        pub const Param = struct {
            is_generic: bool,
            is_noalias: bool,
            type: ?type = null,
            // Zig 0.5 to 0.10
            arg_type: ?type = null,
        };
    };
};

inline fn constantOf(comptime T: type, comptime pointer: Constant) ?T {
    return @as(*const T, @ptrCast(@alignCast(pointer orelse return null))).*;
}

fn nameToday(comptime name: []const u8) []const u8 {
    const renamed = .{
        .sentinel = "sentinel_ptr",
        .default_value = "default_value_ptr",
        .field_type = "type",
        .arg_type = "type",
        .args = "params",
    };
    return if (@hasField(@TypeOf(renamed), name)) @field(renamed, name) else name;
}

/// Fills an older record from today's, field by field.
fn convert(comptime Older: type, comptime value: anytype) Older {
    const Source = @TypeOf(value);
    if (Older == Source or Older == Name) return value;
    if (@typeInfo(Older) == .pointer) {
        @setEvalBranchQuota(1000 + 100 * value.len);
        var items: [value.len]std.meta.Child(Older) = undefined;
        for (&items, value) |*item, source| item.* = convert(@TypeOf(item.*), source);
        const finished = items;
        return &finished;
    }
    var result: Older = undefined;
    for (@typeInfo(Older).@"struct".fields) |field| {
        const name = nameToday(field.name);
        @field(result, field.name) = if (!@hasField(Source, name))
            field.defaultValue().?
        else if (@FieldType(Source, name) == ?usize)
            value.alignment orelse naturalAlignment(if (@hasField(Source, "child")) value.child else value.type)
        else
            convert(field.type, @field(value, name));
    }
    if (@hasField(Older, "is_signed")) result.is_signed = value.signedness == .signed;
    return result;
}

fn naturalAlignment(comptime T: type) comptime_int {
    return switch (@typeInfo(T)) {
        .noreturn, .@"fn", .null, .undefined => 1,
        else => @alignOf(T),
    };
}

pub fn typeInfo(comptime T: type) Type {
    const info = @typeInfo(T);
    // Both unions list the kinds in one order.
    const field = @typeInfo(Type).@"union".fields[@intFromEnum(info)];
    return @unionInit(Type, field.name, convert(field.type, @field(info, @tagName(info))));
}

fn typeOf(comptime field: anytype) type {
    return if (release <= 10 and field.type == void) field.field_type else field.type;
}

fn either(comptime info: anytype, comptime name: []const u8) Constant {
    return @field(info, name ++ "_ptr") orelse if (@hasField(@TypeOf(info), name)) @field(info, name) else null;
}

fn written(comptime alignment: comptime_int, comptime T: type) ?usize {
    return if (alignment == 0 or alignment == naturalAlignment(T)) null else alignment;
}

/// `@Type`.
pub fn build(comptime description: Type) type {
    const info = @field(description, @tagName(description));
    const kind: std.meta.Tag(Today) = @enumFromInt(@intFromEnum(description));
    return switch (kind) {
        .type => type,
        .void => void,
        .bool => bool,
        .noreturn => noreturn,
        .comptime_float => comptime_float,
        .comptime_int => comptime_int,
        .undefined => @TypeOf(undefined),
        .null => @TypeOf(null),
        .enum_literal => @EnumLiteral(),
        .int => @Int(if (release <= 7 and info.is_signed) .signed else info.signedness, info.bits),
        .float => std.meta.Float(info.bits),
        .optional => ?info.child,
        .error_union => info.error_set!info.payload,
        .vector => @Vector(info.len, info.child),
        .array => if (constantOf(info.child, either(info, "sentinel"))) |end| [info.len:end]info.child else [info.len]info.child,
        .pointer => @Pointer(info.size, .{
            .@"const" = info.is_const,
            .@"volatile" = info.is_volatile,
            .@"allowzero" = info.is_allowzero and info.size != .c,
            .@"align" = written(info.alignment, info.child),
        }, info.child, if (either(info, "sentinel")) |end| constantOf(info.child, end) else null),
        .@"struct" => Struct(info),
        .@"union" => Union(info),
        .@"enum" => Enum(info),
        .@"fn" => Function(info),
        .@"opaque" => opaque {},
        .error_set => @compileError("'@Type' of an error set is not supported; Zig 0.16 needs 'error{ … }'"),
        .frame, .@"anyframe" => @compileError("async functions are not supported"),
    };
}

fn Struct(comptime info: parts.Struct) type {
    @setEvalBranchQuota(1000 + 20 * info.fields.len);
    var names: [info.fields.len][]const u8 = undefined;
    var types: [info.fields.len]type = undefined;
    var attributes: [info.fields.len]Today.StructField.Attributes = undefined;
    for (info.fields, 0..) |field, index| {
        names[index] = field.name;
        types[index] = typeOf(field);
        attributes[index] = .{
            .@"comptime" = field.is_comptime,
            .@"align" = written(field.alignment, typeOf(field)),
            .default_value_ptr = either(field, "default_value"),
        };
    }
    return if (info.is_tuple) @Tuple(&types) else @Struct(info.layout, info.backing_integer, &names, &types, &attributes);
}

fn Union(comptime info: parts.Union) type {
    @setEvalBranchQuota(1000 + 20 * info.fields.len);
    var names: [info.fields.len][]const u8 = undefined;
    var types: [info.fields.len]type = undefined;
    var attributes: [info.fields.len]Today.UnionField.Attributes = undefined;
    for (info.fields, 0..) |field, index| {
        names[index] = field.name;
        types[index] = typeOf(field);
        attributes[index] = .{ .@"align" = written(field.alignment, typeOf(field)) };
    }
    return @Union(info.layout, info.tag_type, &names, &types, &attributes);
}

fn Enum(comptime info: parts.Enum) type {
    @setEvalBranchQuota(1000 + 20 * info.fields.len);
    var names: [info.fields.len][]const u8 = undefined;
    var tags: [info.fields.len]info.tag_type = undefined;
    for (info.fields, &names, &tags) |field, *name, *tag| name.*, tag.* = .{ field.name, field.value };
    return @Enum(info.tag_type, if (info.is_exhaustive) .exhaustive else .nonexhaustive, &names, &tags);
}

fn Function(comptime info: parts.Fn) type {
    const params = if (release <= 10) info.args else info.params;
    var types: [params.len]type = undefined;
    var attributes: [params.len]Today.Fn.Param.Attributes = undefined;
    for (params, 0..) |param, index| {
        types[index] = (if (release <= 10) param.arg_type else param.type).?;
        attributes[index] = .{ .@"noalias" = param.is_noalias };
    }
    return @Fn(&types, &attributes, info.return_type.?, .{ .@"callconv" = info.calling_convention, .varargs = info.is_var_args });
}
