pub fn dependency(b: *Build, name: []const u8, args: anytype) *Dependency {
    const package = runner.packageOf(findPkgHashOrFatal(b, name));
    if (runner.absenceOf(package.id) != null) {
        const folder: Cache.Path = .{ .root_dir = .{ .path = package.folder, .handle = .cwd() } };
        const builder = b.createChild(name, folder, package.id, &.{}, .empty) catch @panic("OOM");
        return runner.keep(Dependency{ .builder = builder });
    }
    var options: PackageOptions.Map = .empty;
    PackageOptions.fromArgs(b.allocator, &options, args);
    const entry: PackageEntry = .{
        .hash = package.id,
        .available = true,
        .build_root = package.folder,
        .deps = package.dependencies,
        .run_build = runDependency,
    };
    return dependencyResolved(b, name, entry, &options);
}

fn runDependency(b: *Build) void {
    b.runPackageScript(runner.Dispatch);
}

pub fn dependencyLazy(b: *Build, name: []const u8, args: anytype) error{LazyDependencyNeeded}!*Dependency {
    return lazyDependency(b, name, args) orelse error.LazyDependencyNeeded;
}
