import { join } from "node:path";
import { expect, test } from "vitest";
import { node, readTree, scratch, zig2ts } from "./support/commands.js";

function program(signature: string, rest: string, first: string): string {
  return `const std = @import("std");
    var zeros: [30_000]u8 = @splat(0);
    fn depth(${signature}) u32 { ${rest} }
    pub fn main() void { std.debug.print("{d}", .{depth(${first})}); }`;
}
const number = (type: string, next: string, first: string) =>
  program(`n: ${type}`, `return if (n == 0) 0 else 1 + depth(${next});`, first);
const slice = (next: string) =>
  program(
    "s: []const u8",
    `const middle = s.len / 2; _ = &middle; return if (s.len < 2) 0 else 1 + depth(${next});`,
    "&zeros",
  );

test.concurrent.each([
  ["counts a byte down", number("u8", "n - 1", "255"), false, "255"],
  ["halves a number", number("u64", "n >> 1", "1 << 63"), false, "64"],
  ["halves a slice", slice("s[middle..]"), false, "15"],
  ["counts a word down", number("u32", "n - 1", "30_000"), true, "30000"],
  ["shortens a slice", slice("s[1..]"), true, "29999"],
])("recursion that %s gets the stack it needs", async (_what, source, restarts, printed) => {
  const cwd = scratch({ "a.zig": source, "package.json": '{ "type": "module" }' });
  const built = await zig2ts(["build", "a.zig", "-o", "out", "--emit", "js"], { cwd });
  expect(built).toMatchObject({ status: 0 });
  expect(readTree(join(cwd, "out"))["a.main.js"].includes("runMain")).toBe(restarts);
  expect(await node(["out/a.main.js"], { cwd })).toMatchObject({ status: 0, stderr: printed });
});
