import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { hasChromium, launchChromium } from "./support/application.js";
import { cli, node, projectRoot, readTree, scratch, zig2ts } from "./support/commands.js";

const MARKUP = "</script><img src=x onerror=document.title=1><b>é</b>";
const MAIN = `const std = @import("std");
// ${MARKUP}
fn Pair(comptime T: type) type {
    return struct { left: T, right: T };
}
pub fn sum(pair: Pair(u32), _: Pair(bool)) u32 {
    return pair.left + pair.right;
}
pub fn main() void {
    const total = sum(.{ .left = 40, .right = @import("two.zig").two }, undefined);
    std.debug.print("{d} {s} {s}\\n", .{ total, "${MARKUP}", @embedFile("note.txt") });
}
test "${MARKUP}" {
    try std.testing.expectEqual(3, sum(.{ .left = 1, .right = 2 }, undefined));
}
`;
const FILES = {
  "project/main.zig": MAIN,
  "project/two.zig": "pub const two = 2;\n",
  "project/note.txt": "noted",
  "project/.env": "secret",
  "elsewhere.zig": "// secret",
};
const folder = scratch(FILES);
const cwd = join(folder, "project");
let child;
let address;

beforeAll(async () => {
  child = spawn(process.execPath, [cli, "inspect", "main.zig"], {
    cwd,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [line] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  address = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(line))[0];
});
afterAll(() => child.kill());

describe("the server", () => {
  async function ask(path, options = {}) {
    const [response] = await once(request(new URL(path, address), options).end(), "response");
    return [response.statusCode, (await response.toArray()).join("")];
  }
  const read = (path, options) => ask(`file?path=${encodeURIComponent(path)}`, options);

  test("serves the project's Zig, and no other file", async () => {
    fs.symlinkSync(join(folder, "elsewhere.zig"), join(cwd, "outward.zig"));
    fs.symlinkSync(join(cwd, ".env"), join(cwd, "disguised.zig"));
    expect(await read("main.zig")).toEqual([200, MAIN]);
    const withheld = [
      ".env",
      "../elsewhere.zig",
      "outward.zig",
      "disguised.zig",
      join(projectRoot, "package.json"),
      "",
      "\0",
    ];
    for (const path of withheld) expect(await read(path), path).toEqual([204, ""]);
    fs.rmSync(join(cwd, "outward.zig"));
    fs.rmSync(join(cwd, "disguised.zig"));
  });

  test("answers only its own origin, and only reads", async () => {
    for (const headers of [
      { host: "example.test" },
      { origin: "http://example.test" },
      { "sec-fetch-site": "same-site" },
    ]) {
      expect((await read("main.zig", { headers }))[0]).toBe(403);
    }
    expect((await read("main.zig", { method: "PUT" }))[0]).toBe(405);
  });

  test("names a port that is taken", async () => {
    const { port } = new URL(address);
    expect(await zig2ts(["inspect", "main.zig", "--port", port], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`port ${port} is in use`),
    });
  });
});

