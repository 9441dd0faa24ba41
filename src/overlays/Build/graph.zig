//! Describes a build's modules and steps as the JSON that `src/project/graph.ts` declares.
const std = @import("../std.zig");
const runner = @import("runner.zig");
const Build = std.Build;
const Step = Build.Step;

const arena = std.heap.smp_allocator;
const Json = std.ArrayList(u8);

/// Numbers things in the order in which they are first mentioned.
fn Numbering(comptime Item: type) type {
    return struct {
        items: std.array_hash_map.Auto(Item, void) = .empty,

        fn of(self: *@This(), item: Item) u32 {
            return @intCast((self.items.getOrPut(arena, item) catch @panic("OOM")).index);
        }
    };
}

var modules: Numbering(*Build.Module) = .{};
var steps: Numbering(*Step) = .{};
var outputs: Numbering(*const Build.GeneratedFile) = .{};

/// Any bytes survive: each is written as the character of its number.
const Text = struct { bytes: []const u8 };

const Path = union(enum) {
    file: Text,
    made: struct { step: u32, output: u32, up: u32, inner: Text },
};

fn text(bytes: []const u8) Text {
    return .{ .bytes = bytes };
}

/// Writes a union as its payload, since the reader tells the cases apart by their keys.
fn write(json: *Json, value: anytype) !void {
    if (@TypeOf(value) == Text) {
        try json.append(arena, '"');
        for (value.bytes) |byte| {
            const is_plain = byte >= ' ' and byte <= '~' and byte != '"' and byte != '\\';
            if (is_plain) try json.append(arena, byte) else try json.print(arena, "\\u{x:0>4}", .{byte});
        }
        return json.append(arena, '"');
    }
    switch (@typeInfo(@TypeOf(value))) {
        .optional => if (value) |present| try write(json, present) else try json.appendSlice(arena, "null"),
        .@"enum", .enum_literal => try write(json, text(@tagName(value))),
        .@"union" => switch (value) {
            inline else => |payload| try write(json, payload),
        },
        .pointer => {
            try json.append(arena, '[');
            for (value, 0..) |item, index| {
                if (index > 0) try json.append(arena, ',');
                try write(json, item);
            }
            try json.append(arena, ']');
        },
        .@"struct" => {
            inline for (comptime @import("../reflection.zig").fieldsOf(@TypeOf(value)), 0..) |field, index| {
                try json.appendSlice(arena, (if (index == 0) "{\"" else ",\"") ++ field.name ++ "\":");
                try write(json, @field(value, field.name));
            }
            try json.append(arena, '}');
        },
        else => try json.print(arena, "{}", .{value}),
    }
}

fn map(owner: *Build, items: anytype, comptime describeItem: anytype) []const @typeInfo(@TypeOf(describeItem)).@"fn".return_type.? {
    const results = arena.alloc(@typeInfo(@TypeOf(describeItem)).@"fn".return_type.?, items.len) catch @panic("OOM");
    for (results, items) |*result, item| result.* = describeItem(owner, item);
    return results;
}

fn textOf(_: *Build, bytes: []const u8) Text {
    return text(bytes);
}

/// One of the strings that a step keeps.
const stringOf = textOf;

fn optionNames(b: *Build) []const Text {
    const names = arena.alloc(Text, b.available_options_list.items.len) catch @panic("OOM");
    for (names, b.available_options_list.items) |*name, option| name.* = text(option.name);
    return names;
}

fn stepNumber(_: *Build, step: *Step) u32 {
    return steps.of(step);
}

fn pathOf(owner: *Build, path: Build.LazyPath) Path {
    const package, const inner = switch (path) {
        .generated => |made| return .{ .made = .{
            .step = steps.of(made.file.step),
            .output = outputs.of(made.file),
            .up = @intCast(made.up),
            .inner = text(made.sub_path),
        } },
        .src_path => |source| .{ source.owner, source.sub_path },
        .cwd_relative => |relative| .{ runner.builders.items[0], relative },
        .dependency => |source| .{ if (source.dependency == &runner.asking_package) owner else source.dependency.builder, source.sub_path },
    };
    return .{ .file = text(package.pathFromRoot(inner)) };
}

