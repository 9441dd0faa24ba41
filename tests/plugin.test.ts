import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import * as vite from "vite";
import { afterAll, describe, expect, test, vi } from "vitest";
import webpack from "webpack";
import { application, hasChromium, launchChromium } from "./support/application.js";
import { execute, node, projectRoot, scratch, zig2ts } from "./support/commands.js";
import { findTool } from "./support/tools.js";

const FACTOR = "pub fn factor() u8 {\n    return 2;\n}\n";
const BROKEN = "pub fn factor() u8 {\n    return missing;\n}\n";
const PRINTED = "THé!THé! true 14 2\n";

// The application's folder holds one root. The other is outside it, with no node_modules above.
const outside = join(scratch(), "..", "outside");
fs.mkdirSync(outside);
fs.writeFileSync(
  join(outside, "store.zig"),
  `const std = @import("std");
var memory: [64]u8 = undefined;
var fixed: std.heap.FixedBufferAllocator = .init(&memory);
pub fn small() std.mem.Allocator { return fixed.allocator(); }
pub fn isEmpty(failure: anyerror) bool { return failure == error.Empty; }
pub fn marks(text: []const u8) usize { return std.mem.countScalar(u8, text, '!'); }
`,
);
const cwd = application({
  "text.zig": `const std = @import("std");
const settings = @import("settings.zig");
extern "./host.js" fn week() u8;

/// The text in capitals, twice.
pub fn shout(gpa: std.mem.Allocator, text: []const u8) ![]u8 {
    if (text.len == 0) return error.Empty;
    const result = try std.mem.concat(gpa, u8, &.{ text, "!", text, "!" });
    return std.ascii.upperString(result, result);
}

pub fn scale(amount: u8) u8 {
    return amount * settings.factor();
}

pub fn days() u8 {
    return scale(week());
}
`,
  "settings.zig": FACTOR,
  "host.js": "export const week = () => 7;",
  "main.js": `import { isError, unwrap } from "zig2ts/prelude";
    import { isEmpty, marks, small } from "../outside/store.zig";
    import { days, shout } from "./text.zig";
    const loud = unwrap(shout(small(), "thé"));
    const failure = shout(small(), "");
    console.log(String(loud), isError(failure) && isEmpty(failure), days(), marks(loud));`,
  "index.html": '<link rel="icon" href="data:,"><script type="module" src="./main.js"></script>',
  "faulty.zig": 'pub const factor = @import("inner/faulty.zig").factor;',
  "inner/faulty.zig": BROKEN,
  "faulty.js": 'export { factor } from "./faulty.zig";',
});
const at = (path) => join(cwd, path);
const edit = (path, text) => fs.writeFileSync(at(path), text);
const plugin = async (name, options = { types: false }) =>
  (await import(pathToFileURL(at(`node_modules/zig2ts/dist/plugin/${name}.js`)).href)).default(
    options,
  );
const poll = (check) => vi.waitFor(check, { timeout: 120_000, interval: 100 });

/** Runs a bundle, and follows its source map from the multiplication back to the Zig. */
async function expectWorking(path) {
  expect(await node([path], { cwd })).toEqual({ status: 0, stdout: PRINTED, stderr: "" });
  const lines = fs.readFileSync(at(path), "utf8").split("\n");
  const line = lines.findIndex((text) => text.includes("amount * factor()"));
  const payload = JSON.parse(fs.readFileSync(at(`${path}.map`), "utf8"));
  const found = new SourceMap(payload).findEntry(line, lines[line].indexOf("amount"));
  expect(found).toMatchObject({
    originalSource: expect.stringMatching(/\/text\.zig$/),
    originalLine: 12,
  });
  expect(lines.filter((text) => /class ErrorValue|ErrorValue = class/.test(text))).toHaveLength(1);
}

const FAULT = "use of undeclared identifier 'missing'";

test("Rollup", async () => {
  const bundle = async (input) => rollup({ input: at(input), plugins: [await plugin("rollup")] });
  const built = await bundle("main.js");
  await built.write({ file: at("out/rollup.js"), sourcemap: true });
  await expectWorking("out/rollup.js");
  expect(built.watchFiles).toContain(at("settings.zig"));
  await expect(bundle("faulty.js")).rejects.toMatchObject({
    message: expect.stringContaining(FAULT),
    loc: { file: at("inner/faulty.zig"), line: 2, column: 11 },
  });
});

