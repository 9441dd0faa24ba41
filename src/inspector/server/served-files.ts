/** Decides which files the page may read: the project's Zig, what that embeds, std and the runtime. */
import { realpathSync } from "node:fs";
import { sep } from "node:path";
import type { CompilerHost } from "../../driver/api.js";
import { libraryDirectoriesOf } from "../../driver/library-directories.js";
import { directoryOf, isInside, resolvePath } from "../../driver/paths.js";
import { stampOf } from "../../node/stamp.js";
import { runtimeFoldersOf } from "../project.js";
import { MANIFEST_NAME, SCRIPT_NAME } from "../../project/manifest.js";
import { type InspectedOptions, projectFolderOf } from "./build-answers.js";

const ZIG_FILE = /\.(?:zig|zon)$/;
const EMBEDDING = /@embedFile\(\s*"([^"\\]+)"/g;

function realPathOf(path: string): string | null {
  try {
    return realpathSync(path).split(sep).join("/");
  } catch {
    return null;
  }
}

function holds(folders: readonly string[], path: string): boolean {
  return folders.some((folder) => isInside(folder, path));
}

export class ServedFiles {
  private readonly host: CompilerHost;
  private readonly libraryFolders: string[];
  private readonly projectFolders: string[] = [];
  /** The same folders by the names that the page uses, for files that do not exist yet. */
  private readonly spelledFolders: string[] = [];
  /** The root files and build scripts, which the user named, wherever their links lead. */
  private readonly named = new Set<string>();
  private readonly embedded = new Set<string>();
  private readonly stamps = new Map<string, string>();
  private changes = 0;

  constructor(options: InspectedOptions) {
    const { host, file, modules = {} } = options;
    this.host = host;
    this.libraryFolders = [...libraryDirectoriesOf(host), ...runtimeFoldersOf(host)].flatMap(
      (folder) => realPathOf(folder) ?? [],
    );
    const folder = projectFolderOf(options);
    if (folder !== null)
      for (const name of [SCRIPT_NAME, MANIFEST_NAME]) this.admit(resolvePath(folder, name));
    for (const path of [file, ...Object.values(modules)]) this.admit(path, true);
  }

  /** Serves a script or a module's root, and the Zig beside it. Only a module may be other than Zig. */
  admit(given: string, isModule = false): void {
    const path = resolvePath(this.host.currentDirectory, given);
    const isZig = ZIG_FILE.test(path);
    const folder = realPathOf(path) && realPathOf(directoryOf(path));
    if (folder === null || this.named.has(path) || !(isZig || isModule)) return;
    this.named.add(path);
    if (!isZig) return;
    this.projectFolders.push(folder);
    this.spelledFolders.push(directoryOf(path));
  }

  /** A change to the file counts as a new revision. */
  watch(path: string): void {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
  }

  /** Null for a file that is absent and for one that is withheld, alike. */
  read(given: string): Uint8Array | null {
    const path = resolvePath(this.host.currentDirectory, given);
    const real = realPathOf(path);
    if (real === null) {
      const isAwaited = ZIG_FILE.test(path) || this.embedded.has(path);
      if (isAwaited && holds(this.spelledFolders, path)) this.watch(path);
      return null;
    }
    if (holds(this.libraryFolders, real)) return this.host.readFile(real);
    const isOfKind = ZIG_FILE.test(real) || this.embedded.has(path);
    if (!this.named.has(path) && !(isOfKind && holds(this.projectFolders, real))) return null;

    this.watch(path);
    const bytes = this.host.readFile(real);
    if (bytes !== null && ZIG_FILE.test(path)) {
      for (const [, name] of new TextDecoder().decode(bytes).matchAll(EMBEDDING)) {
        this.embedded.add(resolvePath(directoryOf(path), name!));
      }
    }
    return bytes;
  }

  /** A number that grows whenever a project file that was asked for appears, changes or goes. */
  revision(): number {
    for (const [path, stamp] of this.stamps) {
      const now = stampOf(path);
      if (now !== stamp) this.changes++;
      this.stamps.set(path, now);
    }
    return this.changes;
  }
}
