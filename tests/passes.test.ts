/**
 * tests/passes/NAME/cases.zig starts with what its cases share. Each case follows a line
 * `// applies: …` or `// leaves: …`, and is compiled alone, with the pass and without it.
 */
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { build } from "../dist/index.js";
import { diskHost } from "../dist/node.js";
import { projectRoot, scratch, zig2ts } from "./support/commands.js";

const root = join(projectRoot, "tests/passes");
const disk = diskHost();
const read = new Map();

async function compile(source: string, options: object) {
  let dump = "";
  const readFile = (path) => {
    if (path.endsWith("case.zig")) return new TextEncoder().encode(source);
    if (!read.has(path)) read.set(path, disk.readFile(path));
    return read.get(path);
  };
  const { errors, files } = await build({
    host: { ...disk, readFile, currentDirectory: "/nowhere" },
    file: "case.zig",
    outputDirectory: "out",
    format: false,
    verifiesPasses: true,
    onDump: (text) => (dump += text),
    ...options,
  });
  expect(errors).toEqual([]);
  const watched = /^\/\/ watches: (.*)/m.exec(source)?.[1] ?? "case.ts";
  return { dump, text: files.find(({ path }) => path === watched).text };
}

describe.each(fs.readdirSync(root))("%s", (pass) => {
  const all = fs.readFileSync(join(root, pass, "cases.zig"), "utf8");
  const [shared, ...cases] = `\n${all}`.split(/^(?=\/\/ (?:applies|leaves): )/m);
  const titled = cases.map((text) => [text.slice(3, text.indexOf("\n")), shared + text]);

  test.each(titled)("%s", async (title, source) => {
    const on = await compile(source, {});
    const off = await compile(source, { disabledPasses: [pass] });
    if (title.startsWith("applies")) expect(on.text).not.toBe(off.text);
    else expect(on.text).toBe(off.text);
  });

  test("has both kinds of case, and gives the recorded trees", async () => {
    expect(new Set(titled.map(([title]) => title.split(":")[0])).size).toBe(2);
    let trees = "";
    // A pass that changes only the plan shows in the tree once later ones have followed it.
    for (const [title, source] of titled)
      trees += `// ${title}\n${(await compile(source, { dumpAfter: "reorder-operands" })).dump}\n`;
    await expect(trees).toMatchFileSnapshot(join(root, pass, "lowered.txt"));
  });
});

const cwd = scratch({
  "a.zig": `const Span = struct { start: usize, end: usize };
pub fn mix(seed: u32) u64 {
    var span: Span = .{ .start = seed, .end = 2 };
    const before = span;
    span.start *%= 0x9e3779b97f4a7c15;
    return span.start ^ before.end;
}`,
});

test("every optional pass has cases", async () => {
  const { status, stderr } = await zig2ts(["check", "a.zig", "--disable-pass", "typo"], { cwd });
  expect(status).toBe(1);
  const names = /'typo' is not an optional pass: (.*)/.exec(stderr)[1].split(", ");
  expect(names.sort()).toEqual(fs.readdirSync(root).sort());
});

test("--dump-after prints the tree as that pass leaves it", async () => {
  const after = async (pass) =>
    (await zig2ts(["check", "a.zig", "--dump-after", pass], { cwd })).stdout;
  expect(await after("insert-checks")).toContain("const before = span;");
  expect(await after("insert-copies")).toContain("const before = copy(span);");
});

test("--explain names the line behind each choice", async () => {
  const { stdout } = await zig2ts(["check", "a.zig", "--explain", "Span"], { cwd });
  expect(stdout).toMatch(/^Span\.start is a WideUsize because of a\.zig:5:\d+$/m);
  expect(stdout).toMatch(/^Span is copied .* because of a\.zig:5:\d+$/m);
  expect(stdout).toMatch(/^Span\.end is a plain number/m);
  const missing = await zig2ts(["check", "a.zig", "--explain", "Spam"], { cwd });
  expect(missing).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("nothing named 'Spam'"),
  });
});
