fn runScript(b: *Build, comptime script: type) anyerror!void {
    const result: anyerror!void = script.build(b);
    // A script may give up at a lazy package that is absent. What it has declared by then counts.
    result catch |failure| if (failure != error.LazyDependencyNeeded) return failure;
}

fn generatedBy(step: *Build.Step) Build.LazyPath {
    return .{ .generated = .{ .index = step.owner.graph.addGeneratedFile(step) } };
}

fn rootBuilder(io: std.Io, _: []const u8) !*Build {
    const graph = keep(Build.Graph{
        .io = io,
        .arena = arena,
        .zig_exe = "zig",
        .environ_map = .init(arena),
        .host = .{ .query = .{}, .result = @import("builtin").target },
        .generated_files = .empty,
        .wip_configuration = .init(arena),
    });
    // The table of strings must begin with the two that have names.
    for ([_][]const u8{ "", "root" }) |name| _ = graph.addString(name);
    const folder = try std.Io.Dir.cwd().openDir(io, root.project.build_root, .{});
    return Build.create(graph, .{ .root_dir = .{ .path = root.project.build_root, .handle = folder } }, root.project.deps);
}

fn releaseModeOf(b: *Build) *Build.ReleaseMode {
    return &b.graph.release_mode;
}
