/** A short run of `npm run differential`, and the shrinker on a fault that is made up for it. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { generateProgram } from "../scripts/differential/generator/program.js";
import { parseParts, unmarked } from "../scripts/differential/parts.js";
import { shrink } from "../scripts/differential/shrink.js";
import { node, projectRoot } from "./support/commands.js";

const programs = Array.from({ length: 40 }, (_, seed) => generateProgram(seed, seed >= 36));

test("generated programs agree with Zig in Debug and ReleaseFast", async () => {
  const script = join(projectRoot, "dist/development/differential.js");
  const { status, stdout } = await node([script, "--count", "12"], {
    cwd: projectRoot,
  });
  expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringContaining('"agree":12') });
});

test.each([
  "std.mem.asBytes(",
  ")[0..1]",
  "@ptrFromInt(",
  "@fieldParentPtr(",
  "pub fn format(",
  "return support.first(",
  "FixedBufferAllocator",
])("some program has %s", (text) => {
  expect(programs.some((program) => program.includes(text))).toBe(true);
});

test("the shrinker keeps what shows the fault, and little else", async () => {
  const shows = (text: string) => text.includes("while (");
  const program = programs.find(shows)!;
  const smallest = await shrink(parseParts(program), async (texts) => texts.map(shows));
  expect(smallest).toContain("while (");
  expect(smallest.trim().replace(/\s+/g, " ").length).toBeLessThan(unmarked(program).length / 5);
});
