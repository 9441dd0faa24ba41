import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { hasChromium, launchChromium } from "./support/application.js";
import { node, projectRoot, readTree, scratch, zig2ts } from "./support/commands.js";
import { Visit } from "./support/page.js";

const PASTED = `const std = @import("std");
pub fn twice(n: u32) u32 { return 2 * n; }
pub fn word() []const u8 { return "two"; }
pub fn main() u8 { std.debug.print("thé {d} </script>\\n", .{twice(21)}); return 3; }`;
/** As version 1 of the format wrote it: `pub const kept = 7;` in stack.zig, in Debug. */
const OLD_FRAGMENT =
  "#program=TcqxCoAgFAXQX5E7S9AUvGjrR8peJpYv1BoS_72hpfVwCm6OyUkAtRpRJIOQ8mR88zgLjdXtnEDlh4TzmpWRkLLyfGY1qK5H1TCbOPPtQxYGYeT5sqj1BQ";

describe.runIf(hasChromium)("the playground, opened from the disk", () => {
  let browser, address, page, faults, text, texts, reads, paste, type, press;
  const requested = [];

  beforeAll(async () => {
    const site = scratch();
    const script = join(projectRoot, "dist/development/playground.js");
    expect(await node([script, site], { cwd: site })).toMatchObject({ status: 0 });
    address = pathToFileURL(join(site, "index.html")).href;
    browser = await launchChromium();
    ({ page, faults, text, texts, reads, paste, type, press } = await Visit.open(browser, address));
    page.on("request", (each) => requested.push(each.url()));
  });
  afterAll(() => browser?.close());

  test("runs every example", async () => {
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
  });

  test("shows the whole of instances whose names are long", async () => {
    await type(`fn Box(comptime T: type) type { return struct { item: T }; }
      pub fn take(_: Box([]const []const []const []const u8), _: Box([]const []const []const []const u16)) void {}`);
    const names = page.locator("#generics button .name");
    expect(
      await names.evaluateAll((all) => all.map((each) => each.scrollWidth - each.clientWidth)),
    ).toEqual([0, 0]);
  });

  test("a paste goes into the example that is loading", async () => {
    await page.locator("#root").evaluate((select) => {
      select.selectedIndex = 0;
      select.dispatchEvent(new Event("change"));
      // No answer from the compiler can come between the two.
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", "// pasted early\n");
      document
        .querySelector("#zig .cm-content")
        .dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    });
    await reads("#status", "compiled");
    expect(await text("#zig")).toContain("// pasted early");
    await page.selectOption("#root", { label: "comptime.zig" });
    expect(await text("#zig")).toMatch(/^(?![^]*pasted early)[^]*fn Box/);
    await page.selectOption("#root", { label: "stack.zig" });
  });

  test("discarded edits come back, by undo or by the button", async () => {
    await paste(PASTED);
    await page.click("#revert");
    expect(await text("#zig")).toContain("fn Stack");
    await page.press("#zig .cm-content", "Control+Z");
    expect(await text("#zig")).toContain("fn twice");
    await page.click("#revert");
    await page.click("#restore");
    expect(await text("#zig")).toContain("fn twice");
  });

  test("keeps the edits and the mode through a reload", async () => {
    await page.selectOption("#mode", "ReleaseFast");
    await page.reload();
    await reads("#typescript", "return 2 * n;");
  });

  test("a download runs under Node, and holds what build writes", async () => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    expect(download.suggestedFilename()).toBe("stack.zip");
    const files = Object.entries(unzipSync(fs.readFileSync(await download.path())));
    const unpacked = scratch(
      Object.fromEntries(files.map(([path, data]) => [path, strFromU8(data)])),
    );
    const cwd = join(unpacked, "stack");
    expect(await node(["javascript/main.js"], { cwd })).toMatchObject({
      status: 3,
      stderr: "thé 42 </script>\n",
    });
    const use = (file) =>
      node(
        [
          "-e",
          `import("./javascript/${file}").then((z) => console.log(z.twice(4), typeof z.word()))`,
        ],
        { cwd },
      );
    expect((await use("index.js")).stdout).toBe("8 object\n");
    expect((await use("api.js")).stdout).toBe("8 string\n");

    const own = scratch({ "stack.zig": PASTED });
    await zig2ts(["build", "stack.zig", "-O", "ReleaseFast", "-o", "typescript"], { cwd: own });
    for (const name of [".zig2ts-files", "package.json"]) fs.rmSync(join(own, "typescript", name));
    expect(readTree(join(cwd, "typescript"))).toEqual(readTree(join(own, "typescript")));
  });

  test("a link restores its program in another browser", async () => {
    await page.click("#share");
    const other = await Visit.open(browser, await page.inputValue("#link"));
    expect(await other.page.inputValue("#mode")).toBe("ReleaseFast");
    expect(await other.press("run")).toEqual(["exit status 3", "thé 42 </script>\n"]);
    await other.page.close();
  });

  test("a link of the first format opens, and sets the visitor's own edits aside", async () => {
    await page.goto(address + OLD_FRAGMENT);
    await reads("#typescript", "kept = 7");
    await page.click("#restore");
    expect(await text("#zig")).toContain("fn twice");
  });

  test("a damaged link says so, and changes nothing", async () => {
    await page.goto(address + OLD_FRAGMENT.slice(0, -20));
    await reads("#notice", "The link is damaged");
    expect(await text("#zig")).toContain("fn twice");
  });

  test("has loaded nothing from elsewhere, and logged no error", () => {
    expect(requested.filter((url) => url.startsWith("http"))).toEqual([]);
    expect(faults).toEqual([]);
  });
});
