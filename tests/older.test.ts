import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as library from "../dist/index.js";
import { diskHost } from "../dist/node.js";
import { node, scratch, zig2ts } from "./support/commands.js";
import { expectAsRecorded, findFixtures } from "./support/fixtures.js";
import { runFixture } from "./support/warm.js";

const STD = 'const std = @import("std");\n';
const program = (body, before = "") => `${STD}${before}pub fn main() !void {\n${body}\n}\n`;

function compile(action, files, options = {}) {
  const folder = scratch(typeof files === "string" ? { "a.zig": files } : files);
  let output = "";
  const result = action({
    host: diskHost(),
    file: join(folder, "a.zig"),
    onOutput: (_stream, data) => (output += new TextDecoder().decode(data)),
    ...options,
  });
  return { ...result, output, messages: result.errors.map(({ message }) => message) };
}

describe("the release is detected", () => {
  for (const fixture of findFixtures()) {
    const { name, recording } = fixture;
    // These are slow to compile once for each release, and show no sign that the others lack.
    if (!name.startsWith("older/") || name.includes("_library")) continue;
    // These need the flag: one is valid today too, and the error of the other is no sign of age.
    if (/v015_sign|v014_array_pointer_to_vector/.test(name)) continue;
    test(name, async () => {
      const run = await runFixture(fixture, {});
      const [note] = /^note: compiled as Zig 0\.\d+ because .*\n/.exec(run.stderr) ?? [];
      expect(note, run.stderr).toBeDefined();
      expectAsRecorded(expect, { ...run, stderr: run.stderr.slice(note.length) }, recording);
    });
  }
});

test.each([
  ["0.15", "_ = std.time.timestamp();"],
  ["0.14", "_ = std.ArrayList(u8).init(std.heap.page_allocator);"],
  ["0.14", "_ = std.SinglyLinkedList(u8);"],
  ["0.13", "_ = @typeInfo(u8).Int.bits;"],
  ["0.11", "var out = std.io.getStdOut();\n_ = out;"],
  ["0.10", 'for ("ab") |_, i| _ = i;'],
  ["0.9", "_ = try std.testing.allocator.alloc(u8, @boolToInt(true));"],
  ["0.8", 'std.debug.warn("{s}", .{"a"});'],
  ["0.7", 'std.debug.warn("{}", .{"a"});'],
  ["0.5", 'std.debug.warn("{}", "a");'],
])("%s is the newest release that accepts %s", (release, body) => {
  const { versionNote, messages } = compile(library.check, program(body));
  expect(messages).toEqual([]);
  expect(versionNote).toMatch(new RegExp(`^compiled as Zig ${release} because .*a\\.zig:3 uses `));
});

test.each([
  ["local variable is never mutated", program('var n: u8 = 1;\nstd.debug.print("{}", .{n});')],
  ["unused local constant", program("const n = 1;")],
  ["error union is ignored", program("std.testing.expect(true);")],
  ["local constant shadows declaration of 'n'", program("const n = 1;\n_ = n;", "const n = 2;\n")],
  ["use of undeclared identifier 'm'", program("", "fn unused() void { m(); }\n")],
  ["extra capture in for loop", program('for ("ab") |_, i| _ = @abs(i);')],
  [
    "has no member named 'init'",
    `${STD}pub fn main(init: std.process.Init) void {\n_ = std.ArrayList(u8).init(init.gpa);\n}`,
  ],
])("a mistake in 0.16 code stays one: %s", (message, source) => {
  const { versionNote, messages } = compile(library.check, source);
  expect(versionNote).toBeUndefined();
  expect(messages).toEqual([expect.stringContaining(message)]);
});

test.each([
  ["0.11", program('var n: u8 = 1;\nstd.debug.print("{}", .{n});')],
  ["0.8", program("const n = 1;")],
  ["0.7", program("var n = true;\nstd.testing.expect(n);")],
  ["0.7", program('std.debug.print("{}", .{"text"});')],
  [undefined, program("const n = 1;\n_ = @as(u8, 300);")],
  [undefined, `${STD}pub fn main(_: std.process.Init) void {\nconst n = 1;\n}`],
])("an old habit gets a note that names release %s", (release, source) => {
  const { text } = compile(library.check, source).errors.at(-1);
  expect(/pass '--zig (0\.\d+)'/.exec(text)?.[1]).toBe(release);
});

test("an error inside std leads with the user's line", () => {
  const { errors } = compile(library.check, program('std.debug.print("{d}", .{});'));
  expect(errors[0].text).toMatch(
    /^\S*a\.zig:3:\d+: error: too few arguments[^]*Writer\.zig.*inside std/,
  );
});

