import * as fs from "node:fs";
import { join } from "node:path";
import * as prettier from "prettier";
import { describe, expect, test } from "vitest";
import { node, readTree, scratch, zig2ts } from "./support/commands.js";
import { expectAsRecorded, findFixtures } from "./support/fixtures.js";
import { modulesIn, stripTypes, typeCheck } from "./support/type-check.js";

const programs = findFixtures()
  .filter(({ recording }) => recording.command === "run")
  .map((fixture) => ({ ...fixture, output: scratch() }));

describe("a built program runs without the compiler", () => {
  for (const { name, folder, file, recording, output } of programs) {
    test.concurrent(name, async ({ expect }) => {
      const mode = recording.debugOnly ? ["-O", "Debug"] : [];
      const words = ["build", file, "-o", output, ...mode, ...(recording.flags ?? [])];
      expect(await zig2ts(words, { cwd: folder })).toMatchObject({ status: 0 });

      const copy = scratch(readTree(output));
      stripTypes(copy);
      const main = join(copy, file.replace(/zig$/, "main.js"));
      const run = await node([ main, ...(recording.args ?? [])], {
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

  test("pass tsc under strict settings", { timeout: 600_000 }, () => {
    expect(allModules().length).toBeGreaterThan(programs.length);
    expect(typeCheck(allModules())).toEqual([]);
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
