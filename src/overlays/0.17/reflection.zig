const Field = struct { name: [:0]const u8, type: type, alignment: ?usize, is_comptime: bool };

pub fn fieldsOf(comptime Struct: type) [@typeInfo(Struct).@"struct".field_names.len]Field {
    const info = @typeInfo(Struct).@"struct";
    @setEvalBranchQuota(1000 + 2 * info.field_names.len);
    var fields: [info.field_names.len]Field = undefined;
    for (&fields, info.field_names, info.field_types, info.field_attrs) |*field, name, Type, attributes|
        field.* = .{ .name = name, .type = Type, .alignment = attributes.@"align", .is_comptime = attributes.@"comptime" };
    return fields;
}

pub fn alignmentOf(comptime Pointer: type) ?usize {
    return @typeInfo(Pointer).pointer.attrs.@"align";
}

pub fn FirstParameter(comptime Function: type) type {
    const types = @typeInfo(Function).@"fn".param_types;
    return if (types.len == 0) void else types[0].?;
}

pub fn declarationNames(comptime Struct: type) []const [:0]const u8 {
    return @typeInfo(Struct).@"struct".decl_names;
}
