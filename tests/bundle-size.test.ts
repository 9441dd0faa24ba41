import * as fs from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { node, projectRoot, scratch, zig2ts } from "./support/commands.js";

const order = fs.readFileSync(join(projectRoot, "fixtures/contract/order.zig"), "utf8");
const debugHello = `const std = @import("std");
  pub fn main() void { std.debug.print("Hello, {s}!\\n", .{"world"}); }`;
const stdoutHello = `const std = @import("std");
  pub fn main(init: std.process.Init) !void {
      var buffer: [64]u8 = undefined;
      var writer = std.Io.File.stdout().writer(init.io, &buffer);
      try writer.interface.print("Hello, {s}!\\n", .{"world"});
      try writer.interface.flush();
  }`;
const printFingerprint = 'import { fingerprint } from "./out/a.js"; console.log(fingerprint("a"));';
const runMain = 'import "./out/a.main.js";';

test.each([
  ["one function of a library", 4_200, order, printFingerprint, "12638187200555641996n\n"],
  ["hello world through std.debug.print", 9_500, debugHello, runMain, "Hello, world!\n"],
  ["hello world through std.Io", 33_000, stdoutHello, runMain, "Hello, world!\n"],
])("%s bundles to at most %d bytes", async (_what, limit, source, entry, printed) => {
  const cwd = scratch({ "a.zig": source, "entry.js": entry });
  expect(await zig2ts(["build", "a.zig", "-o", "out"], { cwd })).toMatchObject({ status: 0 });
  await build({
    absWorkingDir: cwd,
    entryPoints: ["entry.js"],
    outfile: "bundle.mjs",
    bundle: true,
    minify: true,
    format: "esm",
    platform: "node",
  });
  const { stdout, stderr } = await node(["bundle.mjs"], { cwd });
  expect(stdout + stderr).toBe(printed);
  expect(fs.statSync(join(cwd, "bundle.mjs")).size).toBeLessThanOrEqual(limit);
});
