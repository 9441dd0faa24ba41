/** Works out a release's manifest from its overlays and its std. */
import * as fs from "node:fs";
import { join, sep } from "node:path";
import { fingerprint } from "../../src/std/fingerprint.js";
import {
  WHOLE_FILE,
  type FileManifest,
  type Manifest,
  type ManifestEntry,
} from "../../src/std/manifest.js";
import { arrangeLayers, hashOfReplaced, patchesIn } from "../../src/std/overlay.js";
import { DEFAULT_RELEASE, type Release } from "../../src/std/release.js";
import { parse } from "../../src/syntax/parse.js";
import type { SourceFile } from "../../src/syntax/source.js";

export function read(path: string): SourceFile | null {
  return fs.existsSync(path) ? { path, text: fs.readFileSync(path, "latin1"), comments: [] } : null;
}

/** Zig's run-time library lies beside std, and counts as a folder of it. */
export function readOriginal(libraryDirectory: string, file: string): SourceFile | null {
  return read(join(libraryDirectory, file.startsWith("compiler_rt/") ? "" : "std", file));
}

/** Without the folders of single releases, which lie among the shared overlays. */
export function zigFilesIn(folder: string): string[] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => path.split(sep).join("/"))
    .filter((path) => path.endsWith(".zig") && !/^0\.\d+\//.test(path));
}

function describeFile(
  release: Release,
  file: string,
  original: SourceFile | null,
  overlays: SourceFile[],
): FileManifest {
  const entry = (name: string, replaces: string | null): [string, ManifestEntry] => {
    // Only a person can tell that a declaration is for speed alone, so a new one is required.
    const known = release.manifest[file]?.[name] ?? DEFAULT_RELEASE.manifest[file]?.[name];
    const need = known?.need ?? "required";
    return [name, replaces === null || need === "omitted" ? { need } : { need, replaces }];
  };
  const { base, patches } = arrangeLayers(original, overlays);
  const tree = parse(base!, { lazyBodies: true });
  return Object.fromEntries([
    ...(base === original ? [] : [entry(WHOLE_FILE, original && fingerprint(original.text))]),
    ...[...patchesIn(base === original ? patches.map((each) => parse(each)) : [])].map(
      ([name, patch]) => entry(name, hashOfReplaced(tree, patch, release.renamedTypes[file])),
    ),
  ]);
}

export function currentManifest(
  release: Release,
  overlayDirectory: string,
  libraryDirectory: string,
): Manifest {
  const folders = release.overlayFolders.map((folder) => join(overlayDirectory, folder));
  const files = [...new Set(folders.flatMap(zigFilesIn))].sort();
  return Object.fromEntries(
    files.map((file) => {
      const original = readOriginal(libraryDirectory, file);
      const overlays = folders.flatMap((folder) => read(join(folder, file)) ?? []);
      return [file, describeFile(release, file, original, overlays)];
    }),
  );
}

/** A line for each entry that is new, gone or about something else than before. */
export function differences(before: Manifest, after: Manifest): string[] {
  const flatten = (manifest: Manifest): Map<string, ManifestEntry> =>
    new Map(
      Object.entries(manifest).flatMap(([file, entries]) =>
        Object.entries(entries).map(([name, entry]) => [`${file} ${name}`, entry]),
      ),
    );
  const [old, now] = [flatten(before), flatten(after)];
  return [
    ...[...old.keys()].filter((key) => !now.has(key)).map((key) => `${key}: gone`),
    ...[...now].flatMap(([key, { need, replaces }]) => {
      if (!old.has(key)) return `${key}: new, and listed as ${need}`;
      if (old.get(key)!.replaces === replaces) return [];
      return `${key}: ${replaces === undefined ? "std no longer has it" : "std's has changed"}`;
    }),
  ];
}
