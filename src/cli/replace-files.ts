/** Replaces a set of files, all of them or none. */
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import type { OutputFile } from "../driver/api.js";
import { uninterrupted } from "./interruption.js";

/** New files wait here until all are complete. A killed build's are swept by the next. */
const STAGING_PREFIX = ".zig2ts-staging-";

interface Replacement {
  readonly target: string;
  readonly fresh: string;
  /** A copy of what is there now; null if nothing is. */
  readonly backup: string | null;
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code === "EPERM";
  }
}

function sweep(directory: string): void {
  for (const name of fs.readdirSync(directory)) {
    const owner = name.startsWith(STAGING_PREFIX) ? Number(name.slice(STAGING_PREFIX.length)) : 0;
    if (owner > 0 && (owner === process.pid || !isRunning(owner))) {
      fs.rmSync(join(directory, name), { recursive: true });
    }
  }
}

function stage(target: string, text: string, fresh: string): Replacement {
  fs.writeFileSync(fresh, text);
  fs.mkdirSync(dirname(target), { recursive: true });
  const backup = fs.existsSync(target) ? `${fresh}.old` : null;
  if (backup !== null) fs.copyFileSync(target, backup);
  return { target, fresh, backup };
}

function moveIn(replacements: readonly Replacement[]): void {
  const done: Replacement[] = [];
  try {
    for (const replacement of replacements) {
      fs.renameSync(replacement.fresh, replacement.target);
      done.push(replacement);
    }
  } catch (thrown) {
    for (const { target, backup } of done) {
      if (backup === null) fs.unlinkSync(target);
      else fs.renameSync(backup, target);
    }
    throw thrown;
  }
}

/**
 * Writes every file aside first, so that a full disk leaves the previous output as it was. The
 * first file is the first to be put in place.
 */
export function replaceFiles(directory: string, files: readonly OutputFile[]): void {
  fs.mkdirSync(directory, { recursive: true });
  sweep(directory);
  const staging = join(directory, `${STAGING_PREFIX}${process.pid}`);
  fs.mkdirSync(staging);
  try {
    const [first, ...others] = files.map(({ path, text }, index) =>
      stage(join(directory, path), text, join(staging, String(index))),
    );
    // Nothing imports a new module yet, so the old output works until the first one is replaced.
    const newFirst = others.sort((a, b) => Number(a.backup !== null) - Number(b.backup !== null));
    uninterrupted(() => {
      moveIn([first!, ...newFirst]);
      fs.rmSync(staging, { recursive: true });
    });
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}
