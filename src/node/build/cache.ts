/** A project's `.zig-cache/zig2ts`: all that its scripts and generators may write. It can be deleted. */
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import type { CompilerHost } from "../../driver/api.js";
import { directoryOf, isInside, resolvePath } from "../../driver/paths.js";
import { BuildFailure, RunFailure } from "../../project/build-runner.js";
import { areUnchanged, digest } from "./inputs.js";
import type { Limits, Report } from "./tasks.js";

interface Entry extends Report {
  /** Where the run left its files. */
  readonly folder: string;
  /** Those that it ran under, as JSON. */
  readonly limits: string;
}

function isWritable(folder: string): boolean {
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function readEntry(path: string): Entry | null {
  try {
    const entry = JSON.parse(fs.readFileSync(path, "utf8")) as Entry;
    return Array.isArray(entry.inputs) && fs.existsSync(entry.folder) ? entry : null;
  } catch {
    return null;
  }
}

function unique(path: string): string {
  return `${path}-${randomBytes(4).toString("hex")}`;
}

/** A name that a script chose must not lead out of the folder that it is for. */
export function placeIn(folder: string, name: string): string {
  const path = resolvePath(folder, name);
  if (!isInside(folder, path))
    throw new BuildFailure(`'${name}' is outside the folder that a step may write to`);
  return path;
}

export class BuildCache {
  readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  /** A project that cannot be written to gets a place in Zig's global cache. */
  static of(host: CompilerHost, project: string): BuildCache {
    const global = resolvePath(host.currentDirectory, host.zigCacheDirectory ?? ".zig-cache");
    const near = resolvePath(project, ".zig-cache/zig2ts");
    const folder = [near, resolvePath(global, `zig2ts/${digest(project)}`)].find(isWritable);
    if (folder === undefined) throw new BuildFailure(`unable to write to '${near}'`);
    return new BuildCache(folder);
  }

  /** A folder whose name says what is in it, so it is written once and shared by all processes. */
  holding(
    key: string,
    listFiles: () => Iterable<readonly [name: string, bytes: Uint8Array]>,
  ): string {
    const folder = resolvePath(this.folder, `files/${key}`);
    if (fs.existsSync(folder)) return folder;
    const aside = unique(folder);
    try {
      fs.mkdirSync(aside, { recursive: true });
      for (const [name, bytes] of listFiles()) {
        const path = placeIn(aside, name);
        fs.mkdirSync(directoryOf(path), { recursive: true });
        fs.writeFileSync(path, bytes);
      }
      fs.renameSync(aside, folder);
    } catch (thrown) {
      // Another process may have been quicker.
      if (thrown instanceof BuildFailure || !fs.existsSync(folder)) throw thrown;
    } finally {
      fs.rmSync(aside, { recursive: true, force: true });
    }
    return folder;
  }

  /**
   * Gives the folder that `run` filled, and calls it only if an input has changed since it last did.
   * A failure is remembered too, until the limits change. Each run has a new folder, so two processes never share one.
   */
  resultOf(
    host: CompilerHost,
    key: unknown,
    limits: Limits,
    run: (folder: string) => Report,
  ): string {
    const stem = resolvePath(this.folder, `runs/${digest(JSON.stringify(key))}`);
    let entry = readEntry(`${stem}.json`);
    const given = JSON.stringify(limits);
    if (
      entry === null ||
      (entry.failure !== null && entry.limits !== given) ||
      !areUnchanged(host, entry.inputs)
    ) {
      const stale = entry?.folder;
      const folder = unique(stem);
      fs.mkdirSync(folder, { recursive: true });
      entry = { ...run(folder), folder, limits: given };
      fs.writeFileSync(`${folder}.json`, JSON.stringify(entry));
      fs.renameSync(`${folder}.json`, `${stem}.json`);
      if (stale !== undefined && directoryOf(stale) === directoryOf(stem))
        fs.rmSync(stale, { recursive: true, force: true });
      areUnchanged(host, entry.inputs);
    }
    if (entry.failure !== null) throw new RunFailure(entry.failure.message, entry.failure.details);
    return entry.folder;
  }
}
