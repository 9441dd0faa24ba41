import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import * as vite from "vite";
import { afterAll, describe, expect, test } from "vitest";
import { application, hasChromium, launchChromium } from "./support/application.js";
import { node, projectRoot, readTree, scratch, writeTree, zig2ts } from "./support/commands.js";
import { typeCheck } from "./support/type-check.js";

const manifest = (fields) => JSON.stringify({ type: "module", main: "index.js", ...fields });
const checkout = scratch({ "far.zig": "pub fn three() u8 { return 3; }" });
const cwd = application({
  "package.json": manifest({ dependencies: { counter: "*", wrapper: "*" } }),
  "zig2ts.json": '{ "modules": { "unit": "unit.zig" }, "keepGoing": true }',
  "unit.zig": "pub const one = 1;",
  "twice.zig": `pub fn twice(n: u8) u8 { return 2 * n * @import("unit").one; }
    pub fn stale() void { @compileError("gone"); }`,
  "worker.js": 'import { twice } from "./twice.zig"; postMessage(twice(21));',
  "node_modules/counter/package.json": manifest({}),
  "node_modules/counter/index.js": 'export { next } from "./count.zig";',
  "node_modules/counter/count.zig": `var count: u8 = 0;
    pub fn next() error{Full}!u8 { count += 1; return if (count > 2) error.Full else count; }`,
  "node_modules/wrapper/package.json": manifest({ dependencies: { deep: "*" } }),
  "node_modules/wrapper/index.js": 'export { seven } from "deep";',
  "node_modules/deep/package.json": manifest({ peerDependencies: { zig2ts: "*" } }),
  "node_modules/deep/index.js": 'export { seven } from "./seven.zig";',
  "node_modules/deep/seven.zig": "pub fn seven() u8 { return 7; }",
  "shared.js": `import { isError } from "zig2ts/prelude";
    import { next } from "counter";
    import { next as direct } from "counter/count.zig";
    import { seven } from "wrapper";
    import { three } from ${JSON.stringify(join(checkout, "far.zig"))};
    export const line = [next(), direct(), isError(next()), seven(), three()].join(" ");`,
  "server.js": 'import { line } from "./shared.js"; console.log(line);',
  "main.js": `import { line } from "./shared.js";
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => (document.body.textContent = line + " " + data);`,
  "index.html": '<link rel="icon" href="data:,"><script type="module" src="./main.js"></script>',
});
const LINE = "1 2 true 7 3";
const plugin = pathToFileURL(join(cwd, "node_modules/zig2ts/dist/plugin/vite.js")).href;
const config = async (rest, options = { types: false }) => ({
  root: cwd,
  configFile: false,
  logLevel: "silent",
  plugins: [(await import(plugin)).default(options)],
  ...rest,
});

describe.runIf(hasChromium)(
  "a page with a Web Worker, and packages that import their own Zig",
  () => {
    let browser;
    afterAll(() => browser?.close());
    async function expectPage(server) {
      try {
        browser ??= await launchChromium();
        const page = await browser.newPage();
        const fault = new Promise((_, fail) => page.on("pageerror", fail));
        await page.goto(server.resolvedUrls.local[0]);
        const text = page.getByText(/\d/).textContent({ timeout: 120_000 });
        expect(await Promise.race([text, fault])).toBe(`${LINE} 42`);
      } finally {
        await server.close();
      }
    }
    const address = { host: "127.0.0.1", port: 0 };

    test("works when built, and types are written only inside the project", async () => {
      await vite.build(await config({}, {}));
      await expectPage(await vite.preview(await config({ preview: address })));
      expect(fs.existsSync(join(cwd, "twice.d.zig.ts"))).toBe(true);
      expect(fs.readdirSync(checkout)).toEqual(["far.zig"]);
      expect(fs.existsSync(join(cwd, "node_modules/counter/count.d.zig.ts"))).toBe(false);
    });

    test("works in the dev server", async () => {
      const server = await vite.createServer(await config({ server: address }));
      await expectPage(await server.listen());
    });
  },
);

test("those packages load under SSR, in the dev server and when built", async () => {
  const server = await vite.createServer(
    await config({ server: { middlewareMode: true, ws: false } }),
  );
  try {
    expect((await server.ssrLoadModule("/shared.js")).line).toBe(LINE);
  } finally {
    await server.close();
  }
  await vite.build(await config({ build: { ssr: "server.js", outDir: "built" } }));
  expect(await node(["built/server.js"], { cwd })).toMatchObject({ stdout: `${LINE}\n` });
});

test('with `api: "plain"`, the contract of the plain API holds in Vite, the loader and the types', async () => {
  const files = readTree(join(projectRoot, "fixtures/plain-api/catalog"));
  const source = files["use-catalog.ts"].replace("./out/catalog.api.js", "./catalog.zig");
  const root = application({ ...files, "use-catalog.ts": source });
  const build = { ssr: "use-catalog.ts", outDir: "built" };
  await vite.build(await config({ root, build }, { api: "plain", types: false }));
  expect(await node(["built/use-catalog.js"], { cwd: root })).toMatchObject({
    status: 0,
    stderr: "",
  });

  const settings = { ...JSON.parse(files["zig2ts.json"]), api: "plain" };
  const { code } = transformSync(source, { loader: "ts" });
  writeTree(root, { "zig2ts.json": JSON.stringify(settings), "use.js": code });
  const loaded = await node(["--import", "zig2ts/register", "use.js"], { cwd: root });
  expect(loaded).toMatchObject({ status: 0, stderr: "" });

  expect(await zig2ts(["types"], { cwd: root })).toMatchObject({ status: 0 });
  expect(typeCheck([join(root, "use-catalog.ts")])).toEqual([]);
});
