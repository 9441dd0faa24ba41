//! Calls a project's `build`, and writes the graph that it declares to `graph.json`.
//! The root file, which zig2ts writes, lists the packages in the form that `lazyImport` expects.
const root = @import("root");
const std = @import("../std.zig");
const Build = std.Build;

const arena = std.heap.smp_allocator;

pub const Package = struct {
    id: []const u8,
    folder: []const u8,
    is_lazy: bool,
    dependencies: []const struct { []const u8, []const u8 },
    run: *const fn (*Build) anyerror!void,
};

const packages = list: {
    const names = @import("../reflection.zig").declarationNames(root.dependencies.packages);
    var list: [names.len]Package = undefined;
    for (&list, names) |*package, name| {
        const listed = @field(root.dependencies.packages, name);
        package.* = .{ .id = name, .folder = listed.build_root, .is_lazy = listed.is_lazy, .dependencies = listed.deps, .run = Script(listed).run };
    }
    break :list list;
};

fn Script(comptime package: type) type {
    return struct {
        fn run(b: *Build) anyerror!void {
            if (@hasDecl(package, "build_zig") and @hasDecl(package.build_zig, "build")) return runScript(b, package.build_zig);
        }
    };
}

fn runScript(b: *Build, comptime script: type) anyerror!void {
    return b.runBuild(script);
}

var absences: std.StringHashMapUnmanaged([]const u8) = .empty;
var output_folder: std.Io.Dir = undefined;
pub var stands_in_for_lazy = true;
pub var skipped_commands: std.ArrayList([]const u8) = .empty;
pub var modules: std.ArrayList(*Build.Module) = .empty;
/// The builder of each package whose script has run, once for each set of options.
pub var builders: std.ArrayList(*Build) = .empty;
/// The owner of a path of Zig 0.12 or before, which named none: the package that uses it.
pub var asking_package: Build.Dependency = undefined;

pub fn packageOf(id: []const u8) Package {
    if (id.len == 0) return .{ .id = id, .folder = root.project.build_root, .is_lazy = false, .dependencies = root.project.deps, .run = Script(root.project).run };
    for (packages) |package| if (std.mem.eql(u8, package.id, id)) return package;
    unreachable;
}

/// Why the package cannot be used, if it cannot.
pub fn absenceOf(id: []const u8) ?[]const u8 {
    return absences.get(id);
}

/// For an absent package, a file whose making fails with the reason.
pub fn standIn(b: *Build) ?Build.LazyPath {
    const reason = absenceOf(b.pkg_hash) orelse return null;
    return generatedBy(&b.addFail(reason).step);
}

fn generatedBy(step: *Build.Step) Build.LazyPath {
    return .{ .generated = .{ .file = keep(Build.GeneratedFile{ .step = step }) } };
}

pub fn keep(value: anytype) *@TypeOf(value) {
    const kept = arena.create(@TypeOf(value)) catch @panic("OOM");
    kept.* = value;
    return kept;
}

/// Stands for every package's script, so that `dependency` is not compiled once for each.
pub const Dispatch = struct {
    pub fn build(b: *Build) anyerror!void {
        const outer = asking_package.builder;
        try builders.append(arena, b);
        try enter(b);
        try packageOf(b.pkg_hash).run(b);
        try enter(outer);
    }
};

/// After a crash, the file tells whose script it was.
fn enter(b: *Build) !void {
    asking_package.builder = b;
    try output_folder.writeFile(b.graph.io, .{ .sub_path = "running", .data = b.pkg_hash });
}

/// Takes the place of each step's own, which would bring the whole of Zig's build system along.
pub fn make(_: *Build.Step, _: Build.Step.MakeOptions) anyerror!void {
    @panic("the steps of 'std.Build' are carried out by zig2ts, and cannot be made from Zig");
}

/// A file may import a package that its manifest lists, even if no script has asked for it.
fn openTheRest() void {
    var index: usize = 0;
    while (index < builders.items.len) : (index += 1) {
        const b = builders.items[index];
        for (b.available_deps) |listed| {
            const is_open = for (builders.items) |each| {
                if (std.mem.eql(u8, each.pkg_hash, listed[1])) break true;
            } else false;
            if (!is_open and !packageOf(listed[1]).is_lazy) _ = b.dependency(listed[0], .{});
        }
    }
}

fn rootBuilder(io: std.Io, cache_path: []const u8) !*Build {
    const cache: Build.Cache.Directory = .{ .path = cache_path, .handle = output_folder };
    const graph = keep(Build.Graph{
        .io = io,
        .arena = arena,
        .cache = .{ .gpa = arena, .io = io, .manifest_dir = output_folder, .cwd = root.project.build_root },
        .zig_exe = "zig",
        .environ_map = .init(arena),
        .global_cache_root = cache,
        .zig_lib_directory = .{ .path = root.zig_library, .handle = try std.Io.Dir.cwd().openDir(io, root.zig_library, .{}) },
        .host = .{ .query = .{}, .result = @import("builtin").target },
        .time_report = false,
    });
    const folder = try std.Io.Dir.cwd().openDir(io, root.project.build_root, .{});
    const b = try Build.create(graph, .{ .path = root.project.build_root, .handle = folder }, cache, root.project.deps);
    b.resolveInstallPrefix(null, .{});
    return b;
}

fn releaseModeOf(b: *Build) *Build.ReleaseMode {
    return &b.release_mode;
}

/// The arguments are the output folder, then triples: `option NAME VALUE`, `absent ID REASON`, and so on.
pub fn main() !void {
    const io = std.Io.Threaded.global_single_threaded.io();
    std.Io.Threaded.@"has no programs" = true;
    const words = try @import("../start.zig").arguments().toSlice(arena);
    output_folder = try std.Io.Dir.cwd().openDir(io, words[1], .{});
    const b = try rootBuilder(io, words[1]);

    var rest = words[2..];
    while (rest.len > 0) : (rest = rest[3..]) {
        const name, const value = rest[1..3].*;
        switch (std.meta.stringToEnum(enum { option, absent, release, null_for_lazy }, rest[0]).?) {
            .option => _ = try b.addUserInputOption(name, value),
            .absent => try absences.put(arena, name, value),
            .release => releaseModeOf(b).* = std.meta.stringToEnum(Build.ReleaseMode, name).?,
            .null_for_lazy => stands_in_for_lazy = false,
        }
    }

    try builders.append(arena, b);
    try enter(b);
    try Script(root.project).run(b);
    openTheRest();
    try output_folder.writeFile(io, .{ .sub_path = "graph.json", .data = try @import("graph.zig").describe(b) });
}
