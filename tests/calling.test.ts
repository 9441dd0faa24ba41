import { join } from "node:path";
import { expect, test } from "vitest";
import { node, readTree, scratch, zig2ts } from "./support/commands.js";
import { stripTypes, typeCheck } from "./support/type-check.js";

const LIBRARY = `const std = @import("std");
extern "../host.js" fn twice(n: u32) u32;
pub const Size = enum { small, large };
pub const Box = struct { width: u8, size: Size = .small };
pub fn apply(f: *const fn (u32) u32, n: u32) u32 { return twice(f(n)); }
pub fn count(total: *u32, words: []const u8) void { total.* += @intCast(words.len); }
pub fn same(context: *anyopaque) *anyopaque { return context; }
pub fn number(big: u64, size: Size) u64 { return big + @intFromEnum(size); }
pub fn squares(gpa: std.mem.Allocator, n: u8) ![]u16 {
    const made = try gpa.alloc(u16, n);
    for (made, 0..) |*each, i| each.* = @intCast(i * i);
    return made;
}
pub fn Stack(comptime T: type) type { return struct { top: T }; }
pub const IntStack = Stack(i32);
`;

const CALLER = `import { apply, Box, count, IntStack, number, same, Size, squares } from "./out/library.js";
import { allocator, unwrap } from "./out/prelude/index.js";
const total = { value: 1 };
count(total, "né");
const context = {};
const made = unwrap(squares(allocator, 3));
console.log(apply((n) => n + 1, 2), total.value, same(context) === context, number(5n, Size.large));
console.log(made, JSON.stringify({ made }), new IntStack({ top: 4 }).top);
const wrong = [
  () => apply((n) => n, -1),
  () => squares(allocator, 1.5),
  () => number(5 as never, Size.small),
  () => number(5n, 7 as never),
  () => count(total, 3 as never),
  () => new Box({ width: 256 }),
];
for (const call of wrong) {
  try {
    call();
  } catch (thrown) {
    console.log(String(thrown));
  }
}
`;

test("values pass in and out, and Debug refuses those outside their Zig type", async () => {
  const host = "export function twice(n: number): number {\n  return 2 * n;\n}\n";
  const cwd = scratch({
    "library.zig": LIBRARY,
    "caller.ts": CALLER,
    "host.ts": host,
    "package.json": '{ "type": "module" }',
  });
  expect(await zig2ts(["build", "library.zig", "-o", "out", "-O", "Debug"], { cwd })).toMatchObject(
    { status: 0 },
  );
  expect(typeCheck([join(cwd, "caller.ts")], "nodenext")).toEqual([]);
  stripTypes(cwd);
  const { stdout, stderr } = await node(["caller.js"], { cwd });
  expect(stderr).toBe("");
  expect(stdout.split("\n")).toEqual([
    "6 4 true 6n",
    '[ 0, 1, 4 ] {"made":[0,1,4]} 4',
    "TypeError: apply(n): expected u32, found -1",
    "TypeError: squares(n): expected u8 (a whole number), found 1.5",
    "TypeError: number(big): expected u64 (a bigint), found 5",
    "TypeError: number(size): expected a value of library.Size, found 7",
    "TypeError: count(words): expected []const u8, found 3",
    "TypeError: Box.width: expected u8, found 256",
    "",
  ]);
});

test("the output does not depend on the folder, and a small edit changes little of it", async () => {
  const source = LIBRARY.replace(/extern.*\n/, "fn twice(n: u32) u32 { return 2 * n; }\n");
  const edited = source.replace(
    "pub const Size",
    "pub fn added() u8 { return 1; }\npub const Size",
  );
  const [first, second, third] = await Promise.all(
    [
      ["", source],
      ["deeper/still/", source],
      ["", edited],
    ].map(async ([folder, text]) => {
      const cwd = join(scratch({ [`${folder}library.zig`]: text }), folder);
      expect(await zig2ts(["build", "library.zig", "-o", "out"], { cwd })).toMatchObject({
        status: 0,
      });
      return readTree(join(cwd, "out"));
    }),
  );
  expect(second).toEqual(first);
  const changed = Object.keys(third).filter(
    (path) => path.endsWith(".ts") && third[path] !== first[path],
  );
  expect(changed).toEqual(["library.api.ts", "library.ts"]);
  expect(third["library.ts"].replace(/export function added[^}]*}\n\n/, "")).toBe(
    first["library.ts"],
  );
});

test("public constants and variables are values, whichever module of a cycle is imported first", async () => {
  const cwd = scratch({
    "package.json": '{ "type": "module" }',
    "root.zig": `const other = @import("other.zig");
pub const limit = 64;
pub var calls: u32 = 0;
pub const Own = struct { n: u8 };
pub const start: other.Point = .{ .x = 3 };
pub fn made() Own { calls += 1; return other.make(); }
pub const Windows = struct {
    extern "kernel32" fn GetTickCount() u32;
    pub fn ticks() u32 { return GetTickCount(); }
};
`,
    "other.zig": `const root = @import("root.zig");
pub const Point = struct { x: u8 };
var seed: u8 = 1;
pub fn make() root.Own { return .{ .n = seed }; }
`,
  });
  expect(await zig2ts(["build", "root.zig", "-o", "out"], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("'Windows.ticks' is left out"),
  });
  expect(typeCheck([join(cwd, "out/root.ts")], "nodenext")).toEqual([]);
  stripTypes(cwd);
  for (const first of ["root", "other"]) {
    const script = `await import("./out/${first}.js");
      const { limit, calls, start, made } = await import("./out/root.js");
      console.log(limit, start.x, made().n, calls.value);`;
    expect(await node(["--input-type=module", "-e", script], { cwd })).toEqual({
      status: 0,
      stdout: "64 3 1 1\n",
      stderr: "",
    });
  }
});
