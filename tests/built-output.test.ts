import * as fs from "node:fs";
import { join, resolve } from "node:path";
import * as prettier from "prettier";
import { describe, expect, test } from "vitest";
import { build } from "../dist/index.js";
import { diskHost } from "../dist/node.js";
import { node, scratch, writeTree } from "./support/commands.js";
import { expectAsRecorded, findFixtures, releaseOf } from "./support/fixtures.js";
import { modulesIn, stripTypes, typeCheck } from "./support/type-check.js";

const programs = findFixtures()
  .filter(({ recording }) => recording.command === "run")
  .map((fixture) => ({ ...fixture, output: scratch() }));

const disk = diskHost();
const read = new Map<string, Uint8Array | null>();

/** Given the same bytes again, the compiler does not parse std again. */
function readFrom(folder: string) {
  return (relative: string) => {
    const path = resolve(folder, relative);
    if (!read.has(path)) read.set(path, disk.readFile(path));
    return read.get(path);
  };
}

describe("a built program runs without the compiler", () => {
  for (const program of programs) {
    const { name, folder, file, recording, output } = program;
    test.concurrent(name, async ({ expect }) => {
      // In this process, where the compiler and prettier are already warm.
      const { errors, files } = await build({
        host: { ...disk, readFile: readFrom(folder), currentDirectory: folder },
        file,
        outputDirectory: output,
        mode: recording.debugOnly ? "Debug" : "ReleaseSafe",
        zigVersion: releaseOf(program),
      });
      expect(errors).toEqual([]);
      const texts = Object.fromEntries(files.map(({ path, text }) => [path, text]));
      writeTree(output, { ...texts, "package.json": '{ "type": "module" }' });

      stripTypes(output);
      const main = join(output, file.replace(/zig$/, "main.js"));
      const run = await node([main, ...(recording.args ?? [])], {
        cwd: folder,
        stdin: recording.stdin,
      });
      // Without source maps, a trace names JavaScript lines.
      const stderrHas = recording.stderrHas?.filter((text) => !/\.zig:\d+/.test(text));
      expectAsRecorded(expect, run, { ...recording, stderrHas });
    });
  }
});

describe("the built modules", () => {
  const allModules = (): string[] => programs.flatMap(({ output }) => modulesIn(output));

  test("pass strict tsc", { timeout: 600_000 }, () => {
    expect(allModules().length).toBeGreaterThan(programs.length);
    expect(typeCheck(allModules())).toEqual([]);
  });

  // Only the imports could fare differently, and all programs write them alike.
  test("pass it with a bundler's resolution too", () => {
    const some = programs.filter((_, index) => index % 10 === 0);
    expect(
      typeCheck(
        some.flatMap(({ output }) => modulesIn(output)),
        "bundler",
      ),
    ).toEqual([]);
  });

  test("hold no `any` and no TypeScript directive, where made from the user's files", () => {
    const offending = allModules()
      .filter((path) => !/[\\/]std[\\/]/.test(path))
      .filter((path) => /(?::|\bas|<) ?any\b(?! [a-z])|@ts-/.test(fs.readFileSync(path, "utf8")));
    expect(offending).toEqual([]);
  });

  test("are as prettier would leave them", async () => {
    for (const { output, file } of programs) {
      const text = fs.readFileSync(join(output, file.replace(/zig$/, "ts")), "utf8");
      expect(await prettier.format(text, { parser: "typescript", printWidth: 100 }), file).toBe(
        text,
      );
    }
  });
});
