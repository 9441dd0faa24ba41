/** Positions in generated text: finding them, carrying them through formatting, writing them out. */
import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { decodeByteString, positionOf, type SourceFile, type Span } from "../syntax/source.js";

/** Both counted from 0. */
export interface Point {
  readonly line: number;
  readonly column: number;
}

export interface Mapping extends Point {
  readonly span: Span;
}

export interface MappedText {
  readonly text: string;
  /** In the order of the text. */
  readonly mappings: readonly Mapping[];
}

function compare(a: Point, b: Point): number {
  return a.line - b.line || a.column - b.column;
}

/** The last mapping at or before a point. */
export function mappingAt(mappings: readonly Mapping[], point: Point): Mapping | undefined {
  let low = 0;
  let high = mappings.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(mappings[middle]!, point) <= 0) low = middle + 1;
    else high = middle;
  }
  return mappings[low - 1];
}

/** A name, or a whole number however it is spelled. */
const WORD = /\.?\d(?:[eE][+-]|[\w.])*|[\w$]+/g;

function wordsOf(text: string): Point[] {
  return text
    .split("\n")
    .flatMap((content, line) =>
      Array.from(content.matchAll(WORD), (match) => ({ line, column: match.index })),
    );
}

/**
 * Moves mappings onto a formatted copy of their text. A formatter changes spaces and punctuation
 * but keeps the words in order, so the nth word of one text is the nth word of the other.
 */
export function followFormatting(before: MappedText, formatted: string): MappedText {
  const targets = wordsOf(formatted);
  const mappings: Mapping[] = [];
  for (const [index, word] of wordsOf(before.text).entries()) {
    const target = targets[index];
    const source = mappingAt(before.mappings, word);
    if (target === undefined || source?.line !== word.line) continue;
    const last = mappings.at(-1);
    if (last?.span !== source.span || last.line !== target.line) {
      mappings.push({ ...target, span: source.span });
    }
  }
  return { text: formatted, mappings };
}

/** Source maps count columns in UTF-16 units, where Zig counts bytes. */
function originalPoint({ file, main }: Span): Point {
  const { line, column } = positionOf(file, main);
  return {
    line: line - 1,
    column: decodeByteString(file.text.slice(main - column + 1, main)).length,
  };
}

export interface MapSource {
  readonly url: string;
  readonly includesText: boolean;
}

export function renderSourceMap(
  fileName: string,
  mappings: readonly Mapping[],
  describe: (file: SourceFile) => MapSource,
): string {
  const files = [...new Set(mappings.map((mapping) => mapping.span.file))];
  const lines: SourceMapSegment[][] = [];
  for (const { line, column, span } of mappings) {
    while (lines.length <= line) lines.push([]);
    const original = originalPoint(span);
    lines[line]!.push([column, files.indexOf(span.file), original.line, original.column]);
  }
  const map = {
    version: 3,
    x_generator: "zig2ts",
    file: fileName,
    sources: files.map((file) => describe(file).url),
    sourcesContent: files.map((file) =>
      describe(file).includesText ? decodeByteString(file.text) : null,
    ),
    names: [],
    mappings: encode(lines),
  };
  return `${JSON.stringify(map)}\n`;
}
