import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { node, projectRoot, readTree, scratch, zig2ts } from "./support/commands.js";
import { buildLibrary, bundle, loadLibrary } from "./support/libraries.js";
import { typeCheck } from "./support/type-check.js";

const cases = readTree(join(projectRoot, "fixtures/exports"));

test.each([
  ["namespaces", "101 202\n"],
  ["std_instance", "5 1\n"],
  ["aliased_member", "2\n"],
])("the translated module has the exports that %s.mjs uses", async (name, printed) => {
  const { cwd, errors } = await buildLibrary(cases, { file: `${name}.zig` });
  expect(errors).toEqual([]);
  const script = bundle(cwd, cases[`${name}.mjs`].replaceAll(`out/${name}/`, "out/"));
  expect((await node([script], { cwd })).stdout).toBe(printed);
});

test("a contested name stays with the first to claim it, and the others are kept too", async () => {
  const { cwd, zig } = await loadLibrary({
    "a.zig": `pub const png = @import("png.zig");
      pub const jpeg = @import("jpeg.zig");
      pub const Codec = struct {
          level: u8,
          pub const formats = @import("jpeg.zig");
          pub const title = "codec";
          pub const Kind = enum { fast, small };
          pub const levelOf = level_of;
      };
      fn level_of(codec: Codec, extra: []const u8) usize { return codec.level + extra.len; }`,
    "png.zig": `const Options = struct { level: u8 = 1 };
      pub fn png() u8 { return 0; }
      pub fn encode(options: Options) u8 { return options.level; }`,
    "jpeg.zig": `const Options = struct { quality: u8 = 2 };
      pub const root = @import("a.zig");
      pub fn encode(options: Options) u8 { return options.quality; }`,
  });
  expect(typeCheck([join(cwd, "out/a.ts"), join(cwd, "out/a.api.ts")])).toEqual([]);
  expect([zig.encode(new zig.Options({})), zig.jpeg_encode(new zig.jpeg_Options({}))]).toEqual([
    1, 2,
  ]);
  expect([zig.png(), zig.png_.encode, zig.jpeg.encode]).toEqual([0, zig.encode, zig.jpeg_encode]);
  const { Codec } = zig;
  expect([Codec.formats, String(Codec.title), Codec.Kind.small]).toEqual([zig.jpeg, "codec", 1]);
  expect(new Codec({ level: 1 }).levelOf("ab")).toBe(3);
});

test("an inline function is written once, and what is private in Zig is marked internal", async () => {
  const { cwd, zig, api } = await loadLibrary({
    "a.zig": `pub const Point = struct {
        x: u8,
        pub inline fn left(self: Point) u8 { return self.x; }
        /// Only for this file.
        fn hidden(self: Point) u8 { return self.left(); }
        pub fn shown(self: Point) u8 { return self.hidden(); }
    };`,
  });
  const methodsOf = ({ prototype }) => Object.getOwnPropertyNames(prototype).sort();
  expect(methodsOf(zig.Point)).toEqual(["clone", "constructor", "hidden", "left", "shown"]);
  expect(methodsOf(api.Point)).toEqual(["constructor", "left", "shown"]);
  const text = fs.readFileSync(join(cwd, "out/a.ts"), "utf8");
  expect(text.match(/@internal\s*\*\/\s*\w+/g)).toEqual([expect.stringMatching(/hidden$/)]);
});

const INCOMPLETE = `const std = @import("std");
extern "kernel32" fn GetTickCount() u32;
const hooks = .{ .now = &GetTickCount };
var clock: *const fn () callconv(.c) u32 = hooks.now;
pub fn fine() u8 { return 1; }
pub fn Stack(comptime T: type) type { return struct { top: T }; }
pub fn show(comptime width: u8, writer: anytype) !void { try writer.print("{d}", .{width}); }
pub fn ticks() u32 { return clock(); }
pub fn halt() void { asm volatile ("hlt"); }
pub fn scratch() ![]u8 { return std.testing.allocator.alloc(u8, 1); }
pub const old = @compileError("use fine");
pub const kind = .literal;
pub const text = std.ascii;
`;

