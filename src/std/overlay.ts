/** Lays overlays on a file of std, as far as the file is still the one that they were written for. */
import type { ByteString, SourceFile, Span } from "../syntax/source.js";
import type * as syntax from "../syntax/tree.js";
import { fingerprint } from "./fingerprint.js";
import { WHOLE_FILE, type FileManifest } from "./manifest.js";
import { containersOf, findMembers, namedMembers } from "./outline.js";

export type Declaration = syntax.Variable | syntax.FunctionNode;

/** An overlay reaches what it replaces under this prefix. */
export const ORIGINAL_PREFIX = "original ";
/** A release's own overlay reaches what it replaces of a shared one under this prefix. */
const SHARED_PREFIX = "shared ";
const HOLDER_PREFIX = "members of ";
const WHOLE_FILE_MARK = "//! Replaces the whole file.";

/** The names that a release gives to a file's types, by those that the overlays use. */
export type Renamed = Readonly<Record<string, string>>;

export interface Patch {
  /** Null for the file's own struct. */
  readonly container: ByteString | null;
  readonly name: ByteString;
  readonly node: Declaration;
}

function replacesWholeFile({ text }: SourceFile): boolean {
  return text.startsWith(WHOLE_FILE_MARK);
}

/** By their names in the manifest, such as `swap` and `Aligned.append`. A later overlay's counts. */
export function patchesIn(overlays: readonly syntax.SyntaxTree[]): Map<string, Patch> {
  const patches = new Map<string, Patch>();
  const put = (patch: Patch): void => {
    const key = patch.container === null ? patch.name : `${patch.container}.${patch.name}`;
    const earlier = patches.get(key);
    if (earlier !== undefined) put({ ...earlier, name: SHARED_PREFIX + earlier.name });
    patches.set(key, patch);
  };
  const add = (holder: syntax.Container, container: ByteString | null): void => {
    for (const [name, node] of namedMembers(holder)) {
      if (node.kind === "container_field") continue;
      if (container === null && name.startsWith(HOLDER_PREFIX))
        for (const inner of containersOf(node)) add(inner, name.slice(HOLDER_PREFIX.length));
      else put({ container, name, node });
    }
  };
  for (const { root } of overlays) add(root, null);
  return patches;
}

/**
 * The hash of what the patch replaces, or null if it adds. The container's fields count too, since
 * a replacement depends on them as much as the original did.
 */
export function hashOfReplaced(
  base: syntax.SyntaxTree,
  { container, name }: Patch,
  renamed: Renamed = {},
): string | null {
  const found = findMembers(
    base.root,
    container === null ? [name] : [renamed[container] ?? container, name],
  );
  const spans = found.flatMap((each): Span[] => [
    each.member,
    ...each.container.members.filter(({ kind }) => kind === "container_field"),
  ]);
  return found.length === 0
    ? null
    : fingerprint(spans.map((span) => span.file.text.slice(span.start, span.end)).join(";"));
}

export class Overlay {
  /** Required patches of something other than what they were written for, by their names. */
  readonly unexpected = new Map<Declaration, string>();
  /** Null stands for a patch that is left out. */
  private readonly patches = new Map<ByteString | null, Map<ByteString, Declaration | null>>();

  constructor(
    base: syntax.SyntaxTree,
    overlays: readonly syntax.SyntaxTree[],
    manifest: FileManifest,
    renamed?: Renamed,
  ) {
    const all = [...patchesIn(overlays)].map(([key, patch]) => {
      // A test sees to it that all that patches std is listed.
      const entry = key !== WHOLE_FILE && Object.hasOwn(manifest, key) ? manifest[key]! : null;
      const isChecked = entry !== null && entry.need !== "omitted";
      const differs =
        isChecked && hashOfReplaced(base, patch, renamed) !== (entry.replaces ?? null);
      return { key, patch, entry, differs };
    });
    // The patches of one file count on each other, so those for speed stay or go together.
    const keepsSpeed = !all.some(({ entry, differs }) => differs && entry?.need === "speed");
    for (const { key, patch, entry, differs } of all) {
      const isSpeed = entry?.need === "speed";
      // What is only added does no harm, and another file's overlay may use it.
      const isLeftOut =
        entry?.need === "omitted" ||
        (isSpeed && !keepsSpeed && (differs || entry.replaces !== undefined));
      if (differs && !isSpeed) this.unexpected.set(patch.node, key);
      let members = this.patches.get(patch.container);
      if (members === undefined) this.patches.set(patch.container, (members = new Map()));
      members.set(patch.name, isLeftOut ? null : patch.node);
    }
  }

  /** The declarations of the file's own struct (a null name), or of a container of that name. */
  apply(
    container: ByteString | null,
    originals: ReadonlyMap<ByteString, Declaration>,
  ): ReadonlyMap<ByteString, Declaration> {
    const patches = this.patches.get(container);
    if (patches === undefined) return originals;
    const patched = new Map(originals);
    for (const [name, node] of patches) {
      const original = originals.get(name);
      if (original !== undefined) patched.set(ORIGINAL_PREFIX + name, original);
      if (node !== null) patched.set(name, node);
    }
    return patched;
  }
}

export interface Layers {
  /** The file that is compiled: std's own, or an overlay that stands alone. */
  readonly base: SourceFile | null;
  readonly patches: readonly SourceFile[];
}

export function arrangeLayers(
  original: SourceFile | null,
  overlays: readonly SourceFile[],
): Layers {
  const all = original === null ? overlays : [original, ...overlays];
  const first = Math.max(0, all.findLastIndex(replacesWholeFile));
  return { base: all[first] ?? null, patches: all.slice(first + 1) };
}
