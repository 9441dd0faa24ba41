import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { CompileError } from "../src/syntax/diagnostic.js";
import { faultAt, siteOfFault } from "../src/syntax/limits.js";
import { node, scratch, zig2ts } from "./support/commands.js";
import { PAST_LIMITS, WITHIN_LIMITS } from "./support/large-programs.js";

const env = { NODE_OPTIONS: "--max-old-space-size=1800" };

describe("within the limits", () => {
  test.each(Object.entries(WITHIN_LIMITS))("%s runs, and builds", async (_, { files, prints }) => {
    const cwd = scratch({ ...files(), "package.json": '{ "type": "module" }' });
    const expected = { status: 0, stdout: "", stderr: `${prints}\n` };
    expect(await zig2ts(["run", "main.zig"], { cwd, env })).toEqual(expected);
    const built = await zig2ts(["build", "main.zig", "-o", "out"], { cwd, env });
    expect(built).toMatchObject({ status: 0, stderr: "" });
    await build({
      entryPoints: [join(cwd, "out/main.main.ts")],
      outfile: join(cwd, "bundle.js"),
      bundle: true,
      format: "esm",
      platform: "node",
    });
    expect(await node(["bundle.js"], { cwd })).toEqual(expected);
  });
});

describe("past a limit", () => {
  test.each(Object.entries(PAST_LIMITS))("%s is refused at its line", async (_, limit) => {
    const run = await zig2ts(["check", "main.zig"], { cwd: scratch(limit.files()), env });
    const [first] = run.stderr.split("\n");
    expect(first).toMatch(
      new RegExp(`^main.zig:${limit.line}:\\d+: error: exceeds zig2ts's limit`),
    );
    expect(first).toContain(limit.says);
    expect(run.status).toBe(1);
  });
});

test("an internal fault keeps the innermost Zig that was being compiled", () => {
  const file = { path: "main.zig", text: "a + b", comments: [] };
  const [inner, outer] = [4, 0].map((start) => ({ file, start, end: 5, main: start }));
  const fault = new TypeError("broken");
  expect(faultAt(faultAt(fault, inner), outer)).toBe(fault);
  expect(siteOfFault(fault)).toBe(inner);
  expect(faultAt(new RangeError("Invalid string length"), inner)).toBeInstanceOf(CompileError);
});