test.each([
  ["0.14", "_ = @boolToInt(true);", "removed after Zig 0.10; use '@intFromBool'"],
  ["0.11", "_ = @intCast(u8, 1);", "write '@as(T, @intCast(value))'"],
  ["0.15", "_ = struct { usingnamespace std; };", "'usingnamespace' was removed after Zig 0.14"],
  ["0.13", 'std.debug.warn("", .{});', "'std.debug.warn' was removed after Zig 0.8"],
  ["0.9", "_ = async main();", "'io.async(function, arguments)'"],
  ["0.5", "_ = std.Buffer;", "use 'std.ArrayList(u8)'"],
  ["0.16", "_ = std.io;", "has no member named 'io'"],
])("under %s, %s is an error", (zigVersion, body, message) => {
  const { messages } = compile(library.check, program(body), { zigVersion });
  expect(messages).toEqual([expect.stringContaining(message)]);
});

describe("minimum_zig_version", () => {
  const project = (version, body) => ({
    "build.zig.zon": `.{ .name = "a", .minimum_zig_version = "${version}" }`,
    "a.zig": program(body),
  });
  const half = 'std.debug.print("{}", .{@as(f64, 0.5)});';

  test.each([
    ["0.11.0", "5.0e-01"],
    ["0.14.0-dev.2456+a68119f8f", "5e-1"],
    ["0.16.0", "0.5"],
  ])("%s selects its rules, without a note", (version, output) => {
    const result = compile(library.run, project(version, half));
    expect(result.output).toBe(output);
    expect(result.versionNote).toBeUndefined();
  });

  test("admits code from the development of a later release", () => {
    const body = "const list: std.ArrayList(@Int(.signed, 3)) = .{};\n_ = list;";
    expect(compile(library.check, project("0.11.0", body)).messages).toEqual([]);
  });

  test("gives way to the flag", () => {
    const result = compile(library.run, project("0.11.0", half), { zigVersion: "0.16" });
    expect(result.output).toBe("0.5");
  });

  test("gives way to code that needs a newer release", () => {
    const result = compile(library.run, project("0.11.0", `_ = @Int(.signed, 3);\n${half}`));
    expect(result.output).toBe("0.5");
  });
});

test("a module is found in a build script of Zig 0.11", () => {
  const { output } = compile(library.run, {
    "build.zig": `pub fn build(b: anytype) void {
      const units = b.createModule(.{ .source_file = .{ .path = "lib/units.zig" } });
      b.addExecutable(.{}).addModule("units", units);
    }`,
    "lib/units.zig": "pub const dozen = 12;",
    "a.zig": program('std.debug.print("{}", .{@import("units").dozen});'),
  });
  expect(output).toBe("12");
});

test("a version outside the range is a wrong call", async () => {
  const run = await zig2ts(["check", "a.zig", "--zig", "0.4"], { cwd: scratch({ "a.zig": "" }) });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining("0.5 to 0.17") });
});

describe("a public function that does not compile", () => {
  const inner = "n: u8,\npub fn stale(self: @This()) u8 {\n    return self.gone;\n}";

  test("is left out with a warning when its type is only mentioned", async () => {
    const root = 'pub fn make() @import("Inner.zig") {\n    return .{ .n = 1 };\n}';
    const cwd = scratch({ "a.zig": root, "Inner.zig": inner });
    const run = await zig2ts(["build", "a.zig", "-o", "out"], { cwd });
    expect(run.status).toBe(0);
    expect(run.stderr).toMatch(/^ {2}Inner\.zig:3:17: 'Inner\.stale' is left out/m);
    expect(fs.readFileSync(join(cwd, "out/Inner.ts"), "utf8")).not.toContain("stale");
  });

  test("is left out when it suits only other instances of its generic type", () => {
    const { messages, warnings } = compile(
      library.check,
      `fn Pair(comptime T: type) type {
        return struct { a: T, pub fn root(self: @This()) T { return @sqrt(self.a); } };
      }
      pub const Whole = Pair(u8);`,
    );
    expect(messages).toEqual([]);
    expect(warnings).toMatchObject([{ message: expect.stringContaining("root' is left out") }]);
  });

  test("is left out wherever it is by --keep-going, and one that gives a type is not checked", async () => {
    const root = `pub const Inner = @import("Inner.zig");
      pub fn kind(wide: bool) type { return if (wide) u64 else u8; }`;
    const cwd = scratch({ "a.zig": root, "Inner.zig": inner });
    const run = await zig2ts(["build", "a.zig", "--stdout", "--keep-going"], { cwd });
    expect(run.status).toBe(0);
    expect(run.stderr).toMatch(/^ {2}Inner\.zig:3:17: 'Inner\.stale' is left out/m);
  });

  test.each([
    ["named", 'pub const Inner = @import("Inner.zig");'],
    ["called", 'pub fn use(inner: @import("Inner.zig")) u8 {\n    return inner.stale();\n}'],
  ])("is an error when it is %s", (_how, root) => {
    const { messages } = compile(library.check, { "a.zig": root, "Inner.zig": inner });
    expect(messages).toEqual([expect.stringContaining("no field named 'gone'")]);
  });
});

