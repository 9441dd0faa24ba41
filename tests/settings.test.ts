import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { Validator } from "@cfworker/json-schema";
import { describe, expect, test, vi } from "vitest";
import { findSettings, mergeOptions, settingsSchema } from "../src/project/settings.js";
import { cli, projectRoot, readTree, scratch, writeTree, zig2ts } from "./support/commands.js";

const json = JSON.stringify;
const memoryHost = (files, currentDirectory = "/app") => ({
  currentDirectory,
  packageDirectory: "/",
  readFile: (path) => (path in files ? Buffer.from(files[path]) : null),
});

describe("reading zig2ts.json", () => {
  const read = (text) => findSettings(memoryHost({ "/app/zig2ts.json": text }));
  const fitsSchema = (value) => new Validator(settingsSchema(), "7").validate(value).valid;

  test("paths start from its own folder", () => {
    const value = { roots: ["src/a.zig", "lib"], out: "gen", modules: { m: "m.zig" }, emit: "js" };
    const host = memoryHost({ "/app/zig2ts.json": json(value) }, "/app/src");
    expect(findSettings(host)).toMatchObject({
      roots: ["../src/a.zig", "lib"],
      options: { outputDirectory: "../gen", modules: { m: "../m.zig" }, emit: "js" },
    });
    expect(fitsSchema(value)).toBe(true);
  });

  test.each([
    [{ optimize: "Debug" }, "unknown key 'optimize'; did you mean 'mode'?"],
    [{ "wide-usize": true }, "did you mean 'wideUsize'?"],
    [{ watch: true }, "unknown key 'watch'; the keys are roots, mode,"],
    [{ toString: 1 }, "unknown key 'toString'"],
    [{ mode: "Fast" }, "'mode' is invalid. Allowed choices are Debug,"],
    [{ roots: "a.zig" }, "'roots' is invalid. Give an array."],
    [{ modules: { m: 1 } }, "'modules' is invalid. Give a string."],
    [{ wideUsize: "yes" }, "Give true or false."],
    [[], "it must hold an object"],
  ])("%j is refused, and by the schema too", (value, message) => {
    expect(() => read(json(value))).toThrow(message);
    expect(fitsSchema(value)).toBe(false);
  });

  test("text that is not JSON is named", () => {
    expect(() => read("{")).toThrow(/^zig2ts\.json: not JSON/);
  });

  test.each([
    ["a.zig", "."],
    ["inner/b.zig", "inner"],
    ["inner/listed.zig", "."],
    ["../checkout/c.zig", "."],
    ["node_modules/own/d.zig", "node_modules/own"],
    ["node_modules/bare/e.zig", undefined],
  ])("%s takes the settings in %s", (file, directory) => {
    const host = memoryHost({
      "/app/zig2ts.json": json({ roots: ["inner/listed.zig"] }),
      "/app/inner/zig2ts.json": "{}",
      "/app/node_modules/own/zig2ts.json": "{}",
    });
    expect(findSettings(host, file)?.directory).toBe(directory);
  });

  test("flags override it name by name, and a command takes only its own options", () => {
    const settings = { mode: "Debug", emit: "js", modules: { a: "a.zig", b: "b.zig" } };
    expect(mergeOptions("run", settings, { mode: "ReleaseFast", modules: { b: "c.zig" } })).toEqual(
      {
        mode: "ReleaseFast",
        modules: { a: "a.zig", b: "c.zig" },
      },
    );
  });
});

