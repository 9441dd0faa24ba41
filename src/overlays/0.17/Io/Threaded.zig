//! Three of the functions for sockets have left the table, and are operations now.

/// The table of the shared overlay, which fills those three too.
const Functions = table: {
    const info = @typeInfo(Io.VTable).@"struct";
    const Unused = *const fn () void;
    break :table @Struct(
        .auto,
        null,
        info.field_names ++ .{ "netSend", "netRead", "netWrite" },
        (info.field_types ++ .{ Unused, Unused, Unused })[0 .. info.field_types.len + 3],
        &@splat(.{}),
    );
};

const vtable: Io.VTable = table: {
    var functions: Io.VTable = undefined;
    for (@typeInfo(Io.VTable).@"struct".field_names) |name| @field(functions, name) = @field(@"original vtable", name);
    break :table functions;
};