test("esbuild", async () => {
  const options = { absWorkingDir: cwd, bundle: true, format: "esm", logLevel: "silent" };
  const bundle = async (input) =>
    esbuild.build({
      ...options,
      entryPoints: [input],
      outfile: "out/esbuild.js",
      sourcemap: true,
      plugins: [await plugin("esbuild")],
    });
  await bundle("main.js");
  await expectWorking("out/esbuild.js");
  await expect(bundle("faulty.js")).rejects.toMatchObject({
    errors: [
      {
        text: expect.stringContaining(FAULT),
        location: { file: expect.stringMatching(/inner\/faulty.zig$/), line: 2 },
      },
    ],
  });
});

test("webpack", async () => {
  const bundle = async (entry) => {
    const compiler = webpack({
      context: cwd,
      entry,
      mode: "production",
      optimization: { minimize: false },
      devtool: "source-map",
      output: { path: at("out"), filename: "webpack.js" },
      plugins: [await plugin("webpack")],
    });
    return new Promise((done, fail) =>
      compiler.run((error, stats) => (error ? fail(error) : done(stats.compilation))),
    );
  };
  const built = await bundle("./main.js");
  expect(built.errors).toEqual([]);
  await expectWorking("out/webpack.js");
  expect([...built.fileDependencies]).toContain(at("settings.zig"));
  const failed = await bundle("./faulty.js");
  expect(failed.errors[0].message).toContain(`inner/faulty.zig:2:12: error: ${FAULT}`);
  expect([...failed.fileDependencies]).toContain(at("inner/faulty.zig"));
});

test("a Vite build, which also writes the types that tsc holds a call to", async () => {
  await vite.build({
    root: cwd,
    configFile: false,
    logLevel: "error",
    plugins: [await plugin("vite", {})],
    build: {
      outDir: "site",
      minify: false,
      sourcemap: true,
      modulePreload: false,
      rollupOptions: { output: { entryFileNames: "vite.js" } },
    },
  });
  await expectWorking("site/vite.js");
  expect(fs.readFileSync(at("text.d.zig.ts"), "utf8")).toContain("The text in capitals, twice.");

  edit(
    "use.ts",
    `import { allocator, unwrap } from "zig2ts/prelude";
    import { scale, shout } from "./text.zig";
    export const loud: string = unwrap(shout(allocator, "a")).toString();
    scale("3");
    shout(allocator, "a").length;`,
  );
  const flags = "--noEmit --strict --allowArbitraryExtensions --module nodenext --lib es2023".split(
    " ",
  );
  const { stdout } = await node(
    [join(projectRoot, "node_modules/typescript/bin/tsc"), ...flags, "use.ts"],
    { cwd },
  );
  expect(stdout.match(/^\S.*?TS\d+/gm)).toEqual([
    "use.ts(4,11): error TS2345",
    "use.ts(5,27): error TS2339",
  ]);
});

test("`zig2ts types` writes the same types, and never over a file of the user's", async () => {
  edit("plain.zig", "pub fn twice(n: u64) u64 { return 2 * n; }");
  edit("taken.zig", "");
  edit("taken.d.zig.ts", "// mine");
  const { status, stderr } = await zig2ts(["types", "taken.zig", "plain.zig"], { cwd });
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: expect.stringContaining("did not generate 'taken.d.zig.ts'"),
  });
  expect(fs.readFileSync(at("taken.d.zig.ts"), "utf8")).toBe("// mine");
  expect(fs.readFileSync(at("plain.d.zig.ts"), "utf8")).toContain("function twice(n: u64): u64;");
});

test("a mistyped mode is refused", async () => {
  await expect(plugin("rollup", { mode: "Fast" })).rejects.toThrow("\"Fast\" is invalid as 'mode'");
});

test("Vitest", async () => {
  edit(
    "vitest.config.js",
    'import zig from "zig2ts/vite"; export default { plugins: [zig({ types: false })] };',
  );
  edit(
    "text.test.js",
    `import { expect, test } from "vitest";
    import { ZigPanic } from "zig2ts/prelude";
    import { scale } from "./text.zig";
    test("scales", () => { expect(scale(4)).toBe(8); expect(() => scale(200)).toThrow(ZigPanic); });
    test("overflows", () => scale(200));`,
  );
  const { stdout, stderr } = await node([at("node_modules/vitest/vitest.mjs"), "run"], { cwd });
  expect(stdout).toContain("1 failed | 1 passed");
  expect(stderr).toMatch(/scale text\.zig:13:/);
});

