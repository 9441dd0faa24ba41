/**
 * Generated text marks the parts that a shrinker may replace. Any part can give way to its blank,
 * or to a part of its own kind inside it, and the program stays defined and terminating.
 */

export interface Part {
  /** "statement", or the type of an expression. */
  readonly kind: string;
  readonly blank: string;
  readonly pieces: readonly Piece[];
}
export type Piece = string | Part;

export function markExpression(kind: string, blank: string, code: string): string {
  return `⟦${kind}¦${blank}¦${code}⟧`;
}

export function markStatement(code: string): string {
  return markExpression("statement", "", code);
}

export function unmarked(text: string): string {
  return text.replace(/⟦[^¦]*¦[^¦]*¦|⟧/g, "");
}

export function parseParts(text: string): Piece[] {
  const open: Piece[][] = [[]];
  for (const [token, kind, blank] of text.matchAll(/⟦([^¦]*)¦([^¦]*)¦|⟧|[^⟦⟧]+/g)) {
    if (kind !== undefined) {
      const pieces: Piece[] = [];
      open.at(-1)!.push({ kind, blank: blank!, pieces });
      open.push(pieces);
    } else if (token === "⟧") open.pop();
    else open.at(-1)!.push(token);
  }
  return open[0]!;
}

export function textOf(pieces: readonly Piece[]): string {
  return pieces.map((piece) => (typeof piece === "string" ? piece : textOf(piece.pieces))).join("");
}

/** Outer parts come before those inside them. */
export function partsOf(pieces: readonly Piece[]): Part[] {
  return pieces.flatMap((piece) =>
    typeof piece === "string" ? [] : [piece, ...partsOf(piece.pieces)],
  );
}
