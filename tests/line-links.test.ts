import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compile } from "../src/driver/compile.js";
import { DEFAULT_FORMAT, format } from "../src/driver/format.js";
import { resolvePath } from "../src/driver/paths.js";
import { printModules } from "../src/emit/index.js";
import { linkLines } from "../src/inspector/lines/links.js";
import { outlineOf } from "../src/inspector/lines/outline.js";
import { diskHost } from "../src/node/index.js";
import { parse } from "../src/syntax/parse.js";
import { positionOf } from "../src/syntax/source.js";
import { forEachChild } from "../src/syntax/walk.js";
import { projectRoot, scratch } from "./support/commands.js";

/** The modules of the user's own files, each with its lines and links. */
async function link(file, modulesByName) {
  const host = diskHost();
  const { generated } = compile({
    host,
    file,
    modules: modulesByName,
    goal: "library",
    mode: "ReleaseSafe",
  });
  const modules = await Promise.all(
    printModules(generated).map(async (module) =>
      module.path.startsWith("std/")
        ? { ...module, mappings: [] }
        : { path: module.path, ...(await format(module, "ts", DEFAULT_FORMAT)) },
    ),
  );
  const linked = linkLines(modules, ({ path }) => resolvePath(host.currentDirectory, path));
  return modules.map(({ path, text }, at) => ({ path, lines: text.split("\n"), ...linked[at] }));
}

describe("a line's counterparts", async () => {
  const source = String.raw`const std = @import("std");
const Counter = @import("Counter.zig");
count: u32,
/// A place,
/// on a plane.
pub const Point = struct {
    across: i32,
    down: i32, // From the top.
};
pub const Colour = enum {
    /// Warm.
    red,
    blue,
};
pub const Shape = union(enum) {
    circle_with_a_long_name: f32,
    square_with_a_longer_name: Point,
};
pub fn measure(
    shape: Shape,
    counter: *Counter,
) f32 {
    defer {
        counter.steps += 1;
    }
    return switch (shape) {
        .circle_with_a_long_name => |radius| radius * 2,
        .square_with_a_longer_name,
        => 4,
    };
}
pub fn text() []const u8 {
    comptime std.debug.assert(true);
    return
    \\first (
    \\second
    ;
}
`;
  const folder = scratch({ "a.zig": source, "Counter.zig": "//! Counts.\n\nsteps: u32,\n" });
  const modules = await link(join(folder, "a.zig"));
  const { lines, links } = modules.find(({ path }) => path === "a.ts");
  const zig = source.split("\n");
  const lineWith = (list, text) => list.findIndex((line) => line.includes(text)) + 1;
  const litBy = (text) =>
    links
      .filter(
        ({ source, sourceLine }) => source.endsWith("/a.zig") && sourceLine === lineWith(zig, text),
      )
      .map(({ line }) => lines[line - 1].trim());

  test.each([
    ["across: i32", "declare across: i32;"],
    ["down: i32", "// From the top."],
    ["blue,", "blue: 1,"],
    ["/// Warm", "/** Warm. */"],
    ["/// on a plane", "* on a plane."],
    ["square_with_a_longer_name: Point", 'tag: "square_with_a_longer_name"'],
    [".circle_with_a_long_name =>", 'case "circle_with_a_long_name"'],
    [".square_with_a_longer_name,", 'case "square_with_a_longer_name"'],
    ["counter: *Counter,", "static measure("],
    ["defer {", "counter.steps"],
    ["\\\\second", "second`"],
    ["count: u32", "class "],
  ])("%s lights %s", (given, wanted) => {
    expect(litBy(given).join("\n")).toContain(wanted);
  });

  test("an import lights the import, and nothing else", () => {
    expect(litBy('@import("Counter.zig")')).toEqual([
      'import type { Counter } from "./Counter.js";',
      'export { Counter } from "./Counter.js";',
    ]);
    expect(litBy('@import("std")')).toEqual([]);
  });

  test("a line that leaves nothing lights nothing", () => {
    expect(litBy("comptime std.debug")).toEqual([]);
  });

  test("a field lights no other field", () => {
    expect(litBy("across: i32").filter((line) => line.startsWith("declare"))).toHaveLength(1);
  });
});

