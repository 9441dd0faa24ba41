//! What the older forms of `std.Build` share. Each accepts the fields of every release up to 0.15.
const std = @import("std");
const release = @import("release.zig").minor;
const Build = std.Build;
const LazyPath = Build.LazyPath;

pub const Target = if (release <= 11) std.Target.Query else Build.ResolvedTarget;

/// The options of a module, a program, a library and a test, which used to describe their root module too.
pub const Options = struct {
    name: []const u8 = "test",
    root_module: ?*Build.Module = null,
    root_source_file: ?LazyPath = null,
    source_file: ?LazyPath = null,
    imports: []const Build.Module.Import = &.{},
    dependencies: []const Build.Module.Import = &.{},
    target: ?Target = null,
    optimize: ?std.builtin.OptimizeMode = null,
    version: ?std.SemanticVersion = null,
    linkage: ?std.builtin.LinkMode = null,
    link_libc: ?bool = null,
    link_libcpp: ?bool = null,
    single_threaded: ?bool = null,

    // These concern machine code, or the running of tests, and nothing reads them.
    code_model: std.builtin.CodeModel = .default,
    dwarf_format: ?std.dwarf.Format = null,
    emit_object: bool = false,
    error_tracing: ?bool = null,
    filter: ?[]const u8 = null,
    filters: []const []const u8 = &.{},
    fuzz: ?bool = null,
    main_mod_path: ?LazyPath = null,
    main_pkg_path: ?LazyPath = null,
    max_rss: usize = 0,
    no_builtin: ?bool = null,
    omit_frame_pointer: ?bool = null,
    pic: ?bool = null,
    red_zone: ?bool = null,
    sanitize_c: ?if (release <= 14) bool else std.zig.SanitizeC = null,
    sanitize_thread: ?bool = null,
    stack_check: ?bool = null,
    stack_protector: ?bool = null,
    strip: ?bool = null,
    test_runner: ?TestRunner = null,
    unwind_tables: ?if (release <= 13) bool else std.builtin.UnwindTables = null,
    use_lld: ?bool = null,
    use_llvm: ?bool = null,
    valgrind: ?bool = null,
    win32_manifest: ?LazyPath = null,
    zig_lib_dir: ?LazyPath = null,

    pub fn module(options: Options, b: *Build) *Build.Module {
        return options.root_module orelse b.createModule(.{
            .root_source_file = options.root_source_file orelse options.source_file,
            .imports = if (options.imports.len > 0) options.imports else options.dependencies,
            .target = if (options.target) |target| resolve(b, target) else null,
            .optimize = options.optimize,
            .link_libc = options.link_libc,
            .link_libcpp = options.link_libcpp,
            .single_threaded = options.single_threaded,
        });
    }

    pub fn compile(options: Options, b: *Build, kind: Build.Step.Compile.Kind, linkage: ?std.builtin.LinkMode) *Build.Step.Compile {
        const root = options.module(b);
        if (root.resolved_target == null) root.resolved_target = b.graph.host;
        return .create(b, .{ .name = options.name, .root_module = root, .kind = kind, .version = options.version, .linkage = linkage });
    }
};

const TestRunner = if (release <= 11) []const u8 else if (release <= 13) LazyPath else Build.Step.Compile.TestRunner;

fn resolve(b: *Build, target: Target) Build.ResolvedTarget {
    return if (release <= 11) b.resolveTargetQuery(target) else target;
}

/// A path that names no package belongs to the one that uses it.
pub fn relative(path: []const u8) LazyPath {
    return .{ .dependency = .{ .dependency = &@import("../../Build/runner.zig").asking_package, .sub_path = path } };
}

/// Today's table of modules, as the kind that held its allocator.
pub const ModuleTable = struct {
    table: *std.array_hash_map.String(*Build.Module),
    allocator: std.mem.Allocator,

    pub fn put(modules: ModuleTable, name: []const u8, module: *Build.Module) !void {
        return modules.table.put(modules.allocator, name, module);
    }

    pub fn get(modules: ModuleTable, name: []const u8) ?*Build.Module {
        return modules.table.get(name);
    }

    pub fn keys(modules: ModuleTable) [][]const u8 {
        return modules.table.keys();
    }

    pub fn values(modules: ModuleTable) []*Build.Module {
        return modules.table.values();
    }

    pub fn iterator(modules: ModuleTable) @TypeOf(modules.table.iterator()) {
        return modules.table.iterator();
    }
};

/// The place of a setting that has gone, and that would concern only machine code.
pub fn Unread(comptime T: type) type {
    return struct {
        var value: T = undefined;

        pub fn place(_: anytype) *T {
            return &value;
        }
    };
}

/// What came before modules. Its root was `path` until 0.9, and then `source`.
pub const Package = struct {
    name: []const u8,
    source: ?LazyPath = null,
    path: ?LazyPath = null,
    dependencies: ?[]const Package = null,

    pub fn module(package: Package, b: *Build) *Build.Module {
        const made = b.createModule(.{ .root_source_file = package.source orelse package.path });
        for (package.dependencies orelse &.{}) |each| made.addImport(each.name, each.module(b));
        return made;
    }
};
