import * as fs from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { execute, node, projectRoot, scratch, writeTree } from "./support/commands.js";
import { typeCheck } from "./support/type-check.js";

const cwd = scratch({
  "package.json": '{ "type": "module" }',
  "main.zig": `const std = @import("std");
    pub fn main() void { std.debug.print("{d}\\n", .{std.mem.count(u8, "banana", "an")}); }
    test "adds" { try std.testing.expectEqual(4, 2 + 2); }`,
  "use.ts": `import { check, type Problem } from "zig2ts";
    import { diskHost } from "zig2ts/node";
    export const errors: readonly Problem[] = check({ host: diskHost(), file: "main.zig" }).errors;
    // @ts-expect-error there is no such mode
    check({ host: diskHost(), file: "main.zig", mode: "Fast" });`,
});
const installed = join(cwd, "node_modules/zig2ts");
let packedBytes = 0;

// Packing rebuilds dist/, which other tests are running from, so it happens in a copy.
beforeAll(async () => {
  const copy = scratch();
  for (const name of [
    "package.json",
    "tsconfig.json",
    "README.md",
    "LICENSE",
    "src",
    "prelude",
    "scripts",
  ]) {
    fs.cpSync(join(projectRoot, name), join(copy, name), { recursive: true });
  }
  fs.symlinkSync(join(projectRoot, "node_modules"), join(copy, "node_modules"));
  expect(await execute("npm", ["pack", "--silent"], { cwd: copy })).toMatchObject({ status: 0 });
  const archive = join(copy, `zig2ts-${manifest.version}.tgz`);
  packedBytes = fs.statSync(archive).size;

  fs.mkdirSync(installed, { recursive: true });
  await execute("tar", ["xzf", archive, "--strip-components=1"], { cwd: installed });
  for (const name of Object.keys(manifest.dependencies)) {
    fs.symlinkSync(join(projectRoot, "node_modules", name), join(cwd, "node_modules", name));
  }
});

test("the package is at most 6.5 MB, and carries std's licence", () => {
  expect(packedBytes).toBeLessThanOrEqual(6_500_000);
  expect(fs.readFileSync(join(installed, "dist/lib/LICENSE"), "utf8")).toContain(
    "Zig contributors",
  );
});

test("with only its declared dependencies, it runs, tests and builds a program that uses std", async () => {
  const zig2ts = (...words) => node([join(installed, manifest.bin.zig2ts), ...words], { cwd });
  expect(await zig2ts("run", "main.zig")).toEqual({ status: 0, stdout: "", stderr: "2\n" });
  expect((await zig2ts("test", "main.zig")).stderr).toContain("All 1 tests passed.");
  expect(await zig2ts("build", "main.zig", "-o", "out", "--emit", "js")).toMatchObject({
    status: 0,
  });
  expect(await node(["out/main.main.js"], { cwd })).toEqual({
    status: 0,
    stdout: "",
    stderr: "2\n",
  });
});

test("the guide's steps print what it says", async () => {
  const guide = fs.readFileSync(join(projectRoot, "docs/guide.md"), "utf8");
  const blocks = [...guide.matchAll(/^```(\w*)\n([^]*?)^```/gm)];
  const textsIn = (language) =>
    blocks.filter((block) => block[1] === language).map((block) => block[2]);
  const [main, directImport] = textsIn("js");
  const folder = join(cwd, "guide");
  writeTree(folder, { "src/words.zig": textsIn("zig")[0], "src/main.js": main });
  for (const command of ["init", "test", "build", "types"]) {
    const run = await node([join(installed, manifest.bin.zig2ts), command], { cwd: folder });
    expect(run, command).toMatchObject({ status: 0 });
  }
  const printed = { status: 0, stdout: textsIn("")[0], stderr: "" };
  expect(await node(["src/main.js"], { cwd: folder })).toEqual(printed);
  writeTree(folder, { "src/main.js": main.replace(/.*\n/, directImport) });
  const words = ["--import", "zig2ts/register", "src/main.js"];
  expect(await node(words, { cwd: folder })).toEqual(printed);
  const { $schema } = JSON.parse(fs.readFileSync(join(folder, "zig2ts.json"), "utf8"));
  expect(fs.existsSync(join(cwd, $schema))).toBe(true);
});

test("the library has types", () => {
  expect(typeCheck([join(cwd, "use.ts")])).toEqual([]);
});
