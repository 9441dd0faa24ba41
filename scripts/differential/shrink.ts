/** Makes a program smaller for as long as it keeps showing a fault. */
import { partsOf, textOf, type Part, type Piece } from "./parts.js";

/** Says of each program whether it shows the fault. Asking about many at once is cheaper. */
export type Judge = (programs: readonly string[]) => Promise<boolean[]>;

type Edit = readonly [Part, readonly Piece[]];

const EDITS_AT_ONCE = 12;

function applying(pieces: readonly Piece[], edits: ReadonlyMap<Part, readonly Piece[]>): Piece[] {
  return pieces.flatMap((piece) => {
    if (typeof piece === "string") return [piece];
    const replacement = edits.get(piece);
    if (replacement) return applying(replacement, edits);
    const inner = applying(piece.pieces, edits);
    const isSame =
      inner.length === piece.pieces.length && inner.every((each, at) => each === piece.pieces[at]);
    // An untouched part keeps its identity, by which failed edits are remembered.
    return [isSame ? piece : { ...piece, pieces: inner }];
  });
}

function ownText(part: Part): string {
  return part.pieces.filter((piece) => typeof piece === "string").join(" ");
}

/** Taking out a declaration takes out what uses it, and so on. */
function withDependants(all: readonly Part[], edit: Edit): Edit[] {
  const edits = new Map([edit]);
  for (const [part, replacement] of edits) {
    const declared = /^(?:const|var|fn|inline fn) (\w+)/.exec(ownText(part))?.[1];
    if (part.kind !== "statement" || declared === undefined || replacement.length > 1) continue;
    const use = new RegExp(`\\b${declared}\\b`);
    for (const user of all) {
      if (!edits.has(user) && use.test(ownText(user))) edits.set(user, [user.blank]);
    }
  }
  return [...edits];
}

/** The outermost parts inside a part that could take its place. */
function standIns(part: Part, kind = part.kind): Part[] {
  return part.pieces.flatMap((piece) =>
    typeof piece === "string" ? [] : piece.kind === kind ? [piece] : standIns(piece, kind),
  );
}

function editsOf(part: Part): Edit[] {
  const inner = standIns(part);
  const hoisted = part.kind === "statement" ? [inner] : inner.map((each) => [each]);
  const size = textOf(part.pieces).length;
  return [[part.blank], ...hoisted.filter((pieces) => pieces.length > 0)]
    .filter((pieces) => textOf(pieces).length < size)
    .map((pieces) => [part, pieces]);
}

export async function shrink(start: readonly Piece[], judge: Judge): Promise<string> {
  let current = start;
  // A second pass can take out what only the first pass's leftovers needed.
  for (let size = Infinity; textOf(current).length < size;) {
    size = textOf(current).length;
    const tried = new Set<Part>();
    for (;;) {
      const all = partsOf(current);
      const largestFirst = all
        .filter((part) => !tried.has(part))
        .map((part) => ({ part, length: textOf(part.pieces).length }))
        .sort((a, b) => b.length - a.length);
      if (largestFirst.length === 0) break;
      const parts = largestFirst.slice(0, EDITS_AT_ONCE).map(({ part }) => part);
      const candidates = parts.flatMap(editsOf).map((edit) => withDependants(all, edit));
      const after = (edits: readonly Edit[]): Piece[] => applying(current, new Map(edits));
      const verdicts = await judge(candidates.map((edits) => textOf(after(edits))));
      const good = candidates.filter((_, index) => verdicts[index]);
      // Edits that work alone mostly work together: take as many of the first as do.
      const combined = good.map((_, index) =>
        after(
          good
            .slice(0, index + 1)
            .reverse()
            .flat(),
        ),
      );
      const together = [true, ...(await judge(combined.slice(1).map(textOf)))];
      const next = combined[together.lastIndexOf(true)];
      const useful = new Set(good.map((edits) => edits[0]![0]));
      for (const part of parts) if (!useful.has(part)) tried.add(part);
      if (next === undefined) continue;
      current = next;
      const triedTexts = new Set([...tried].map(ownText));
      // The parts around an edit are new objects, and no likelier to go than they were.
      for (const part of partsOf(current)) {
        if (!all.includes(part) && triedTexts.has(ownText(part))) tried.add(part);
      }
    }
  }
  return textOf(current);
}
