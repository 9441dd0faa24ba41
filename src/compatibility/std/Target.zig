const std = @import("std");
const Target = std.Target;

// Zig 0.5 to 0.13
pub fn isWasm(target: Target) bool {
    return target.cpu.arch.isWasm();
}

pub fn isDarwin(target: Target) bool {
    return target.os.tag.isDarwin();
}

pub fn isBSD(target: Target) bool {
    return target.os.tag.isBSD();
}

pub fn isAndroid(target: Target) bool {
    return target.abi.isAndroid();
}

pub fn isGnu(target: Target) bool {
    return target.abi.isGnu();
}

pub fn isMusl(target: Target) bool {
    return target.abi.isMusl();
}

// Zig 0.5 to 0.8
pub const current = @import("builtin").target;
