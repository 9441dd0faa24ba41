//! Steps now keep their strings in one table, and name a generated file by its number.
const Configuration = Build.Configuration;

fn stringOf(owner: *Build, string: Configuration.String) Text {
    return text(owner.graph.wip_configuration.stringSlice(string));
}

fn stringsOf(owner: *Build, list: Configuration.OptionalStringList) ?[]const Text {
    const entries = owner.graph.wip_configuration.extra.items[@backingInt(list.unwrap() orelse return null)..];
    const strings: []const Configuration.String = @ptrCast(entries[1..][0..entries[0]]);
    return map(owner, strings, stringOf);
}

fn optionNames(b: *Build) []const Text {
    return map(b, b.available_options_map.keys(), textOf);
}

fn pathOf(owner: *Build, path: Build.LazyPath) Path {
    const project = runner.builders.items[0];
    const package, const base, const inner = switch (path) {
        .generated => |made| return .{ .made = .{
            .step = steps.of(owner.graph.generated_files.items[@backingInt(made.index)]),
            .output = @backingInt(made.index),
            .up = @intCast(made.up),
            .inner = text(made.sub_path),
        } },
        .src_path => |source| .{ source.owner, "", source.sub_path },
        .cwd_relative => |relative| .{ project, "", relative },
        .dependency => |source| .{ source.dependency.builder, "", source.sub_path },
        .relative => |relative| .{ project, folderNamed(relative.base), relative.sub_path },
    };
    const parts: []const []const u8 = &.{ package.root.root_dir.path.?, package.root.sub_path, base, inner };
    return .{ .file = text(std.fs.path.resolve(arena, parts) catch @panic("OOM")) };
}

/// From the project's folder, where `zig build` has each by default.
fn folderNamed(base: Configuration.LazyPath.Relative.Base) []const u8 {
    return switch (base) {
        .cwd, .build_root => "",
        .local_cache, .global_cache => ".zig-cache",
        .zig_exe => "zig",
        .zig_lib => @import("root").zig_library,
        .install_prefix => "zig-out",
        .install_lib => "zig-out/lib",
        .install_bin => "zig-out/bin",
        .install_include => "zig-out/include",
    };
}

fn outputOf(output: anytype, is_folder: bool) Output {
    return .{ .output = @backingInt(output.generated_file), .name = text(output.basename), .isFolder = is_folder };
}

fn captureOf(capture: ?*Step.Run.CapturedStdIo) ?struct { into: Output, trim: Step.Run.CapturedStdIo.TrimWhitespace } {
    const present = capture orelse return null;
    return .{ .into = outputOf(present, false), .trim = present.trim_whitespace };
}

/// `zig build` is given no arguments to pass on, and no emulator.
fn argumentsOf(run: *Step.Run) []const Argument {
    var arguments: std.ArrayList(Argument) = .empty;
    const owner = run.step.owner;
    for (run.argv.items) |argument| arguments.append(arena, switch (argument) {
        .bytes => |bytes| .{ .text = .{ .text = text(bytes) } },
        .lazy_path, .decorated_directory => |file| .{ .path = .{ .prefix = text(file.prefix), .path = pathOf(owner, file.lazy_path), .suffix = text(file.suffix) } },
        .file_content => |file| .{ .contents = .{ .prefix = text(file.prefix), .contentsOf = pathOf(owner, file.lazy_path) } },
        .artifact => |program| .{ .program = .{ .prefix = text(program.prefix), .program = steps.of(&program.artifact.step) } },
        .output_file, .output_file_dep, .output_directory => |output| .{ .output = .{ .prefix = text(output.prefix), .into = outputOf(output, argument == .output_directory) } },
        .passthru => continue,
        inline .enable_darling, .enable_qemu, .enable_rosetta, .enable_wasmtime, .enable_wine => |flags| .{ .text = .{ .text = text(flags.disabled orelse continue) } },
    }) catch @panic("OOM");
    return arguments.items;
}

/// The graph has a place for the text after a path, but not after any other kind of argument.
fn hasOtherSuffix(run: *Step.Run) bool {
    for (run.argv.items) |argument| switch (argument) {
        inline .file_content, .artifact, .output_file, .output_file_dep, .output_directory => |each| if (each.suffix.len > 0) return true,
        else => {},
    };
    return false;
}

fn filesOf(files: *Step.WriteFile) []const File {
    const owner = files.step.owner;
    const list = arena.alloc(File, files.embeds.items.len + files.copies.items.len) catch @panic("OOM");
    for (list[0..files.embeds.items.len], files.embeds.items) |*file, embed| {
        const bytes = owner.graph.wip_configuration.string_bytes.items[embed.contents.index..][0..embed.contents.len];
        file.* = .{ .name = stringOf(owner, embed.sub_path), .contents = .{ .text = .{ .text = text(bytes) } } };
    }
    for (list[files.embeds.items.len..], files.copies.items) |*file, copy|
        file.* = .{ .name = stringOf(owner, copy.sub_path), .contents = .{ .copy = .{ .copyOf = pathOf(owner, copy.src_file) } } };
    return list;
}

fn folderOf(owner: *Build, folder: Step.WriteFile.Directory) Folder {
    return .{
        .name = stringOf(owner, folder.sub_path),
        .copyOf = pathOf(owner, folder.src_path),
        .excluded = stringsOf(owner, folder.exclude_extensions) orelse &.{},
        .included = stringsOf(owner, folder.include_extensions),
    };
}

fn kindOf(step: *Step) Configuration.Step.Tag {
    return step.tag;
}

fn writeAction(json: *Json, step: *Step) !void {
    if (step.cast(Step.Run)) |run| if (hasOtherSuffix(run)) {
        return write(json, .{ .kind = .fail, .message = text("zig2ts can put a suffix only after a path, in the arguments of a run step") });
    };
    return @"original writeAction"(json, step);
}