test("the import of a named module lights its import", async () => {
  const folder = scratch({
    "a.zig": 'const util = @import("util");\npub fn four() u8 { return util.twice(2); }',
    "lib/root.zig": "pub fn twice(n: u8) u8 { return n + n; }",
  });
  const modules = await link(join(folder, "a.zig"), { util: join(folder, "lib/root.zig") });
  const { lines, links } = modules.find(({ path }) => path === "a.ts");
  const lit = links.filter(({ sourceLine }) => sourceLine === 1).map(({ line }) => lines[line - 1]);
  expect(lit).toEqual([expect.stringMatching(/^import \{ twice \}/)]);
});

test("a file for an older Zig has its declarations and tests listed", () => {
  const text = '\nfn f() void { for ("ab") |_, i| _ = i; }\ntest "t" {}';
  expect(outlineOf({ path: "old.zig", text }).declarations).toEqual([
    { kind: "fn", name: "f", line: 2 },
    { kind: "test", name: "t", line: 3 },
  ]);
});

/**
 * The lines of a file that declare or do something, judged from its syntax alone so that the
 * measure owes nothing to the links. Tests and `comptime` code leave no TypeScript, and neither do
 * other names for a declaration, or a declaration whose name is nowhere in `output`. Other folded and
 * unused code still counts, so the share is a lower bound.
 */
function translatedLines(path, output) {
  const file = { path, text: fs.readFileSync(path, "latin1"), comments: [] };
  const lines = new Map(file.text.split("\n").map((text, at) => [at + 1, text]));
  const isName = (node) =>
    node?.kind === "builtin"
      ? ["import", "This"].includes(node.name)
      : node?.kind === "field" && (node.operand.kind === "identifier" || isName(node.operand));
  const visit = (node, parent) => {
    const isStatement = parent?.kind === "block" || parent?.kind === "container";
    const isAlias = parent?.kind === "container" && node.kind === "variable" && isName(node.value);
    const isUnused =
      (node.kind === "function" || node.isConst) && !output.includes(node.name?.text ?? "");
    const isComptime = ["test", "comptime"].includes(node.kind) || node.isComptime;
    if (!(isStatement && (isComptime || isAlias || isUnused)))
      return forEachChild(node, (child) => visit(child, node));
    const [first, last] = [node.start, node.end].map((at) => positionOf(file, at).line);
    for (let line = first; line <= last; line++) lines.delete(line);
  };
  visit(parse(file).root, null);
  return [...lines].filter(([, text]) => saysSomething(text));
}

const saysSomething = (text) => /\w/.test(text) && !/^\s*(\/\/|\/?\*|\} else \{$)/.test(text);

test("95% of the lines of the language fixtures have a counterpart, on each side", async () => {
  const folder = join(projectRoot, "fixtures/language");
  const [zig, typeScript] = [
    { all: 0, missed: [] },
    { all: 0, missed: [] },
  ];
  const count = (side, isLinked, text) => {
    side.all++;
    if (!isLinked) side.missed.push(text);
  };
  for (const name of fs.readdirSync(folder).filter((each) => each.endsWith(".zig"))) {
    const path = join(folder, name);
    const modules = await link(path);
    const links = modules.flatMap((module) => module.links).filter(({ source }) => source === path);
    const linked = new Set(links.map(({ sourceLine }) => sourceLine));
    const own = modules.find((module) => module.path === name.replace(/zig$/, "ts"));
    for (const [line, text] of translatedLines(path, own.lines.join("\n")))
      count(zig, linked.has(line), `${name}:${line} ${text}`);
    const linkedBack = new Set(own.links.map(({ line }) => line));
    // The imports of the runtime come from no Zig.
    const runtime = /^import [^;]*"\.\/prelude\/[^;]*;/gm;
    const ownText = own.lines.join("\n").replace(runtime, (found) => found.replace(/./g, ""));
    ownText.split("\n").forEach((text, at) => {
      if (saysSomething(text)) count(typeScript, linkedBack.has(at + 1), `${name} ${text}`);
    });
  }
  for (const [side, { all, missed }] of Object.entries({ zig, typeScript })) {
    console.log(`${side}: ${all - missed.length} of ${all} lines have a counterpart`);
    expect(1 - missed.length / all, missed.join("\n")).toBeGreaterThan(0.95);
  }
});
