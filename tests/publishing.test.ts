import * as fs from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { hasChromium, launchChromium } from "./support/application.js";
import { execute, node, projectRoot, readTree, scratch, zig2ts } from "./support/commands.js";
import { typeCheck } from "./support/type-check.js";

const library = scratch({
  "zig2ts.json": JSON.stringify({
    roots: ["words.zig", "sums.zig"],
    out: "package",
    packageJson: { license: "MIT", description: 'Says "thé"' },
  }),
  "build.zig.zon": '.{ .name = .Word_Tools, .version = "1.2.3" }',
  "words.zig": `const std = @import("std");
    pub fn shout(gpa: std.mem.Allocator, text: []const u8) ![]u8 {
        if (text.len == 0) return error.Empty;
        return std.ascii.allocUpperString(gpa, text);
    }
    pub fn parseFloat(text: []const u8) !f64 { return std.fmt.parseFloat(f64, text); }
    pub fn main() void {}`,
  "sums.zig": "pub fn add(a: u8, b: u8) u16 { return @as(u16, a) + b; }",
});
const built = join(library, "package");
const use = (index, sums) => `import { shout, ZigFailure } from "${index}";
  import { add } from "${sums}";
  let code = "";
  try { shout(""); } catch (thrown) { if (thrown instanceof ZigFailure) code = thrown.code; }
  console.log([shout("thé"), code, add(200, 100)].join(" "));`;
const PRINTED = "THé Empty 300";
const cwd = scratch({
  "package.json": '{ "type": "module" }',
  "use.js": use("word_tools", "word_tools/sums.api"),
  "use.ts": use("word_tools", "word_tools/sums.api"),
});
const installed = join(cwd, "node_modules/word_tools");
const archive = join(built, "word_tools-1.2.3.tgz");
const tool = (name, ...words) =>
  node([join(projectRoot, "node_modules/.bin", name), ...words], { cwd: built });

beforeAll(async () => {
  expect(await zig2ts(["build", "--package"], { cwd: library })).toMatchObject({ status: 0 });
  expect(await execute("npm", ["pack", "--silent"], { cwd: built })).toMatchObject({ status: 0 });
  fs.mkdirSync(installed, { recursive: true });
  await execute("tar", ["xzf", archive, "--strip-components=1"], { cwd: installed });
});

test("the package passes publint and arethetypeswrong", async () => {
  expect(await tool("publint", archive, "--strict")).toMatchObject({ status: 0 });
  expect(await tool("attw", archive, "--profile", "esm-only")).toMatchObject({ status: 0 });
});

test("it has the stated fields and std's licence, and not the folder's record", () => {
  const files = readTree(installed);
  expect(JSON.parse(files["package.json"])).toMatchObject({
    description: 'Says "thé"',
    sideEffects: ["./words.main.js"],
  });
  expect(files["THIRD-PARTY-LICENSES"]).toMatch(/Zig contributors\s+Permission is hereby granted/);
  expect(Object.keys(files)).not.toContain(".zig2ts-files");
});

test("another project, without zig2ts, type-checks against it and runs it in Node", async () => {
  expect(await node(["use.js"], { cwd })).toEqual({
    status: 0,
    stdout: `${PRINTED}\n`,
    stderr: "",
  });
  expect(typeCheck([join(cwd, "use.ts")])).toEqual([]);
});

test("a bundle holds only the functions that it imports", async () => {
  const bundle = async (name) => {
    const stdin = { contents: `export { ${name} } from "word_tools";`, resolveDir: cwd };
    const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
    return outputFiles[0].text;
  };
  expect(await bundle("parseFloat")).toContain("std/fmt/parse_float");
  expect(await bundle("shout")).not.toContain("std/fmt/parse_float");
});

test.runIf(hasChromium)("it runs in Chromium, with no bundler", async () => {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const script = use("/words.api.js", "/sums.api.js");
    await page.route("**/*", (route) => {
      const { pathname } = new URL(route.request().url());
      if (pathname.endsWith(".js")) return route.fulfill({ path: join(installed, pathname) });
      const body = `<meta charset="utf-8"><script type="module">${script}</script>`;
      return route.fulfill({ contentType: "text/html", body });
    });
    const [message] = await Promise.all([
      page.waitForEvent("console"),
      page.goto("http://localhost/"),
    ]);
    expect(message.text()).toBe(PRINTED);
  } finally {
    await browser.close();
  }
});