const Named = struct { name: Text, index: u32 };

fn namedModules(table: std.array_hash_map.String(*Build.Module)) ![]const Named {
    const list = try arena.alloc(Named, table.count());
    for (list, table.keys(), table.values()) |*entry, name, module| entry.* = .{ .name = text(name), .index = modules.of(module) };
    return list;
}

const Output = struct { output: u32, name: Text, isFolder: bool };

const Argument = union(enum) {
    text: struct { text: Text },
    path: struct { prefix: Text, path: Path, suffix: Text },
    contents: struct { prefix: Text, contentsOf: Path },
    program: struct { prefix: Text, program: u32 },
    output: struct { prefix: Text, into: Output },
};

fn outputOf(output: *Step.Run.Output, is_folder: bool) Output {
    return .{ .output = outputs.of(&output.generated_file), .name = text(output.basename), .isFolder = is_folder };
}

fn argumentOf(owner: *Build, argument: Step.Run.Arg) Argument {
    return switch (argument) {
        .bytes => |bytes| .{ .text = .{ .text = text(bytes) } },
        .lazy_path => |file| .{ .path = .{ .prefix = text(file.prefix), .path = pathOf(owner, file.lazy_path), .suffix = text("") } },
        .decorated_directory => |folder| .{ .path = .{ .prefix = text(folder.prefix), .path = pathOf(owner, folder.lazy_path), .suffix = text(folder.suffix) } },
        .file_content => |file| .{ .contents = .{ .prefix = text(file.prefix), .contentsOf = pathOf(owner, file.lazy_path) } },
        .artifact => |program| .{ .program = .{ .prefix = text(program.prefix), .program = steps.of(&program.artifact.step) } },
        .output_file, .output_directory => |output| .{ .output = .{ .prefix = text(output.prefix), .into = outputOf(output, argument == .output_directory) } },
    };
}

fn argumentsOf(run: *Step.Run) []const Argument {
    return map(run.step.owner, run.argv.items, argumentOf);
}

const Contents = union(enum) { text: struct { text: Text }, copy: struct { copyOf: Path } };

const File = struct { name: Text, contents: Contents };
const Folder = struct { name: Text, copyOf: Path, excluded: []const Text, included: ?[]const Text };

fn filesOf(files: *Step.WriteFile) []const File {
    return map(files.step.owner, files.files.items, fileOf);
}

fn fileOf(owner: *Build, file: Step.WriteFile.File) File {
    return .{ .name = text(file.sub_path), .contents = switch (file.contents) {
        .bytes => |bytes| .{ .text = .{ .text = text(bytes) } },
        .copy => |path| .{ .copy = .{ .copyOf = pathOf(owner, path) } },
    } };
}

fn folderOf(owner: *Build, folder: Step.WriteFile.Directory) Folder {
    return .{
        .name = text(folder.sub_path),
        .copyOf = pathOf(owner, folder.source),
        .excluded = map(owner, folder.options.exclude_extensions, textOf),
        .included = if (folder.options.include_extensions) |endings| map(owner, endings, textOf) else null,
    };
}

fn pathOptionOf(owner: *Build, option: std.meta.Elem(@FieldType(@FieldType(Step.Options, "args"), "items"))) struct { name: Text, path: Path } {
    return .{ .name = stringOf(owner, option.name), .path = pathOf(owner, option.path) };
}

fn captureOf(capture: ?*Step.Run.CapturedStdIo) ?struct { into: Output, trim: Step.Run.CapturedStdIo.TrimWhitespace } {
    const present = capture orelse return null;
    return .{ .into = outputOf(&present.output, false), .trim = present.trim_whitespace };
}

fn writeRun(json: *Json, run: *Step.Run) !void {
    const owner = run.step.owner;
    var status: u8 = 0;
    if (run.stdio == .check) for (run.stdio.check.items) |check| {
        if (check == .expect_term and check.expect_term == .exited) status = check.expect_term.exited;
    };
    try write(json, .{
        .kind = .run,
        .arguments = argumentsOf(run),
        .folder = pathOf(owner, run.cwd orelse owner.path("")),
        .variableNames = if (run.environ_map) |variables| map(owner, variables.keys(), textOf) else &[_]Text{},
        .variableValues = if (run.environ_map) |variables| map(owner, variables.values(), textOf) else &[_]Text{},
        .stdin = @as(?Contents, switch (run.stdin) {
            .none => null,
            .bytes => |bytes| .{ .text = .{ .text = text(bytes) } },
            .lazy_path => |path| .{ .copy = .{ .copyOf = pathOf(owner, path) } },
        }),
        .stdout = captureOf(run.captured_stdout),
        .stderr = captureOf(run.captured_stderr),
        .status = status,
    });
}

