const std = @import("std");

pub const Type = @import("parts/type_info.zig").Type;
pub const TypeId = std.meta.Tag(Type);

pub fn EndianAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.11
        pub const Little: Self = .little;
        pub const Big: Self = .big;
    };
}

pub fn SizeAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.14
        pub const One: Self = .one;
        pub const Many: Self = .many;
        pub const Slice: Self = .slice;
        pub const C: Self = .c;
    };
}

pub fn ContainerLayoutAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.11
        pub const Auto: Self = .auto;
        pub const Extern: Self = .@"extern";
        pub const Packed: Self = .@"packed";
    };
}

pub fn AtomicOrderAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.11
        pub const Unordered: Self = .unordered;
        pub const Monotonic: Self = .monotonic;
        pub const Acquire: Self = .acquire;
        pub const Release: Self = .release;
        pub const AcqRel: Self = .acq_rel;
        pub const SeqCst: Self = .seq_cst;
    };
}

pub fn FloatModeAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.11
        pub const Strict: Self = .strict;
        pub const Optimized: Self = .optimized;
    };
}

pub fn GlobalLinkageAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.11
        pub const Internal: Self = .internal;
        pub const Strong: Self = .strong;
        pub const Weak: Self = .weak;
    };
}

pub fn CallingConventionAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.14
        pub const C: Self = .c;
        pub const Unspecified: Self = .auto;
        pub const Inline: Self = .@"inline";
        pub const Naked: Self = .naked;
    };
}

// Zig 0.5 to 0.14
pub const Mode = std.builtin.OptimizeMode;

// Zig 0.5 to 0.10
pub const TypeInfo = Type;

// Zig 0.5 to 0.8
pub const Target = std.Target;
pub const mode = @import("builtin").mode;
pub const is_test = @import("builtin").is_test;
pub const os = @import("builtin").os;
pub const cpu = @import("builtin").cpu;
pub const endian: std.builtin.Endian = .little;
