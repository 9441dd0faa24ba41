//! Amends `@import("builtin")`.
const std = @import("std");
const release = @import("release.zig").minor;

/// The last of its series, since code that checks the version asks for at least one of them.
const patch = switch (release) {
    7...10, 12, 14 => 1,
    15 => 2,
    else => 0,
};

pub const zig_version: std.SemanticVersion = .{ .major = 0, .minor = release, .patch = patch };
pub const zig_version_string = std.fmt.comptimePrint("0.{d}.{d}", .{ release, patch });

// Zig 0.5 to 0.7
pub const TypeInfo = @import("type_info.zig").Type;
pub const TypeId = std.meta.Tag(TypeInfo);
pub const Endian = std.builtin.Endian;
pub const Mode = std.builtin.OptimizeMode;
pub const StackTrace = std.builtin.StackTrace;
pub const AtomicOrder = std.builtin.AtomicOrder;
pub const AtomicRmwOp = std.builtin.AtomicRmwOp;
pub const Arch = std.Target.Cpu.Arch;
pub const endian: Endian = .little;
pub const arch = @import("builtin").cpu.arch;

// Zig 0.5
pub const Os = std.Target.Os.Tag;
pub const os = @import("builtin").os.tag;
