/**
 * Generated programs must print what they print under the real compiler.
 * `DIFFERENTIAL_SEED` is the first seed, and `DIFFERENTIAL_COUNT` the number of programs.
 */
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { execute, projectRoot, scratch, zig2ts } from "../support/commands.js";
import { generateFile } from "./program.js";

const PROGRAMS_IN_A_FILE = 50;
const firstSeed = Number(process.env.DIFFERENTIAL_SEED ?? 1);
const count = Number(process.env.DIFFERENTIAL_COUNT ?? PROGRAMS_IN_A_FILE);

const seeds = Array.from({ length: count }, (_, index) => firstSeed + index);
const support = fs.readFileSync(join(import.meta.dirname, "support.zig"));
const zig = join(projectRoot, "node_modules/.bin/zig");

function folderFor(batch: readonly number[]): string {
  return scratch({ "programs.zig": generateFile(batch), "support.zig": support });
}

/** One line for each seed. */
async function askZig(batch: readonly number[], flags: string[]): Promise<string[]> {
  const { stderr } = await execute(zig, ["run", ...flags, "programs.zig"], {
    cwd: folderFor(batch),
  });
  if (flags.length === 0 && stderr.includes("Zig compiler bug")) return askZig(batch, ["-fllvm"]);
  const lines = stderr.match(/^\d+ \d+$/gm) ?? [];
  expect(lines, stderr).toHaveLength(batch.length);
  return lines;
}

for (let start = 0; start < count; start += PROGRAMS_IN_A_FILE) {
  const batch = seeds.slice(start, start + PROGRAMS_IN_A_FILE);
  test(`seeds ${batch[0]} to ${batch.at(-1)}`, async () => {
    const cwd = folderFor(batch);
    let expected = await askZig(batch, []);
    let hasAskedLlvm = false;
    for (const flags of [[], ["-O", "ReleaseFast"], ["--wide-usize"]]) {
      const { status, stderr } = await zig2ts(["run", "programs.zig", ...flags], { cwd });
      const actual = stderr.trimEnd().split("\n");
      // Zig's quick back end has faults of its own, so its slow one settles a disagreement.
      if (status === 0 && !hasAskedLlvm && actual.join() !== expected.join()) {
        const disputed = batch.filter((_, index) => actual[index] !== expected[index]);
        const settled = await askZig(disputed, ["-fllvm"]);
        expected = expected.map((line, index) => settled[disputed.indexOf(batch[index])] ?? line);
        hasAskedLlvm = true;
      }
      expect
        .soft({ status, lines: actual }, flags.join(" ") || "Debug")
        .toEqual({ status: 0, lines: expected });
    }
  });
}