// Node 20 runs module hooks on another thread. Node 26 warns of that, and has hooks for this one.
describe.for(
  [
    ["this Node", process.execPath],
    ["Node 26", findTool("Node 26")],
  ].filter(([, program]) => program),
)("the loader, in %s", ([, program]) => {
  const run = (file, env = {}) =>
    execute(program, ["--import", "zig2ts/register", file], { cwd, env });

  test("imports Zig, and notices an edit to a file that the root imports", async () => {
    expect(await run("main.js")).toEqual({ status: 0, stdout: PRINTED, stderr: "" });
    edit("settings.zig", FACTOR.replace("2", "3"));
    const { stdout } = await run("main.js");
    edit("settings.zig", FACTOR);
    expect(stdout).toBe(PRINTED.replace("14", "21"));
  });

  test("names the Zig line of an error and of a panic", async () => {
    expect((await run("faulty.js")).stderr).toContain(`inner/faulty.zig:2:12: error: ${FAULT}`);
    edit("add.zig", "pub fn next(n: u8) u8 {\n    return n + 1;\n}");
    edit("panic.js", 'import { next } from "./add.zig"; next(255);');
    expect((await run("panic.js")).stderr).toMatch(/integer overflow[^]*at next \(.*add\.zig:2:/);
    expect(await run("panic.js", { ZIG2TS_MODE: "ReleaseFast" })).toMatchObject({ status: 0 });
  });

  test("under --watch, runs again once a faulty file is mended", async () => {
    edit("watched.zig", 'pub const factor = @import("mended.zig").factor;');
    edit("mended.zig", BROKEN);
    edit("watched.js", 'import { factor } from "./watched.zig"; console.log("factor", factor());');
    const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined };
    const child = spawn(program, ["--watch", "--import", "zig2ts/register", "watched.js"], {
      cwd,
      env,
    });
    let printed = "";
    child.stdout.on("data", (text) => (printed += text));
    try {
      await poll(() => expect(printed).toContain("Failed running"));
      edit("mended.zig", FACTOR);
      await poll(() => expect(printed).toContain("factor 2"));
    } finally {
      child.kill();
    }
  });

  test("gives a module that keeps the contract of `build`'s", async () => {
    const contract = join(projectRoot, "fixtures/contract");
    fs.copyFileSync(join(contract, "order.zig"), at("order.zig"));
    const source = fs
      .readFileSync(join(contract, "use-order.ts"), "utf8")
      .replace("./out/order.js", "./order.zig")
      .replace("./out/prelude/index.js", "zig2ts/prelude");
    edit("contract.js", esbuild.transformSync(source, { loader: "ts" }).code);
    expect(await run("contract.js")).toMatchObject({ status: 0, stdout: "contract holds\n" });
  });
});

describe.runIf(findTool("Bun"))("Bun", () => {
  const bun = (...words) => execute(findTool("Bun"), words, { cwd });

  test("imports Zig as it runs, and names the line of an error", async () => {
    const run = (file) => bun("--preload", "zig2ts/register", file);
    expect(await run("main.js")).toEqual({ status: 0, stdout: PRINTED, stderr: "" });
    expect((await run("faulty.js")).stderr).toContain(`inner/faulty.zig:2:12: error: ${FAULT}`);
  });

  test("bundles it", async () => {
    edit(
      "bundle.js",
      `import zig from "zig2ts/bun";
      const plugins = [zig({ types: false })];
      await Bun.build({ entrypoints: ["main.js"], outdir: "out/bun", plugins });`,
    );
    expect(await bun("bundle.js")).toMatchObject({ status: 0, stderr: "" });
    expect(await node(["out/bun/main.js"], { cwd })).toMatchObject({ status: 0, stdout: PRINTED });
  });
});

describe.runIf(hasChromium)("Vite's dev server", () => {
  let server;
  let browser;
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  test("shows a Zig error in its overlay, and reloads after each edit", async () => {
    edit("settings.zig", BROKEN);
    server = await vite.createServer({
      root: cwd,
      configFile: false,
      logLevel: "silent",
      plugins: [await plugin("vite")],
      server: { host: "127.0.0.1", port: 0 },
    });
    await server.listen();
    browser = await launchChromium();
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    const printed = [];
    page.on(
      "console",
      (message) => message.type() === "log" && printed.push(`${message.text()}\n`),
    );
    await page.goto(server.resolvedUrls.local[0]);
    const overlay = page.locator("vite-error-overlay");
    const expectOverlay = async () => {
      expect(await overlay.locator(".message-body").textContent()).toContain(FAULT);
      expect(await overlay.locator(".frame").textContent()).toContain("2 |     return missing;");
      expect(await overlay.locator(".file").textContent()).toBe(`${at("settings.zig")}:2:12`);
    };
    await expectOverlay();

    edit("settings.zig", FACTOR);
    await poll(() => expect(printed).toContain(PRINTED));
    edit("settings.zig", BROKEN);
    await expectOverlay();
    edit("settings.zig", FACTOR.replace("2", "5"));
    await poll(() => expect(printed).toContain(PRINTED.replace("14", "35")));
    expect(await overlay.count()).toBe(0);
  });
});
