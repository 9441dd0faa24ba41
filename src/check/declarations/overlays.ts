/** Applies the release's manifest to the overlays of a file, and tells the user where std differs. */
import { fingerprint } from "../../std/fingerprint.js";
import { WHOLE_FILE } from "../../std/manifest.js";
import { Overlay } from "../../std/overlay.js";
import type { ByteString, SourceFile } from "../../syntax/source.js";
import type { SyntaxTree } from "../../syntax/tree.js";
import type { ZigFile } from "../model/program.js";
import type { Session } from "../session.js";

export function warnOfDifference(session: Session, file: string, name: string): void {
  const what = name === WHOLE_FILE ? `std's ${file}` : `'${name}' in std's ${file}`;
  session.options.onWarning?.({
    span: null,
    message: `${what} is not the one of Zig 0.${session.release.minor} that zig2ts knows; zig2ts must use its own in its place, which may behave differently`,
  });
}

/** `original` is the file on disk, and `base` is that or the overlay that takes its place. */
export function overlayFor(
  session: Session,
  file: string,
  original: SourceFile | null,
  base: SyntaxTree,
  patches: readonly SyntaxTree[],
): Overlay | null {
  const manifest = session.release.manifest[file] ?? {};
  const isReplaced = session.files.overlaySources.has(base.file);
  const entry = manifest[WHOLE_FILE];
  if (
    isReplaced &&
    original !== null &&
    entry !== undefined &&
    entry.replaces !== fingerprint(original.text)
  )
    warnOfDifference(session, file, WHOLE_FILE);
  // An overlay on an overlay does not depend on std's text.
  return patches.length === 0
    ? null
    : new Overlay(base, patches, isReplaced ? {} : manifest, session.release.renamedTypes[file]);
}

/** The name by which the overlays and the table of known declarations mean a type. */
export function steadyName(
  { release }: Session,
  file: ZigFile,
  name: ByteString | null,
): ByteString | null {
  const renamed = file.moduleName === "std" ? release.renamedTypes[file.relativePath] : undefined;
  return (renamed && Object.keys(renamed).find((earlier) => renamed[earlier] === name)) ?? name;
}