describe.runIf(hasChromium)("the page", () => {
  let browser;
  let page;
  const faults = [];
  const requested = [];

  const text = (selector) => page.locator(selector).innerText();
  const texts = (selector) => page.locator(selector).allInnerTexts();
  const poll = (check) => vi.waitFor(check, { timeout: 90_000, interval: 100 });
  const reads = (selector, wanted) =>
    poll(async () => expect(await text(selector)).toMatch(wanted));
  const line = (side, content) => page.locator(`#${side} .cm-line`, { hasText: content });
  async function type(source, status = "compiled") {
    await page.locator("#zig .cm-content").focus();
    await page.keyboard.press("Control+A");
    await page.keyboard.insertText(source);
    await reads("#status", status);
  }
  async function press(button) {
    await page.click(`#${button}`);
    await reads("#run-status", /exit status|failed/);
    return [await text("#run-status"), await text("#output")];
  }

  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage({ viewport: { width: 1600, height: 1200 } });
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (each) => requested.push(each.url()));
    page.on("dialog", (dialog) => dialog.accept());
    await page.goto(address);
    await reads("#status", "compiled");
  });
  afterAll(() => browser?.close());

  test("lists the modules with their sizes, and each generic's instances", async () => {
    const built = await zig2ts(["build", "main.zig", "--stdout"], { cwd });
    const size = Buffer.byteLength(built.stdout);
    expect((await texts("#modules .row"))[0]).toBe(
      `main.ts\n${size < 1000 ? `${size} B` : `${(size / 1000).toFixed(1)} kB`}`,
    );
    expect((await texts('#generics [title^="Pair in"] button')).sort()).toEqual([
      "Pair(bool)",
      "Pair(u32)",
    ]);
    await page.locator("#generics button", { hasText: "Pair(bool)" }).click();
    expect(await texts("#typescript .lit")).toEqual(["export class Pair_bool {"]);
  });

  test("pointing at a line on either side lights its counterpart", async () => {
    await line("zig", "pair.left + pair.right").hover();
    expect(await texts("#typescript .lit")).toEqual(["  return u32(pair.left + pair.right);"]);
    await line("typescript", "function main").hover();
    expect(await texts("#zig .lit")).toEqual(["pub fn main() void {"]);
  });

  test("runs the program and its tests, and shows markup as text", async () => {
    expect(await press("run")).toEqual(["exit status 0", `42 ${MARKUP} noted\n`]);
    expect(await press("test")).toEqual([
      "exit status 0",
      `1/1 main.test.${MARKUP}...OK\nAll 1 tests passed.\n`,
    ]);
    expect(await text("#zig")).toContain(`// ${MARKUP}`);
    expect(await text("#typescript")).toContain(MARKUP.replace("</script>", ""));
    expect(await page.locator("img[src=x], b").count()).toBe(0);
  });

  test("follows an edit on the disk", async () => {
    fs.writeFileSync(join(cwd, "two.zig"), "pub const two: u32 = 1234;\n");
    await poll(async () => {
      await page.selectOption("#source", { label: "two.zig" });
      expect(await text("#zig")).toContain("1234");
    });
    fs.writeFileSync(join(cwd, "two.zig"), FILES["project/two.zig"]);
    await reads("#zig", "two = 2");
    await page.selectOption("#source", { label: "main.zig" });
  });

  test("an edit and the mode change the TypeScript and the program, and no file", async () => {
    await type(MAIN.replace("pair.left + pair.right", "pair.left - pair.right"));
    await reads("#typescript", "u32(pair.left - pair.right)");
    await page.selectOption("#mode", "ReleaseFast");
    await reads("#typescript", "return pair.left - pair.right;");
    expect((await press("run"))[1]).toMatch(/^38 /);
    expect(readTree(folder)).toEqual(FILES);
  });

  test("marks an error in place", async () => {
    await type(`pub fn name() void {\n    _ = .{ "é😀${MARKUP}", missing };\n}`, "1 error");
    expect(await texts("#zig .cm-lintRange-error")).toEqual(["missing"]);
    expect(await text("#problems")).toContain(
      `error: use of undeclared identifier 'missing'\n    _ = .{ "é😀${MARKUP}"`,
    );
  });

  test("stops a program that prints for ever", async () => {
    await type(
      'pub fn main() void { while (true) @import("std").debug.print("again and again\\n", .{}); }',
    );
    await page.click("#run");
    await reads("#output", "is not shown");
    expect(page.workers()).toHaveLength(2);
    await page.click("#stop");
    expect(await text("#run-status")).toBe("stopped");
    await poll(() => expect(page.workers()).toHaveLength(1));
    expect(faults).toEqual([]);
  });

  test("as a static playground, runs every example straight from the disk", async () => {
    const site = scratch();
    expect(
      await node([join(projectRoot, "dist/development/playground.js"), site], { cwd }),
    ).toMatchObject({ status: 0 });
    requested.length = 0;
    await page.goto(pathToFileURL(join(site, "index.html")).href);
    const printed = {};
    for (const label of await texts("#root option")) {
      await page.selectOption("#root", { label });
      await reads("#status", "compiled");
      expect(await text("#module-name")).toBe(label.replace(/zig$/, "ts"));
      printed[label] = (await press("run"))[1];
    }
    expect(printed).toEqual({
      "stack.zig": "16 9 4 1 lift-off\n",
      "calculator.zig": "add: 84\ndivide: 42\nnegate: -42\ndivide failed: DivisionByZero\n",
      "word-count.zig": expect.stringContaining("fish  3\n"),
      "comptime.zig": "15 primes multiply to 614889782588491410\n",
    });
    expect(requested.filter((url) => url.startsWith("http") && !url.endsWith("/revision"))).toEqual(
      [],
    );
    expect(faults).toEqual([]);
  });
});