test("commands take their root and options from zig2ts.json, from any folder below it", async () => {
  const folder = scratch({
    "zig2ts.json": json({
      roots: ["src/main.zig"],
      out: "gen",
      mode: "ReleaseFast",
      modules: { util: "lib/util.zig" },
    }),
    "lib/util.zig": 'pub const mode = @import("builtin").mode;',
    "src/main.zig": 'pub fn main() u8 { return if (@import("util").mode == .Debug) 3 else 4; }',
  });
  const cwd = join(folder, "src");
  expect(await zig2ts(["run", "--", "word"], { cwd })).toMatchObject({ status: 4, stderr: "" });
  expect(await zig2ts(["run", "main.zig", "-O", "Debug"], { cwd })).toMatchObject({ status: 3 });
  expect(await zig2ts(["build"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  expect(fs.existsSync(join(folder, "gen/main.ts"))).toBe(true);
  writeTree(folder, { "zig2ts.json": '{ "mode": 1 }' });
  expect(await zig2ts(["check"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: \.\.\/zig2ts\.json: 'mode' is invalid/),
  });
});

test("several roots share one folder, which a call that drops one may not take over", async () => {
  const cwd = scratch({
    "zig2ts.json": json({ roots: ["a.zig", "b.zig"], out: "out", instances: { two: "times(2)" } }),
    "a.zig": "pub fn one() u8 { return 1; }",
    "b.zig": "pub fn times(comptime k: u8, n: u8) u8 { return k * n; }",
    "other.zig": "pub fn times() void {}",
  });
  const rootModules = () =>
    fs.readdirSync(join(cwd, "out")).filter((name) => /^[ab].*\.ts$/.test(name));
  expect(await zig2ts(["build"], { cwd })).toMatchObject({ status: 0 });
  expect(rootModules()).toEqual(["a.api.ts", "a.ts", "b.api.ts", "b.ts"]);
  expect(readTree(cwd)["out/b.api.ts"]).toContain("function two(");
  expect(await zig2ts(["build", "a.zig", "b.zig", "--check"], { cwd })).toMatchObject({
    status: 0,
  });
  expect((await zig2ts(["build", "a.zig"], { cwd })).stderr).toContain(
    "holds the output of 'b.zig'",
  );
  // The instance is not asked of a file that is no root.
  expect(await zig2ts(["check", "other.zig"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  writeTree(cwd, { "zig2ts.json": json({ roots: ["a.zig"], out: "out" }) });
  expect(await zig2ts(["build"], { cwd })).toMatchObject({ status: 0 });
  expect(rootModules()).toEqual(["a.api.ts", "a.ts"]);
});

test("init lists the files that no other imports, and replaces nothing", async () => {
  const cwd = scratch({
    "tsconfig.json": "{}",
    "src/a.zig": 'pub const b = @import("parts/b.zig");',
    "src/parts/b.zig": 'const a = @import("../a.zig"); // @import("../c.zig")',
    "src/c.zig": "pub fn broken( {",
    "node_modules/x/x.zig": "",
  });
  expect(await zig2ts(["init"], { cwd })).toMatchObject({ status: 0 });
  expect(JSON.parse(readTree(cwd)["zig2ts.json"])).toMatchObject({
    roots: ["src/a.zig", "src/c.zig"],
    out: "src/generated",
    emit: "ts",
  });
  expect(await zig2ts(["init"], { cwd })).toMatchObject({ status: 2 });
  const project = scratch({ "build.zig": "", "src/root.zig": "" });
  await zig2ts(["init"], { cwd: project });
  expect(JSON.parse(readTree(project)["zig2ts.json"])).not.toHaveProperty("roots");
  expect((await zig2ts(["init"], { cwd: scratch() })).stderr).toContain("no Zig file");
});

test("build --check says whether the folder is out of date, and writes nothing", async () => {
  const cwd = scratch({ "a.zig": "pub const n: u8 = 1;" });
  const build = (...flags) => zig2ts(["build", "a.zig", "-o", "out", ...flags], { cwd });
  expect(await build("--check")).toMatchObject({ status: 1 });
  expect(fs.readdirSync(cwd)).toEqual(["a.zig"]);
  await build();
  expect(await build("--check")).toEqual({ status: 0, stdout: "", stderr: "" });
  writeTree(cwd, { "a.zig": "pub const n: u8 = 2;" });
  const before = readTree(cwd);
  expect(await build("--check")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("  out/a.ts\n"),
  });
  expect(readTree(cwd)).toEqual(before);
});

test("prettier settings that cannot be loaded are a warning", async () => {
  const cwd = scratch({ "a.zig": "pub const n: u8 = 1;", ".prettierrc": '"absent-package"' });
  expect(await zig2ts(["build", "a.zig", "--stdout"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("export const n"),
    stderr: expect.stringMatching(/^warning: unable to read the project's prettier settings/),
  });
});

test("test --watch runs several files, past a panic, and again after an edit", async () => {
  const cwd = scratch({
    "a.zig": 'test "first" { @panic("early"); }',
    "b.zig": 'test "second" {}',
  });
  const child = spawn(process.execPath, [cli, "test", "a.zig", "b.zig", "--watch"], { cwd });
  let printed = "";
  child.stderr.on("data", (text) => (printed += text));
  const waitFor = (pattern) => vi.waitFor(() => expect(printed).toMatch(pattern), 120_000);
  try {
    await waitFor(/^a\.zig:\n.*panic: early[^]*b\.zig:\n.*second\.\.\.OK[^]*failed; watching/);
    writeTree(cwd, { "a.zig": 'test "first" {}' });
    await waitFor(/first\.\.\.OK[^]*second\.\.\.OK[^]*passed; watching/);
  } finally {
    child.kill();
  }
});

test("docs/settings.md lists every key of the schema, and no other", () => {
  const page = fs.readFileSync(join(projectRoot, "docs/settings.md"), "utf8");
  const keys = Object.keys(settingsSchema().properties).filter((key) => key !== "$schema");
  expect(page.match(/(?<=^\| `)\w+/gm).sort()).toEqual(keys.sort());
});
