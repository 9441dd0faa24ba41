const std = @import("std");
const Query = std.Target.Query;
const native = @import("builtin").target;

// Zig 0.7 to 0.11
pub fn getCpuArch(query: Query) std.Target.Cpu.Arch {
    return query.cpu_arch orelse native.cpu.arch;
}

pub fn getOsTag(query: Query) std.Target.Os.Tag {
    return query.os_tag orelse native.os.tag;
}

pub fn toTarget(query: Query) std.Target {
    if (query.isNative()) return native;
    return std.zig.system.resolveTargetQuery(@import("../parts/system.zig").io, query) catch unreachable;
}

pub fn getCpu(query: Query) std.Target.Cpu {
    return toTarget(query).cpu;
}

pub fn getOs(query: Query) std.Target.Os {
    return toTarget(query).os;
}

pub fn getAbi(query: Query) std.Target.Abi {
    return toTarget(query).abi;
}

pub fn isLinux(query: Query) bool {
    return getOsTag(query) == .linux;
}

pub fn isWindows(query: Query) bool {
    return getOsTag(query) == .windows;
}

pub fn isFreeBSD(query: Query) bool {
    return getOsTag(query) == .freebsd;
}

pub fn isDarwin(query: Query) bool {
    return getOsTag(query).isDarwin();
}