fn kindOf(step: *Step) Step.Id {
    return step.id;
}

fn writeAction(json: *Json, step: *Step) !void {
    const owner = step.owner;
    if (step.cast(Step.Run)) |run| return writeRun(json, run);
    if (step.cast(Step.Fail)) |failure| return write(json, .{ .kind = .fail, .message = stringOf(owner, failure.error_msg) });
    if (step.cast(Step.Compile)) |compile| {
        return write(json, .{ .kind = .compile, .product = compile.kind, .name = text(compile.name), .module = modules.of(compile.root_module) });
    }
    if (step.cast(Step.Options)) |options| {
        return write(json, .{ .kind = .options, .source = text(options.contents.items), .paths = map(owner, options.args.items, pathOptionOf) });
    }
    if (step.cast(Step.WriteFile)) |files| if (files.mode != .mutate) {
        return write(json, .{ .kind = .files, .files = filesOf(files), .folders = map(owner, files.directories.items, folderOf) });
    };
    try write(json, .{ .kind = .other, .id = kindOf(step) });
}

fn writeStep(json: *Json, step: *Step) !void {
    try json.appendSlice(arena, "{\"name\":");
    try write(json, text(step.name));
    try json.appendSlice(arena, ",\"dependencies\":");
    try write(json, map(step.owner, step.dependencies.items, stepNumber));
    try json.appendSlice(arena, ",\"action\":");
    try writeAction(json, step);
    try json.append(arena, '}');
}

fn writeModule(json: *Json, module: *Build.Module) !void {
    try write(json, .{
        .package = text(module.owner.pkg_hash),
        .root = if (module.root_source_file) |path| pathOf(module.owner, path) else null,
        .imports = try namedModules(module.import_table),
        .isForWebAssembly = if (module.resolved_target) |target| target.result.cpu.arch.isWasm() else false,
    });
}

fn publishedBy(_: *Build, builder: *Build) struct { package: Text, modules: []const Named } {
    return .{ .package = text(builder.pkg_hash), .modules = namedModules(builder.modules) catch @panic("OOM") };
}

pub fn describe(b: *Build) ![]const u8 {
    const goals = try arena.alloc(Named, b.top_level_steps.count());
    for (goals, b.top_level_steps.values()) |*goal, top| goal.* = .{ .name = text(top.step.name), .index = steps.of(&top.step) };

    for (runner.modules.items) |module| _ = modules.of(module);

    var json: Json = .empty;
    try write(&json, .{
        .published = map(b, runner.builders.items, publishedBy),
        .goals = goals,
        .options = optionNames(b),
        .hasInvalidOption = b.invalid_user_input,
        .wantedPackages = map(b, b.graph.needed_lazy_dependencies.keys(), textOf),
        .skippedCommands = map(b, runner.skipped_commands.items, textOf),
    });

    // Writing a step may mention new modules, and a module new steps.
    var module_list: Json = .empty;
    var step_list: Json = .empty;
    var module_count: u32 = 0;
    var step_count: u32 = 0;
    while (module_count < modules.items.count() or step_count < steps.items.count()) {
        if (module_count < modules.items.count()) {
            if (module_count > 0) try module_list.append(arena, ',');
            try writeModule(&module_list, modules.items.keys()[module_count]);
            module_count += 1;
        } else {
            if (step_count > 0) try step_list.append(arena, ',');
            try writeStep(&step_list, steps.items.keys()[step_count]);
            step_count += 1;
        }
    }
    _ = json.pop();
    try json.print(arena, ",\"modules\":[{s}],\"steps\":[{s}]}}", .{ module_list.items, step_list.items });
    return json.items;
}
