const std = @import("std");
const parts = @import("../parts/build.zig");
const Module = std.Build.Module;

// Zig 0.12 to 0.14
pub const CreateOptions = parts.Options;

pub fn create(owner: *std.Build, options: parts.Options) *Module {
    return options.module(owner);
}

pub fn addAnonymousImport(module: *Module, name: []const u8, options: parts.Options) void {
    module.addImport(name, options.module(module.owner));
}

// Zig 0.11
pub fn @"field source_file"(module: *const Module) std.Build.LazyPath {
    return module.root_source_file.?;
}

pub fn @"field builder"(module: *const Module) *std.Build {
    return module.owner;
}

pub fn @"field dependencies"(module: *const Module) parts.ModuleTable {
    return .{ .table = @constCast(&module.import_table), .allocator = module.owner.allocator };
}
