const std = @import("std");
const parts = @import("parts/build.zig");
const Build = std.Build;
const Step = Build.Step;
const Options = parts.Options;

// Zig 0.11 to 0.15
pub const ExecutableOptions = Options;
pub const TestOptions = Options;
pub const ObjectOptions = Options;

pub fn addExecutable(b: *Build, options: Options) *Step.Compile {
    return options.compile(b, .exe, options.linkage);
}

pub fn addTest(b: *Build, options: Options) *Step.Compile {
    return options.compile(b, .@"test", null);
}

pub fn addObject(b: *Build, options: Options) *Step.Compile {
    return options.compile(b, .obj, null);
}

pub const StaticLibraryOptions = Options;
pub const SharedLibraryOptions = Options;

pub fn addStaticLibrary(b: *Build, options: Options) *Step.Compile {
    return options.compile(b, .lib, .static);
}

pub fn addSharedLibrary(b: *Build, options: Options) *Step.Compile {
    return options.compile(b, .lib, .dynamic);
}

// Zig 0.5 to 0.15
pub fn addRemoveDirTree(b: *Build, _: anytype) *Step.Fail {
    return b.addFail("zig2ts removes no folder");
}

pub fn makeTempPath(b: *Build) []const u8 {
    return b.cache_root.path.?;
}

pub fn @"older field modules"(b: *const Build) parts.ModuleTable {
    return .{ .table = @constCast(&b.modules), .allocator = b.allocator };
}

pub fn GraphAdditions(comptime Self: type) type {
    return struct {
        pub fn @"place env_map"(graph: *Self) *std.process.Environ.Map {
            return &graph.environ_map;
        }
    };
}

pub fn LazyPathAdditions(comptime Self: type) type {
    return struct {
        // Zig 0.5 to 0.12
        pub const @"literal path" = parts.relative;
        pub const relative = parts.relative;

        pub fn @"field path"(path: *const Self) []const u8 {
            return if (path.* == .dependency) path.dependency.sub_path else path.getDisplayName();
        }
    };
}

// Zig 0.11 to 0.14
pub fn createModule(b: *Build, options: Options) *Build.Module {
    return options.module(b);
}

pub fn addModule(b: *Build, name: []const u8, options: Options) *Build.Module {
    const module = options.module(b);
    b.modules.put(b.allocator, b.dupe(name), module) catch @panic("OOM");
    return module;
}

// Zig 0.12 to 0.13
pub fn @"field host"(b: *const Build) Build.ResolvedTarget {
    return b.graph.host;
}

// Zig 0.5 to 0.12
pub const FileSource = Build.LazyPath;
pub const CompileStep = Step.Compile;
pub const LibExeObjStep = Step.Compile;
pub const RunStep = Step.Run;
pub const OptionsStep = Step.Options;
pub const WriteFileStep = Step.WriteFile;
pub const InstallArtifactStep = Step.InstallArtifact;
pub const ConfigHeaderStep = Step.ConfigHeader;

pub fn @"field zig_exe"(b: *const Build) [:0]const u8 {
    return b.graph.zig_exe;
}

pub fn @"field env_map"(b: *const Build) *std.process.Environ.Map {
    return &b.graph.environ_map;
}

// Zig 0.5 to 0.11
pub const Builder = Build;
pub const CreateModuleOptions = Options;
pub const ModuleDependency = Build.Module.Import;
pub const standardTargetOptions = Build.standardTargetOptionsQueryOnly;
pub const exec = Build.run;

pub fn execAllowFail(b: *Build, argv: []const []const u8, status: *u8, _: @import("parts/Child.zig").StdIo) Build.RunError![]u8 {
    return b.runAllowFail(argv, status, .ignore);
}

pub fn @"field host"(b: *const Build) struct { target: std.Target } {
    return .{ .target = b.graph.host.result };
}

// Zig 0.12 to 0.15
pub fn runAllowFail(b: *Build, argv: []const []const u8, status: *u8, _: @import("parts/Child.zig").StdIo) Build.RunError![]u8 {
    return b.runAllowFail(argv, status, .ignore);
}

// Zig 0.5 to 0.10
pub const Pkg = parts.Package;

pub fn standardReleaseOptions(b: *Build) std.builtin.OptimizeMode {
    return b.option(std.builtin.OptimizeMode, "optimize", "The build mode") orelse switch (b.release_mode) {
        .off, .any => .Debug,
        .fast => .ReleaseFast,
        .safe => .ReleaseSafe,
        .small => .ReleaseSmall,
    };
}

fn compileFile(b: *Build, name: []const u8, root: ?[]const u8, kind: Step.Compile.Kind, linkage: ?std.builtin.LinkMode) *Step.Compile {
    const options: Options = .{ .name = name, .root_source_file = if (root) |path| parts.relative(path) else null };
    return options.compile(b, kind, linkage);
}

pub fn addExecutable(b: *Build, name: []const u8, root: ?[]const u8) *Step.Compile {
    return compileFile(b, name, root, .exe, null);
}

pub fn addStaticLibrary(b: *Build, name: []const u8, root: ?[]const u8) *Step.Compile {
    return compileFile(b, name, root, .lib, .static);
}

pub fn addSharedLibrary(b: *Build, name: []const u8, root: ?[]const u8, _: union(enum) { versioned: std.SemanticVersion, unversioned }) *Step.Compile {
    return compileFile(b, name, root, .lib, .dynamic);
}

pub fn addTest(b: *Build, root: []const u8) *Step.Compile {
    return addTestExe(b, "test", root);
}

pub fn addTestExe(b: *Build, name: []const u8, root: []const u8) *Step.Compile {
    return compileFile(b, name, root, .@"test", null);
}
