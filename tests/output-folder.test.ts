import * as fs from "node:fs";
import { join } from "node:path";
import eslint from "@eslint/js";
import { ESLint } from "eslint";
import typescript from "typescript-eslint";
import { expect, test } from "vitest";
import { application } from "./support/application.js";
import { node, projectRoot, readTree, scratch, writeTree, zig2ts } from "./support/commands.js";
import { modulesIn, typeCheck } from "./support/type-check.js";

const SUCCESS = { status: 0, stdout: "", stderr: "" };

test.each([
  [{}, [], "js"],
  [{}, ["--import-extension", "ts"], "ts"],
  [{ "deno.json": "{}" }, [], "ts"],
  [{ "deno.json": "{}", "out/tsconfig.json": "{}" }, [], "js"],
  [
    { "tsconfig.json": '{ "compilerOptions": { "rewriteRelativeImportExtensions": true } }' },
    [],
    "ts",
  ],
])(
  "with %j and %j, modules import .%s, but the user's text stays",
  async (files, flags, extension) => {
    const cwd = scratch({
      ...files,
      "a.zig": `extern "./host.js" fn now() u8;
      pub fn later() u8 { return now() + @import("b.zig").delay(); }
      pub const text = "import x from \\"./b.js\\";";`,
      "b.zig": "pub fn delay() u8 { return 1; }",
    });
    expect(await zig2ts(["build", "a.zig", "-o", "out", ...flags], { cwd })).toEqual(SUCCESS);
    const tree = readTree(join(cwd, "out"));
    const endings = Object.values(tree).flatMap(
      (text) => text.match(/(?<= from "\..*)\w+\.\w+(?=";$)/gm) ?? [],
    );
    expect(endings.filter((name) => !name.endsWith(extension) && name !== "host.js")).toEqual([]);
    expect(endings).toEqual(expect.arrayContaining(["host.js", `b.${extension}`]));
    expect(tree["a.ts"]).toContain('import x from "./b.js";');
  },
);

test("with --runtime package, values cross between two folders, and neither has a prelude", async () => {
  const cwd = application({
    "make.zig": `pub fn word(n: u8) error{Empty}![]const u8 { return if (n == 0) error.Empty else "four"; }`,
    "take.zig": "pub fn first(text: []const u8) u8 { return text[0]; }",
    "use.js": `import { isError } from "zig2ts/prelude";
      import { word } from "./a/make.js";
      import { first } from "./b/take.js";
      console.log(first(word(1)), isError(word(0)));`,
  });
  const build = (...words) => zig2ts(["build", ...words, "--runtime", "package"], { cwd });
  expect(await build("make.zig", "-o", "a", "--emit", "js")).toEqual(SUCCESS);
  expect(await build("take.zig", "-o", "b", "--emit", "js")).toEqual(SUCCESS);
  expect(await build("make.zig", "-o", "c")).toEqual(SUCCESS);
  expect(await node(["use.js"], { cwd })).toEqual({ ...SUCCESS, stdout: "102 true\n" });
  expect(["a", "b", "c"].filter((name) => fs.existsSync(join(cwd, name, "prelude")))).toEqual([]);
  expect(typeCheck(["a", "c"].flatMap((name) => modulesIn(join(cwd, name))))).toEqual([]);
});

test("no module takes the place of an extern's JavaScript, or the name of a declaration file", async () => {
  const cwd = scratch({
    "package.json": '{ "type": "module" }',
    "x.d.zig": `const host = @import("host.zig");
      pub fn sum() u8 { return host.twice() + @import("y.d.css.zig").one(); }`,
    "y.d.css.zig": "pub fn one() u8 { return 1; }",
    "host.zig": 'extern "./host.js" fn now() u8;\npub fn twice() u8 { return 2 * now(); }',
    "out/host.js": "export const now = () => 20;",
    "use.js": 'import { sum } from "./out/x_d.js"; console.log(sum());',
  });
  expect(await zig2ts(["build", "x.d.zig", "-o", "out", "--emit", "js"], { cwd })).toEqual(SUCCESS);
  expect(await node(["use.js"], { cwd })).toEqual({ ...SUCCESS, stdout: "41\n" });
  expect(await zig2ts(["build", "host.zig", "-o", "other"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^host\.zig:1:\d+: error: "\.\/host\.js" would be the module/),
  });
});

test("a project's lint run finds nothing in the output, and goes on in its own files", async () => {
  const cwd = scratch({
    "order.zig": fs.readFileSync(join(projectRoot, "fixtures/contract/order.zig")),
  });
  expect(await zig2ts(["build", "order.zig", "-o", "out"], { cwd })).toEqual(SUCCESS);
  writeTree(cwd, { "out/mine.ts": "export var mine = 1;" });
  const baseConfig = [eslint.configs.recommended, ...typescript.configs.strict];
  const linter = new ESLint({ cwd, overrideConfigFile: true, baseConfig });
  const results = await linter.lintFiles(["out/*.ts", "out/std", "out/prelude/index.ts"]);
  const problems = results.flatMap(({ messages }) => messages.map(({ ruleId }) => ruleId));
  expect(problems).toEqual(["no-var"]);
});

test("the output passes isolatedDeclarations and exactOptionalPropertyTypes", async () => {
  const cwd = scratch({
    ...readTree(join(projectRoot, "fixtures/plain-api/catalog")),
    "values.zig": `const std = @import("std");
      pub const endless = std.math.inf(f64);
      pub const table = [_]u8{ 1, 2 };
      pub const failure = error.Foo;
      pub const Level = enum { low, pub const least = -std.math.inf(f32); };
      pub const Point = struct {
          x: u8 = 1,
          pub const far = std.math.inf(f64);
          pub const name = "point";
          pub var made: u8 = 0;
      };
      pub fn number(problem: anyerror) u16 { return @intFromError(problem); }
      pub fn main() void {}`,
  });
  expect(await zig2ts(["build", "values.zig", "catalog.zig"], { cwd })).toMatchObject({
    status: 0,
  });
  const stricter = {
    declaration: true,
    isolatedDeclarations: true,
    exactOptionalPropertyTypes: true,
  };
  expect(typeCheck(modulesIn(join(cwd, "out")), "nodenext", stricter)).toEqual([]);
});
