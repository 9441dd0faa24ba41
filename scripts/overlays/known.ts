import { join } from "node:path";
import {
  KNOWN,
  KNOWN_DECLARATIONS,
  splitKnown,
  type KnownDeclaration,
} from "../../src/std/known.js";
import { findMembers } from "../../src/std/outline.js";
import { arrangeLayers } from "../../src/std/overlay.js";
import type { Release } from "../../src/std/release.js";
import { parse } from "../../src/syntax/parse.js";
import type * as syntax from "../../src/syntax/tree.js";
import { read, readOriginal } from "./refresh.js";

/** The known files and declarations that neither the release's std nor its overlays have. */
export function unresolved(
  release: Release,
  sourceDirectory: string,
  libraryDirectory: string,
): string[] {
  const parsed = new Map<string, syntax.Container[]>();
  const rootsOf = (file: string): syntax.Container[] => {
    const overlays = file.startsWith("older/")
      ? [join("compatibility/std", file.slice("older/".length))]
      : release.overlayFolders.map((folder) => join("overlays", folder, file));
    const sources = overlays.flatMap((path) => read(join(sourceDirectory, path)) ?? []);
    const { base, patches } = arrangeLayers(readOriginal(libraryDirectory, file), sources);
    return base === null
      ? []
      : [base, ...patches].map((source) => parse(source, { lazyBodies: true }).root);
  };
  const wanted = [
    ...KNOWN_DECLARATIONS,
    ...Object.entries(KNOWN).flatMap(([file, paths]) => (paths.length === 0 ? `${file} ` : [])),
  ];
  return wanted.filter((declaration) => {
    if (release.lacks.includes(declaration as KnownDeclaration)) return false;
    const [file, path] = splitKnown(release.locate(declaration as KnownDeclaration));
    if (!parsed.has(file)) parsed.set(file, rootsOf(file));
    return !parsed.get(file)!.some((root) => path[0] === "" || findMembers(root, path).length > 0);
  });
}
