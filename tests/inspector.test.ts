import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { hasChromium, launchChromium } from "./support/application.js";
import { cli, projectRoot, readTree, scratch, zig2ts } from "./support/commands.js";
import { poll, Visit } from "./support/page.js";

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
  let browser, page, faults, text, texts, reads, line, type, press;
  const box = (selector) => page.locator(selector).boundingBox();

  beforeAll(async () => {
    browser = await launchChromium();
    ({ page, faults, text, texts, reads, line, type, press } = await Visit.open(browser, address));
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
    await page.keyboard.press("Escape");
  });

  test("pointing at a line on either side lights its counterpart", async () => {
    await line("zig", "pair.left + pair.right").hover();
    expect(await texts("#typescript .lit")).toEqual(["  return u32(pair.left + pair.right);"]);
    await line("typescript", "function main").hover();
    expect(await texts("#zig .lit")).toEqual(["pub fn main() void {"]);
  });

  test("a clicked line stays lit until Escape", async () => {
    await line("zig", "pair.left + pair.right").click();
    await line("typescript", "function main").hover();
    expect(await texts("#typescript .chosen")).toEqual(["  return u32(pair.left + pair.right);"]);
    expect(await texts("#zig .lit")).toHaveLength(2);
    await page.keyboard.press("Escape");
    expect(await texts(".chosen")).toEqual([]);
  });

  test("says that a counterpart is in another module, and opens it on a click", async () => {
    await page.locator("#modules .row", { hasText: "main.main.ts" }).click();
    await line("zig", "pair.left + pair.right").hover();
    expect(await text("#counterparts")).toMatch(
      /^Line 7 becomes, in another module,\smain\.ts:\d+$/,
    );
    await line("zig", "pair.left + pair.right").click();
    expect(await text("#module-name")).toBe("main.ts");
  });

  test("shows the plain API, with the clicked function's wrapper lit", async () => {
    await line("zig", "pub fn sum").click();
    await page.click("#plain-api");
    expect(await text("#module-name")).toBe("main.api.ts");
    expect((await texts("#typescript .chosen"))[0]).toMatch(/^export function sum\(/);
    await page.click("#plain-api");
    expect(await text("#module-name")).toBe("main.ts");
  });

  test("explains the declaration that is pointed at", async () => {
    await line("zig", "left: T, right: T").hover();
    expect(await text("#explanation")).toMatch(/^Pair is copied.*because JavaScript can reach it/);
    await line("zig", "const std").hover();
    expect(await text("#explanation")).toBe("");
  });

  test("finds a declaration of any file, and text in either pane", async () => {
    expect(await texts("#declarations .name")).toEqual(["Pair", "sum", "main", MARKUP]);
    await page.fill("#filter", "TWO");
    await page.locator("#declarations .row", { hasText: "two.zig" }).first().click();
    expect(await texts("#zig .chosen")).toEqual(["pub const two = 2;"]);
    await page.fill("#filter", "");
    await page.selectOption("#source", { label: "main.zig" });
    for (const side of ["zig", "typescript"]) {
      await page.click(`#find-${side}`);
      await page.keyboard.type("pair.right");
      expect((await texts(`#${side} .cm-searchMatch`)).join("")).toBe("pair.right");
      await page.keyboard.press("Escape");
    }
  });

  test("resizes the panes by pointer and by key", async () => {
    const [before, divider] = [await box("#zig"), await box("#split-editors")];
    await page.mouse.move(divider.x, divider.y + 100);
    await page.mouse.down();
    await page.mouse.move(divider.x + 120, divider.y + 100);
    await page.mouse.up();
    await page.press("#split-results", "ArrowDown");
    const after = await box("#zig");
    expect(after.width).toBeCloseTo(before.width + 120, -1);
    expect(after.height).toBeGreaterThan(before.height);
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

  test("follows an edit on the disk, also after a keystroke that was undone", async () => {
    await page.selectOption("#source", { label: "two.zig" });
    await page.locator("#zig .cm-content").pressSequentially(" ");
    expect(await page.isVisible("#revert")).toBe(true);
    await page.keyboard.press("Control+Z");
    fs.writeFileSync(join(cwd, "two.zig"), "pub const two: u32 = 1234;\n");
    await reads("#zig", "1234");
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
    await reads("#output", "is held back");
    expect(page.workers()).toHaveLength(2);
    await page.click("#stop");
    expect(await text("#run-status")).toBe("stopped");
    await poll(() => expect(page.workers()).toHaveLength(1));
    expect(faults).toEqual([]);
  });

  test("lists the files that only tests import, with their errors", async () => {
    fs.writeFileSync(join(cwd, "helper.zig"), "pub fn help() u8 {\n    return 256;\n}\n");
    await type('test {\n    _ = @import("helper.zig").help();\n}\n', "1 error");
    expect(await texts("#source option")).toContain("helper.zig");
    await page.click("#problems .problem");
    expect(await texts("#zig .cm-lintRange-error")).toEqual(["256"]);
    await type("pub fn help() u8 { return 255; }");
    expect(await page.inputValue("#source")).toMatch(/helper\.zig$/);
    await page.selectOption("#source", { label: "main.zig" });
  });

  test("notices a missing file once it is made", async () => {
    await type('pub const later: u8 = @import("new/later.zig").value;', "1 error");
    fs.mkdirSync(join(cwd, "new"));
    fs.writeFileSync(join(cwd, "new/later.zig"), "pub const value = 77;\n");
    await reads("#typescript", "77");
  });

  test("leads from an error inside std to the user's line, once", async () => {
    await type(
      `const std = @import("std");
      fn show(value: anytype) void { std.debug.print("{d} {any}", .{ "text", value }); }
      pub fn main() void { show(true); show(1.5); }`,
      /^1 error/,
    );
    expect(await text("#problems")).toMatch(/^main\.zig:2:\d+: error: invalid format string 'd'/);
    expect(await texts("#zig .cm-lintRange")).toEqual([expect.stringMatching(/^std.debug.print/)]);
    await page.click("#problems .problem");
    expect(await texts("#zig .lit")).toEqual([expect.stringContaining("fn show")]);
    await page.click("#problems summary");
    expect(await text("#problems")).toContain("Writer.zig");
  });

  test("stacks its parts on a narrow screen, and keeps an error within it", async () => {
    await page.setViewportSize({ width: 380, height: 800 });
    const overflow = (id) => page.$eval(id, (each) => each.scrollWidth - each.clientWidth);
    expect([await overflow("#problems"), await overflow("html")]).toEqual([0, 0]);
    expect((await box("nav")).y).toBeGreaterThan((await box("#output")).y);
    await page.setViewportSize({ width: 1600, height: 1200 });
  });

  test("names the line of a failed expectation outside Debug, and marks the mode", async () => {
    await page.selectOption("#mode", "ReleaseSafe");
    await type('test "sum" {\n    try @import("std").testing.expect(1 + 1 == 3);\n}\n');
    expect((await press("test"))[0]).toBe("exit status 1");
    await page.locator("#output .link", { hasText: "main.zig:2:" }).click();
    expect(await texts("#zig .lit")).toEqual([expect.stringContaining("1 + 1 == 3")]);
    expect(await text("#outdated")).toBe("");
    await page.selectOption("#mode", "ReleaseFast");
    expect(await text("#outdated")).toContain("from ReleaseSafe");
    await page.selectOption("#mode", "ReleaseSafe");
    expect(await text("#outdated")).toBe("");
  });

  test("shows a panic's message, after much output and above a long trace", async () => {
    await type(`fn ping(n: u32) void { if (n == 0) @panic("the end"); pong(n - 1); }
      fn pong(n: u32) void { ping(n); }
      pub fn main() void {
          for (0..3000) |_| @import("std").debug.print("x" ** 99 ++ "\\n", .{});
          ping(10);
      }`);
    expect(await text("#outdated")).toContain("before an edit");
    expect((await press("run"))[0]).toBe("exit status 134");
    expect(await text("#output .panic")).toBe("panic: the end");
    const [message, output] = [await box("#output .panic"), await box("#output")];
    expect(message.y).toBeGreaterThanOrEqual(output.y);
    expect(message.y + message.height).toBeLessThanOrEqual(output.y + output.height);
    expect(faults).toEqual([]);
  });

  test("says so when the server has gone", async () => {
    child.kill();
    await reads("#status", "the server has stopped");
  });
});
