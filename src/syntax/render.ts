/** Diagnostics as text, in Zig's layout. */
import type { Diagnostic } from "./diagnostic.js";
import { decodeByteString, encodeByteString, positionOf, type Span } from "./source.js";
import { scanToken } from "./tokenizer.js";

const SHOWN_REFERENCES = 8;

export interface RenderOptions {
  readonly color?: boolean;
}

/** `file:line:column`. */
export function renderLocation(span: Span): string {
  const { line, column } = positionOf(span.file, span.main);
  return `${span.file.path}:${line}:${column}`;
}

/**
 * A message is built from source names, which are byte strings, and from paths, which are not.
 * Each run of bytes that is valid UTF-8 is therefore decoded, and anything else left alone.
 */
export function decodeMessage(message: string): string {
  return message.replace(/[\x80-\xff]+/g, (run) => {
    const decoded = decodeByteString(run);
    return encodeByteString(decoded) === run ? decoded : run;
  });
}

/** Generated source may be one enormous line, of which only the part near the fault is shown. */
const WIDEST_CONTEXT = 500;

/** The span's line, and under it a caret at `main` with tildes over the rest of the span. */
export function renderExcerpt(span: Span): [line: string, marker: string] {
  const { file, main } = span;
  const lineStart = main - Math.min(positionOf(file, main).column - 1, WIDEST_CONTEXT);
  const newline = file.text.indexOf("\n", main);
  const lineEnd = Math.min(newline === -1 ? Infinity : newline, main + WIDEST_CONTEXT);
  const line = file.text.slice(lineStart, lineEnd).replace(/\r$/, "");
  // A span that leaves the line is cut at its main token on that side.
  const start = span.start < lineStart ? main : span.start;
  const end = span.end > lineStart + line.length ? scanToken(file, main).end : span.end;
  const width = (from: number, to: number): number =>
    [...decodeByteString(file.text.slice(from, Math.max(from, to)))].length;
  const marker =
    " ".repeat(width(lineStart, start)) +
    "~".repeat(width(start, main)) +
    "^" +
    "~".repeat(Math.max(0, width(main, end) - 1));
  // Control characters from the source must not reach a terminal.
  return [decodeByteString(line).replace(/\p{Cc}/gu, " "), marker];
}

function paint(text: string, code: number, options: RenderOptions): string {
  return options.color === true ? `\x1b[${code}m${text}\x1b[0m` : text;
}

function renderEntry(
  kind: "error" | "note",
  span: Span | null,
  message: string,
  showsExcerpt: boolean,
  options: RenderOptions,
): string {
  const location = span === null ? "" : paint(`${renderLocation(span)}: `, 1, options);
  const label = paint(`${kind}: `, kind === "error" ? 31 : 36, options);
  const heading = `${location}${label}${paint(decodeMessage(message), 1, options)}\n`;
  if (span === null || !showsExcerpt) return heading;
  const [line, marker] = renderExcerpt(span);
  return `${heading}${line}\n${paint(marker, 32, options)}\n`;
}

/** The whole diagnostic, ending in a newline. */
export function renderDiagnostic(diagnostic: Diagnostic, options: RenderOptions = {}): string {
  const { span, references } = diagnostic;
  let text = renderEntry("error", span, diagnostic.message, true, options);
  for (const note of diagnostic.notes) {
    const isSamePlace = note.span?.file === span?.file && note.span?.main === span?.main;
    text += renderEntry("note", note.span, note.message, !isSamePlace, options);
  }
  if (references.length === 0) return text;
  text += "referenced by:\n";
  for (const reference of references.slice(0, SHOWN_REFERENCES)) {
    text += `    ${decodeMessage(reference.name)}: ${renderLocation(reference.span)}\n`;
  }
  const hidden = references.length - SHOWN_REFERENCES;
  return hidden > 0 ? `${text}    ${hidden} reference(s) hidden\n` : text;
}
