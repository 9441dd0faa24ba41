import type { CompileOptions, CompilerHost, Mode } from "../driver/api.js";
import { resolvePath } from "../driver/paths.js";

/** What the page shows. Paths are absolute, with forward slashes. */
export interface Project {
  /** The root files to choose from: the one that was named, or the playground's examples. */
  readonly roots: readonly string[];
  readonly directories: Omit<CompilerHost, "readFile">;
  readonly settings: Omit<CompileOptions, "host" | "file"> & { readonly mode: Mode };
}

export interface Setup {
  readonly project: Project;
  /** In the playground, which has no server to ask: the worker's code, and a zip of every file. */
  readonly bundled?: { readonly worker: string; readonly archiveBase64: string };
}

/** Where the page finds the runtime for a download: its sources, and its bundles. */
export function runtimeFoldersOf({ packageDirectory }: Project["directories"]): string[] {
  return ["prelude", "dist/prelude"].map((folder) => resolvePath(packageDirectory, folder));
}

/** `setup.js`. It is a script because a page opened from a disk may load nothing else. */
export function renderSetup(setup: Setup): string {
  return `globalThis.zig2tsSetup = ${JSON.stringify(setup)};\n`;
}
