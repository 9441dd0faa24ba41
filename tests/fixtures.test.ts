import { describe, test } from "vitest";
import { zig2ts } from "./support/commands.js";
import { expectAsRecorded, findFixtures, releaseOf, type Recording } from "./support/fixtures.js";
import { runFixture } from "./support/warm.js";

const fixtures = findFixtures();

const variants: [string, object, (recording: Recording) => boolean][] = [
  ["Debug", { verifiesPasses: true }, () => true],
  [
    "no optional pass",
    { disabledPasses: ["all"], verifiesPasses: true },
    ({ command }) => command !== "check",
  ],
  [
    "ReleaseFast",
    { mode: "ReleaseFast" },
    ({ exit, debugOnly }) => exit !== "nonzero" && !debugOnly,
  ],
  ["wide usize", { wideUsize: true }, ({ command }) => command !== "check"],
];

describe.each(variants)("%s", (_name, settings, applies) => {
  for (const fixture of fixtures.filter(({ recording }) => applies(recording))) {
    test(fixture.name, async ({ expect }) => {
      const run = await runFixture(fixture, { ...settings, zigVersion: releaseOf(fixture) });
      expectAsRecorded(expect, run, fixture.recording);
    });
  }
});

describe("in a process of its own", () => {
  const needsProcess = ({ name, recording }) => name.startsWith("system/") || recording.stdin;
  for (const { name, folder, file, recording } of fixtures.filter(needsProcess)) {
    test(name, async ({ expect }) => {
      const words = [recording.command, file, ...(recording.flags ?? [])];
      if (recording.args !== undefined) words.push("--", ...recording.args);
      const run = await zig2ts(words, { cwd: folder, stdin: recording.stdin });
      expectAsRecorded(expect, run, recording);
    });
  }
});
