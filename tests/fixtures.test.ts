import { describe, test } from "vitest";
import { zig2ts } from "./support/commands.js";
import { expectAsRecorded, findFixtures, type Recording } from "./support/fixtures.js";

const fixtures = findFixtures();

const variants: [string, string[], (recording: Recording) => boolean][] = [
  ["Debug", [], () => true],
  ["ReleaseFast", ["-O", "ReleaseFast"], ({ exit, debugOnly }) => exit !== "nonzero" && !debugOnly],
  ["wide usize", ["--wide-usize"], ({ command }) => command !== "check"],
];

describe.each(variants)("%s", (_name, flags, applies) => {
  for (const { name, folder, file, recording } of fixtures) {
    if (!applies(recording)) continue;
    test.concurrent(name, async ({ expect }) => {
      const words = [recording.command, file, ...(recording.flags ?? []), ...flags];
      if (recording.args !== undefined) words.push("--", ...recording.args);
      const run = await zig2ts(words, { cwd: folder, stdin: recording.stdin });
      expectAsRecorded(expect, run, recording);
    });
  }
});
