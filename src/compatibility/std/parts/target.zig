//! Amends `@import("builtin")`.
const std = @import("std");
const release = @import("release.zig").minor;

pub const zig_version: std.SemanticVersion = .{ .major = 0, .minor = release, .patch = 0 };
pub const zig_version_string = std.fmt.comptimePrint("0.{d}.0", .{release});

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