test("one summary names all that is left out, and its lines for the settings work", async () => {
  const cwd = scratch({ "a.zig": INCOMPLETE });
  const { status, stderr } = await zig2ts(["build", "a.zig", "--stdout"], { cwd });
  expect(status).toBe(0);
  const [heading, ...lines] = stderr.trimEnd().split("\n");
  expect(heading).toBe("warning: 8 public declarations are not exported:");
  expect(lines).toEqual([
    expect.stringMatching(/a\.zig:6:.*'Stack'.* generic.*"StackU32": "Stack\(u32\)"$/),
    expect.stringMatching(/'show'.*"show": "show\(4, \*std\.Io\.Writer\)"$/),
    expect.stringMatching(/'ticks'.*extern 'GetTickCount'.*--externs/),
    expect.stringMatching(/'halt'.*assembly/),
    expect.stringMatching(/'scratch'.*only in tests/),
    expect.stringMatching(/'old'.*compile error/),
    expect.stringMatching(/'kind'.*only at compile time/),
    expect.stringMatching(/'text'.*file of std.*"text\.NAME"/),
  ]);
  const pasted = lines.slice(0, 2).map((line) => line.replace(/.*arguments: /, ""));
  const instances = { ...JSON.parse(`{ ${pasted.join()} }`), isDigit: "text.isDigit" };
  const { api, warnings } = await loadLibrary({ "a.zig": INCOMPLETE }, { instances });
  expect(warnings).toHaveLength(6);
  const chunks = [];
  api.show({ write: (chunk) => chunks.push(...chunk) });
  expect([chunks, api.isDigit(48)]).toEqual([[52], true]);
});

test("any other fault is an error that suggests --keep-going, as is a main that cannot run", async () => {
  const stale = await buildLibrary({ "a.zig": "pub fn stale() u8 { return true; }" });
  expect(stale.result.errors[0].text).toContain("note: --keep-going leaves out");
  const program = await buildLibrary({ "a.zig": 'pub fn main() void { asm volatile ("hlt"); }' });
  expect(program.errors).toEqual([expect.stringContaining("cannot translate")]);
});

test("Debug checks the elements, lengths and optionals that are passed in", async () => {
  const source = `pub const Shape = union(enum) { dot, square: u8, group: []const Shape };
    pub const Tile = struct { corner: [2]u8 };
    pub fn sum(values: []const u8, small: []const u3) usize { return values.len + small.len; }
    pub fn rows(values: []const []const i16) usize { return values.len; }
    pub fn area(shape: Shape) u8 { return if (shape == .square) shape.square else 0; }
    pub fn key(bytes: *const [4]u8, pair: struct { u8, bool }) u8 { return bytes[0] + pair[0]; }
    pub fn maybe(n: ??u8, tile: ?*Tile) bool { return n == null and tile == null; }
    pub fn bump(n: *u8) void { n.* += 1; }`;
  const { cwd, zig, prelude } = await loadLibrary({ "a.zig": source }, { mode: "Debug" });
  expect(typeCheck([join(cwd, "out/a.ts")])).toEqual([]);
  const four = prelude.bytes("abcd");
  expect([zig.sum("a", [7]), zig.key(four, [1, true]), zig.maybe(null, null)]).toEqual([
    2,
    98,
    true,
  ]);
  for (const [call, message] of [
    [() => zig.sum("", Uint8Array.of(1, 8)), "sum(small)[1]: expected u3, found 8"],
    [() => zig.rows([[1], [1, 0.5]]), "rows(values)[1][1]: expected i16"],
    [() => zig.area({ tag: "square", value: 256 }), "area(shape).value: expected u8"],
    [() => zig.area({ tag: "group", value: [{ tag: "x" }] }), "area(shape).value[0]: expected"],
    [() => zig.key(prelude.bytes("abc"), [1, true]), "found a length of 3"],
    [() => zig.key(four, [1, 1]), "key(pair)[1]: expected bool"],
    [() => new zig.Tile({ corner: four }), "Tile.corner: expected [2]u8, found a length of 4"],
    [() => zig.maybe({ value: -1 }, null), "maybe(n).value: expected u8"],
    [() => zig.maybe(null, undefined), "maybe(tile): expected ?*a.Tile"],
    [() => zig.bump({ value: 300 }), "bump(n).value: expected u8"],
  ])
    expect(call).toThrow(message);
});
