//! What other overlays ask of `@typeInfo`, whose records differ from release to release.

/// Each has a `name`, a `type`, an `alignment` and `is_comptime`.
pub fn fieldsOf(comptime Struct: type) @TypeOf(@typeInfo(Struct).@"struct".fields) {
    return @typeInfo(Struct).@"struct".fields;
}

/// Null where the pointer's type names none.
pub fn alignmentOf(comptime Pointer: type) ?usize {
    return @typeInfo(Pointer).pointer.alignment;
}

/// `void` where there is none.
pub fn FirstParameter(comptime Function: type) type {
    const parameters = @typeInfo(Function).@"fn".params;
    return if (parameters.len == 0) void else parameters[0].type.?;
}

pub fn declarationNames(comptime Struct: type) [@typeInfo(Struct).@"struct".decls.len][]const u8 {
    const declarations = @typeInfo(Struct).@"struct".decls;
    var names: [declarations.len][]const u8 = undefined;
    for (&names, declarations) |*name, declaration| name.* = declaration.name;
    return names;
}
