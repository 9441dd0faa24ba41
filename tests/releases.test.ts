/** Zig 0.17. No package carries its std, so these use a stand-in; docs/releases.md has the runs on the real one. */
import * as fs from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { check } from "../dist/index.js";
import { diskHost } from "../dist/node.js";
import { projectRoot, scratch, zig2ts } from "./support/commands.js";

const fixtures = join(projectRoot, "fixtures/unrecorded");
const library = join(fixtures, "lib");
const program = fs.readFileSync(join(fixtures, "language.zig"), "utf8");
const NO_ZIG = { PATH: "", ZIG_LIB_DIR: "" };

const run = (files, flags, env = {}) =>
  zig2ts(["run", "a.zig", ...flags], { cwd: scratch(files), env: { ...NO_ZIG, ...env } });
const manifest = (minimum) =>
  `.{ .name = .a, .version = "0.0.0", .minimum_zig_version = "${minimum}" }`;
const project = (source, minimum) => ({ "a.zig": source, "build.zig.zon": manifest(minimum) });

function errorsOf(source, zigVersion, reads = []) {
  const disk = diskHost();
  const readFile = (path) => (reads.push(path), disk.readFile(path));
  const host = { ...disk, readFile, otherZigLibDirectories: () => [library] };
  return check({ host, file: join(scratch({ "a.zig": source }), "a.zig"), zigVersion }).errors;
}

describe.concurrent("a program for 0.17 runs", () => {
  const ran = { status: 17, stderr: "" };

  test.each(["Debug", "ReleaseFast"])("in %s, with --zig-lib-dir", async (mode) => {
    const flags = ["--zig", "0.17", "--zig-lib-dir", library, "-O", mode];
    expect(await run({ "a.zig": program }, flags)).toMatchObject(ran);
  });

  test("by its project's minimum, with ZIG_LIB_DIR", async () => {
    const files = project(program, "0.17.0-dev.857+2b2b85c5f");
    expect(await run(files, [], { ZIG_LIB_DIR: library })).toMatchObject(ran);
  });

  test("with the library of a zig on the PATH, which is not run", async () => {
    const root = scratch({ "bin/zig": "", "bin/zig.exe": "" });
    fs.cpSync(library, join(root, "lib/zig"), { recursive: true });
    const PATH = [join(root, "absent"), join(root, "bin")].join(delimiter);
    expect(await run({ "a.zig": program }, ["--zig", "0.17"], { PATH })).toMatchObject(ran);
  });
});

describe.concurrent("with no std for 0.17", () => {
  test.each([
    ["--zig", { "a.zig": program }, ["--zig", "0.17"]],
    ["a minimum", project(program, "0.17.0"), []],
  ])("%s gives an error that says how to get one", async (_, files, flags) => {
    const { status, stderr } = await run(files, flags);
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringContaining("ZIG_LIB_DIR"),
    });
  });

  test("a project that asks for it, and suits 0.16, still runs", async () => {
    expect(await run(project("pub fn main() u8 { return 16; }", "0.17.0"), [])).toMatchObject({
      status: 16,
    });
  });
});

test("0.16 keeps its own std, whatever the environment and the flags name", async () => {
  const source = 'pub fn main() u8 { return @import("std").math.maxInt(u4) + ([1]u8{1} ** 2)[1]; }';
  const ran = await run({ "a.zig": source }, ["--zig-lib-dir", library], { ZIG_LIB_DIR: library });
  expect(ran).toMatchObject({ status: 16, stderr: "" });
});

test("a program for 0.16 reads nothing of 0.17", () => {
  const reads = [];
  expect(
    errorsOf('pub fn main() void { @import("std").debug.print("a", .{}); }', undefined, reads),
  ).toEqual([]);
  expect(reads.filter((path) => path.endsWith("overlays/debug.zig"))).not.toEqual([]);
  expect(reads.filter((path) => path.includes("/0.17/") || path.includes("/unrecorded/"))).toEqual(
    [],
  );
});

test.each([
  ["@backingInt(std.math.Order.eq)", true],
  ['@typeInfo(struct {}).@"struct".field_names', true],
  ["std.heap.SafeAllocator", true],
  ["std.lang", true],
  ['@import("builtin").mode == .debug', true],
  ["std.ArrayList(u8).empty.last()", true],
  ["std.heap.UnsafeAllocator", false],
])("without the flag, whether %s points to 0.17 is %s", (expression, isNewer) => {
  const [error] = errorsOf(`const std = @import("std"); pub fn main() void { _ = ${expression}; }`);
  expect(error.text.includes("pass '--zig 0.17'")).toBe(isNewer);
});

test.each([
  ["_ = [1]u8{0} ** 2;", "'**' was removed after Zig 0.16"],
  ["errdefer |failure| _ = failure;", "the capture of 'errdefer' was removed"],
  ["_ = @cImport({});", "invalid builtin function: '@cImport'"],
  ["_ = @as(u8, @bitCast(extern struct { a: u8 }{ .a = 0 }));", "cannot @bitCast from"],
  ["_ = @backingInt(packed struct { a: u8 }{ .a = 0 });", "@backingInt is ambiguous"],
  ["_ = @as(enum(u8) { a }, @fromBackingInt(1));", "has no tag with value '1'"],
  ['_ = @as(*const [2]u8, @as([]const u8, "abc"));', "slice of length 3 cannot cast"],
  ['_ = @typeInfo(struct {}).@"struct".fields;', "no field named 'fields'"],
])("0.17 refuses %s", (statement, message) => {
  expect(errorsOf(`pub fn main() void { ${statement} }`, "0.17")[0].message).toContain(message);
});
