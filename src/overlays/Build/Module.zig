/// A module counts even if no step of `zig build` leads to it.
pub fn create(owner: *std.Build, options: CreateOptions) *Module {
    const module = @"original create"(owner, options);
    @import("runner.zig").modules.append(owner.allocator, module) catch @panic("OOM");
    return module;
}
