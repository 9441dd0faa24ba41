//! Lets a build script run without the packages and programs that the wanted module may not need.
const runner = @import("Build/runner.zig");

/// The `main` of the program that runs a project's `build.zig`.
pub fn runScripts(comptime _: type) !void {
    return runner.main();
}

pub fn dependency(b: *Build, name: []const u8, args: anytype) *Dependency {
    const package = runner.packageOf(findPkgHashOrFatal(b, name));
    if (runner.absenceOf(package.id) == null) {
        return dependencyInner(b, name, package.folder, runner.Dispatch, package.id, package.dependencies, args);
    }
    const folder: Cache.Directory = .{ .path = package.folder, .handle = .cwd() };
    const builder = b.createChild(name, folder, package.id, &.{}, .init(b.allocator)) catch @panic("OOM");
    return runner.keep(Dependency{ .builder = builder });
}

pub fn lazyDependency(b: *Build, name: []const u8, args: anytype) ?*Dependency {
    const is_absent = runner.absenceOf(findPkgHashOrFatal(b, name)) != null;
    return if (is_absent and !runner.stands_in_for_lazy) null else dependency(b, name, args);
}

pub fn run(b: *Build, argv: []const []const u8) []u8 {
    runner.skipped_commands.append(b.allocator, mem.join(b.allocator, " ", argv) catch @panic("OOM")) catch @panic("OOM");
    return &.{};
}

/// What a script takes from an absent package is a stand-in, which fails only if it is needed.
const @"members of Dependency" = struct {
    pub fn module(d: *Dependency, name: []const u8) *Module {
        const file = runner.standIn(d.builder) orelse return d.@"original module"(name);
        return d.builder.createModule(.{ .root_source_file = file, .target = d.builder.graph.host });
    }

    pub fn artifact(d: *Dependency, name: []const u8) *Step.Compile {
        if (runner.absenceOf(d.builder.pkg_hash) == null) return d.@"original artifact"(name);
        return d.builder.addLibrary(.{ .name = name, .root_module = d.module(name) });
    }

    pub fn namedLazyPath(d: *Dependency, name: []const u8) LazyPath {
        return runner.standIn(d.builder) orelse d.@"original namedLazyPath"(name);
    }

    pub fn namedWriteFiles(d: *Dependency, name: []const u8) *Step.WriteFile {
        const folder = runner.standIn(d.builder) orelse return d.@"original namedWriteFiles"(name);
        const files = d.builder.addWriteFiles();
        _ = files.addCopyDirectory(folder, "", .{});
        return files;
    }
};
