/** Updates an output folder without ever harming a file that zig2ts did not write. */
import * as fs from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import type { OutputFile } from "../driver/api.js";
import { isGenerated } from "../driver/ownership.js";
import { portablePath } from "../project/option-values.js";
import { UsageError } from "./job.js";
import { replaceFiles } from "./replace-files.js";
import type { Task } from "./tasks.js";

/** Lists what the last build wrote, so that the next can remove what is no longer needed. */
const RECORD_NAME = ".zig2ts-files";
const RECORD_VERSION = 1;

interface BuildRecord {
  /** The root Zig files, from the output folder. */
  readonly roots: readonly string[];
  readonly files: readonly string[];
}

/** The text of a file that zig2ts wrote; null if nothing is there; false if it is someone else's. */
function readOwned(path: string): string | null | false {
  let status: fs.Stats | undefined;
  try {
    status = fs.lstatSync(path, { throwIfNoEntry: false });
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code === "ENOTDIR") return false;
    throw thrown;
  }
  if (status === undefined) return null;
  if (!status.isFile()) return false;
  const text = fs.readFileSync(path, "utf8");
  return isGenerated(text) && text;
}

function readJson(path: string): Record<string, unknown> | null {
  try {
    return JSON.parse(fs.readFileSync(path, "utf8")) as Record<string, unknown> | null;
  } catch {
    return null;
  }
}

function readRecord(directory: string): BuildRecord | null {
  const { version, root, furtherRoots, files } = readJson(join(directory, RECORD_NAME)) ?? {};
  if (typeof version === "number" && version > RECORD_VERSION) {
    throw new UsageError(`'${directory}' was written by a later zig2ts`);
  }
  if (typeof root !== "string" || !Array.isArray(files)) return null;
  const isWithin = (path: unknown): path is string =>
    typeof path === "string" && !path.split(/[\\/]/).includes("..");
  const roots: unknown[] = [root, ...(Array.isArray(furtherRoots) ? furtherRoots : [])];
  return { roots: roots.filter((path) => typeof path === "string"), files: files.filter(isWithin) };
}

function recordFile([root, ...others]: readonly string[], files: Iterable<string>): OutputFile {
  const record = {
    version: RECORD_VERSION,
    x_generator: "zig2ts",
    root,
    furtherRoots: others.length > 0 ? others : undefined,
    files: [...files].sort(),
  };
  return { path: RECORD_NAME, text: `${JSON.stringify(record, null, 2)}\n` };
}

/** Node takes files for ES modules only if the nearest package.json says so. */
function moduleMarker(directory: string): OutputFile[] {
  if (readOwned(join(directory, "package.json")) === false) return [];
  for (let below = resolve(directory); dirname(below) !== below; below = dirname(below)) {
    const manifest = readJson(join(dirname(below), "package.json"));
    if (manifest?.type === "module") return [];
    if (manifest !== null) break;
  }
  return [{ path: "package.json", text: '{\n  "x_generator": "zig2ts",\n  "type": "module"\n}\n' }];
}

function removeStale(directory: string, path: string): void {
  if (typeof readOwned(join(directory, path)) !== "string") return;
  fs.unlinkSync(join(directory, path));
  for (let folder = dirname(path); dirname(folder) !== folder; folder = dirname(folder)) {
    const full = join(directory, folder);
    if (!fs.lstatSync(full).isDirectory() || fs.readdirSync(full).length > 0) return;
    fs.rmdirSync(full);
  }
}

/** What a build would do to the folder. */
export interface Update {
  readonly changed: readonly OutputFile[];
  readonly stale: readonly string[];
  /** The record to leave once the stale files are gone. */
  readonly record: OutputFile;
}

/** Touches nothing. */
export function planUpdate(directory: string, task: Task, modules: readonly OutputFile[]): Update {
  const roots = task.files.map((file) => portablePath(relative(directory, file)));
  const previous = readRecord(directory);
  const displaced = previous?.roots.find(
    (root) => !roots.includes(root) && fs.existsSync(resolve(directory, root)),
  );
  // Settings may drop a root, but a second call with another file is more likely a mistake.
  if (displaced !== undefined && !task.isWholeProject) {
    throw new UsageError(
      `'${directory}' holds the output of '${join(directory, displaced)}'; build the roots together, or give each root file a folder of its own`,
    );
  }

  const files = [...modules, ...(task.options.package === true ? [] : moduleMarker(directory))];
  const paths = new Set(files.map((file) => file.path));
  const existing = new Map(
    [RECORD_NAME, ...paths].map((path) => [path, readOwned(join(directory, path))]),
  );
  const foreign = [...existing.keys()].filter((path) => existing.get(path) === false);
  if (foreign.length > 0) {
    const names = foreign.map((path) => `'${join(directory, path)}'`).join(", ");
    throw new UsageError(
      `zig2ts did not generate ${names} and will not overwrite it; nothing was written`,
    );
  }

  const stale = (previous?.files ?? []).filter((path) => !paths.has(path));
  // The record lists stale files until they are gone, in case this build is killed first.
  const wanted = [recordFile(roots, [...paths, ...stale]), ...files];
  const changed = wanted.filter((file) => existing.get(file.path) !== file.text);
  return { changed, stale, record: recordFile(roots, paths) };
}

export function applyUpdate(directory: string, { changed, stale, record }: Update): void {
  if (changed.length > 0) replaceFiles(directory, changed);
  if (stale.length === 0) return;
  for (const path of stale) removeStale(directory, path);
  replaceFiles(directory, [record]);
}
