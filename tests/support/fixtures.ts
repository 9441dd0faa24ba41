import * as fs from "node:fs";
import { join } from "node:path";
import type { ExpectStatic } from "vitest";
import { projectRoot, scratch, type Finished } from "./commands.js";

/** What the real compiler did with a fixture. */
export interface Recording {
  /** `import` builds the file, and runs the `.mjs` of the same name. */
  command: "run" | "test" | "check" | "import";
  flags?: string[];
  args?: string[];
  stdin?: string;
  exit: number | "nonzero";
  stdout?: string;
  stderr?: string;
  stderrHas?: string[];
  /** The result depends on a safety check or on the build mode. */
  debugOnly?: boolean;
}

export interface Fixture {
  name: string;
  /** A copy of the fixture's folder, since a program may write files. */
  folder: string;
  file: string;
  recording: Recording;
}

/** Every `fixtures/GROUP/X.zig` that has an `X.json` beside it, with one of these commands. */
export function findFixtures(commands = ["run", "test", "check"]): Fixture[] {
  const root = join(projectRoot, "fixtures");
  return fs.readdirSync(root).flatMap((group) => {
    if (!fs.statSync(join(root, group)).isDirectory()) return [];
    const folder = scratch();
    fs.cpSync(join(root, group), folder, { recursive: true });
    return fs
      .readdirSync(folder)
      .filter(
        (file) =>
          file.endsWith(".zig") && fs.existsSync(join(folder, file.replace(/zig$/, "json"))),
      )
      .map((file) => ({
        name: `${group}/${file}`,
        folder,
        file,
        recording: JSON.parse(fs.readFileSync(join(folder, file.replace(/zig$/, "json")), "utf8")),
      }))
      .filter(({ recording }) => commands.includes(recording.command));
  });
}

export function releaseOf({ recording: { flags = [] } }: Fixture): string | undefined {
  return flags.includes("--zig") ? flags[flags.indexOf("--zig") + 1] : undefined;
}

export function expectAsRecorded(expect: ExpectStatic, run: Finished, recording: Recording): void {
  if (recording.exit === "nonzero") expect([1, 134], run.stderr).toContain(run.status);
  else expect(run.status, run.stderr).toBe(recording.exit);
  if (recording.stdout !== undefined) expect(run.stdout).toBe(recording.stdout);
  if (recording.stderr !== undefined) expect(run.stderr).toBe(recording.stderr);
  for (const text of recording.stderrHas ?? []) expect(run.stderr).toContain(text);
}
