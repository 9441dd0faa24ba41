//! A step used to offer, under the same names, what only its root module offers today.
const std = @import("std");
const parts = @import("../../parts/build.zig");
const Build = std.Build;
const Compile = Build.Step.Compile;
const LazyPath = Build.LazyPath;
const Module = Build.Module;

fn Forward(comptime name: []const u8) type {
    const function = @field(Module, name);
    return struct {
        fn call(compile: *Compile, argument: @typeInfo(@TypeOf(function)).@"fn".params[1].type.?) void {
            function(compile.root_module, argument);
        }
    };
}

pub const addIncludePath = Forward("addIncludePath").call;
pub const addSystemIncludePath = Forward("addSystemIncludePath").call;
pub const addAfterIncludePath = Forward("addAfterIncludePath").call;
pub const addEmbedPath = Forward("addEmbedPath").call;
pub const addLibraryPath = Forward("addLibraryPath").call;
pub const addRPath = Forward("addRPath").call;
pub const addFrameworkPath = Forward("addFrameworkPath").call;
pub const addSystemFrameworkPath = Forward("addSystemFrameworkPath").call;
pub const addAssemblyFile = Forward("addAssemblyFile").call;
pub const addObjectFile = Forward("addObjectFile").call;
pub const addCSourceFile = Forward("addCSourceFile").call;
pub const addWin32ResourceFile = Forward("addWin32ResourceFile").call;
pub const addConfigHeader = Forward("addConfigHeader").call;
pub const addObject = Forward("addObject").call;
pub const linkLibrary = Forward("linkLibrary").call;
pub const @"place want_lto" = parts.Unread(?bool).place;

pub fn linkLibC(compile: *Compile) void {
    compile.root_module.link_libc = true;
}

pub fn linkLibCpp(compile: *Compile) void {
    compile.root_module.link_libcpp = true;
}

pub fn linkSystemLibrary(compile: *Compile, name: []const u8) void {
    compile.root_module.linkSystemLibrary(name, .{});
}

pub fn linkSystemLibrary2(compile: *Compile, name: []const u8, options: Module.LinkSystemLibraryOptions) void {
    compile.root_module.linkSystemLibrary(name, options);
}

pub fn linkFramework(compile: *Compile, name: []const u8) void {
    compile.root_module.linkFramework(name, .{});
}

// Zig 0.12 to 0.15
pub const addCSourceFiles = Forward("addCSourceFiles").call;

// Zig 0.5 to 0.13
pub const linkFrameworkNeeded = linkFramework;
pub const linkFrameworkWeak = linkFramework;
pub const setLinkerScriptPath = Compile.setLinkerScript;

pub fn defineCMacro(compile: *Compile, name: []const u8, value: ?[]const u8) void {
    compile.root_module.addCMacro(name, value orelse "1");
}

// Zig 0.12 to 0.13
pub fn @"older place root_module"(compile: *const Compile) *Module {
    return compile.root_module;
}

// Zig 0.5 to 0.11
pub const linkSystemLibraryName = linkSystemLibrary;
pub const getOutputSource = Compile.getEmittedBin;
pub const @"place strip" = parts.Unread(?bool).place;
pub const @"place single_threaded" = parts.Unread(?bool).place;
pub const @"place force_pic" = parts.Unread(?bool).place;
pub const @"place omit_frame_pointer" = parts.Unread(?bool).place;
pub const @"place disable_sanitize_c" = parts.Unread(bool).place;
pub const @"place disable_stack_probing" = parts.Unread(bool).place;
pub const @"place code_model" = parts.Unread(std.builtin.CodeModel).place;
pub const @"place main_pkg_path" = parts.Unread(?LazyPath).place;
pub const @"place filter" = parts.Unread(?[]const u8).place;
pub const @"place export_symbol_names" = parts.Unread([]const []const u8).place;

pub fn @"field target"(compile: *const Compile) std.Target.Query {
    return compile.root_module.resolved_target.?.query;
}

pub fn @"field target_info"(compile: *const Compile) struct { target: std.Target } {
    return .{ .target = compile.root_module.resolved_target.?.result };
}

pub fn @"field optimize"(compile: *const Compile) std.builtin.OptimizeMode {
    return compile.root_module.optimize orelse .Debug;
}

pub fn addModule(compile: *Compile, name: []const u8, module: *Module) void {
    compile.root_module.addImport(name, module);
}

pub fn addAnonymousModule(compile: *Compile, name: []const u8, options: parts.Options) void {
    compile.root_module.addImport(name, options.module(compile.step.owner));
}

pub fn addOptions(compile: *Compile, name: []const u8, options: *Build.Step.Options) void {
    compile.root_module.addOptions(name, options);
}

pub fn addCSourceFiles(compile: *Compile, files: []const []const u8, flags: []const []const u8) void {
    for (files) |file| compile.root_module.addCSourceFile(.{ .file = parts.relative(file), .flags = flags });
}

pub fn installHeader(compile: *Compile, source: []const u8, destination: []const u8) void {
    compile.installHeader(parts.relative(source), destination);
}

pub fn installHeadersDirectory(compile: *Compile, source: []const u8, destination: []const u8) void {
    compile.installHeadersDirectory(parts.relative(source), destination, .{});
}

// Zig 0.5 to 0.10
pub fn setBuildMode(compile: *Compile, mode: std.builtin.OptimizeMode) void {
    compile.root_module.optimize = mode;
}

pub fn setTarget(compile: *Compile, target: std.Target.Query) void {
    compile.root_module.resolved_target = compile.step.owner.resolveTargetQuery(target);
}

pub fn install(compile: *Compile) void {
    compile.step.owner.installArtifact(compile);
}

pub fn run(compile: *Compile) *Build.Step.Run {
    return compile.step.owner.addRunArtifact(compile);
}

pub fn addPackage(compile: *Compile, package: parts.Package) void {
    compile.root_module.addImport(package.name, package.module(compile.step.owner));
}

pub fn addPackagePath(compile: *Compile, name: []const u8, path: []const u8) void {
    addPackage(compile, .{ .name = name, .source = parts.relative(path) });
}
