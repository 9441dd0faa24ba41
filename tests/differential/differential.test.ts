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

for (let start = 0; start < count; start += PROGRAMS_IN_A_FILE) {
  const batch = seeds.slice(start, start + PROGRAMS_IN_A_FILE);
  test(`seeds ${batch[0]} to ${batch.at(-1)}`, async () => {
    const cwd = scratch({ "programs.zig": generateFile(batch), "support.zig": support });
    const expected = await execute(zig, ["run", "programs.zig"], { cwd });
    expect(expected.stderr.match(/^\d+ \d+$/gm), expected.stderr).toHaveLength(batch.length);
    for (const flags of [[], ["-O", "ReleaseFast"], ["--wide-usize"]]) {
      const actual = await zig2ts(["run", "programs.zig", ...flags], { cwd });
      expect.soft(actual, flags.join(" ") || "Debug").toEqual(expected);
    }
  });
}