test("functions that a struct mixes in are members of its class", async () => {
  const cwd = scratch({
    "a.zig": `fn Doubling(comptime Self: type) type {
          return struct {
              pub fn one() Self { return .{ .n = 1 }; }
              pub fn double(self: *Self) void { self.n *= 2; }
          };
      }
      pub const Count = struct { n: u8, pub usingnamespace Doubling(Count); };`,
    "package.json": '{ "type": "module" }',
    "use.js":
      'import { Count } from "./out/a.js"; const c = Count.one(); c.double(); console.log(c.n);',
  });
  await zig2ts(["build", "a.zig", "-o", "out", "--emit", "js"], { cwd });
  expect((await node(["use.js"], { cwd })).stdout).toBe("2\n");
});

test("a library exports what its root mixes in", async () => {
  const cwd = scratch({
    "a.zig": 'pub usingnamespace @import("b.zig");',
    "b.zig": "pub fn one() u8 {\n    return 1;\n}",
  });
  const run = await zig2ts(["build", "a.zig", "--stdout"], { cwd });
  expect(run.stdout).toContain('export { one } from "./b.js";');
});

test.each([
  [
    "0.10",
    "var list = std.ArrayList(u8).init(std.heap.page_allocator);\nfor (try list.toOwnedSlice()) |_, i| _ = i;",
  ],
  [
    "0.10",
    "var gpa = std.heap.GeneralPurposeAllocator(.{}){};\n_ = @boolToInt(gpa.deinit() == .leak);",
  ],
  [
    "0.13",
    "var list = std.ArrayList(u8).init(std.heap.page_allocator);\n_ = list.pop() + @typeInfo(u8).int.bits;",
  ],
  [
    "0.15",
    "_ = std.Io.Writer;\n_ = std.fs.File.stdout();\n_ = std.ArrayList(u8).init(std.heap.page_allocator);",
  ],
])("a development build that blends %s with its neighbour is detected", (release, body) => {
  const { versionNote, messages } = compile(library.check, program(body));
  expect(messages).toEqual([]);
  expect(versionNote).toContain(`compiled as Zig ${release}`);
});

test("of releases that all fail, the errors are those of the one that got furthest", () => {
  const { messages } = compile(library.check, {
    "build.zig.zon": '.{ .minimum_zig_version = "0.15.1" }',
    "a.zig": program(
      "_ = std.time.timestamp();\nfirst();\nsecond();",
      'fn first() void { _ = @import("one"); }\nfn second() void { _ = @import("two"); }\n',
    ),
  });
  expect(messages).toEqual([expect.stringContaining("'one'"), expect.stringContaining("'two'")]);
});

test("a format method of four parameters is a sign of age", () => {
  const tally = `const Tally = struct {
    pub fn format(_: Tally, comptime _: []const u8, _: anytype, out: anytype) !void { try out.writeAll("none"); }
  };\n`;
  const { output, versionNote } = compile(
    library.run,
    program('std.debug.print("{d}", .{Tally{}});', tally),
  );
  expect([output, versionNote]).toEqual(["none", expect.stringContaining("Zig 0.14")]);
  const timed = program('_ = std.time.timestamp();\nstd.debug.print("{}", .{Tally{}});', tally);
  expect(compile(library.run, timed).output).toBe("none");
});

test("0.9 dereferences a many-pointer, makes the operands of '++' comptime, and allows an idle 'else'", () => {
  const body = `var bytes = [_]u8{ 1, 2 };
    var top: [*]u8 = &bytes;
    const alignment = @alignOf(u8);
    top = @ptrCast([*]u8, @alignCast(alignment, @ptrCast(*anyopaque, top))) + 1;
    _ = std.heap.page_allocator.create(u8) catch |err| switch (err) {
        error.OutOfMemory => return,
        else => @panic("other"),
    };
    top.* = 7;
    std.debug.print(std.log.Level.err.asText() ++ " {}", .{bytes[1]});`;
  expect(compile(library.run, program(body), { zigVersion: "0.9" }).output).toBe("error 7");
});

test("a fuzz test of 0.14 is given its corpus as bytes", () => {
  const source = `${STD}fn one(_: void, input: []const u8) anyerror!void {
      std.debug.print("<{s}>", .{input});
  }
  test { try std.testing.fuzz({}, one, .{ .corpus = &.{"seed"} }); }`;
  const { output, status, versionNote } = compile(library.test, source);
  expect([status, versionNote]).toEqual([0, expect.stringContaining("Zig 0.15")]);
  expect(output).toContain("<seed><>");
});
