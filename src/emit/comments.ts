/** Finds the comments and blank lines that stand beside a piece of Zig. */
import { decodeByteString, type ByteString, type SourceFile, type Span } from "../syntax/source.js";
import type { Statement } from "../output/tree.js";

/** What may stand between the start of a line and the syntax node that a comment belongs to. */
const PREFIX = /^[ \t]*((pub|export|extern|inline|noinline|comptime|threadlocal) +|\.)*$/;

function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

function spanAt(file: SourceFile, offset: number): Span {
  return { file, start: offset, end: offset, main: offset };
}

function add(list: Statement[], style: "line" | "doc", text: ByteString, span: Span): void {
  const line = decodeByteString(text);
  const last = list.at(-1);
  if (last?.kind === "comment" && last.style === style)
    list[list.length - 1] = {
      ...last,
      lines: [...last.lines, line],
      lineSpans: [...last.lineSpans!, span],
    };
  else list.push({ kind: "comment", style, lines: [line], lineSpans: [span] });
}

/** The comments and blank lines just above, if the span begins its line. */
export function leadingComments(span: Span): Statement[] {
  const { text } = span.file;
  let start = lineStart(text, span.start);
  if (!PREFIX.test(text.slice(start, span.start))) return [];
  const lines: [string, Span][] = [];
  while (start > 0) {
    const previous = lineStart(text, start - 1);
    const line = text.slice(previous, start - 1).replace(/^[ \t]+|[ \t\r]+$/g, "");
    if ((line !== "" && !line.startsWith("//")) || line.startsWith("//!")) break;
    lines.unshift([line, spanAt(span.file, previous)]);
    start = previous;
  }
  const found: Statement[] = [];
  for (const [line, place] of lines) {
    if (line === "") {
      if (found.at(-1)?.kind !== "blank") found.push({ kind: "blank" });
    } else if (/^\/\/\/(?!\/)/.test(line)) add(found, "doc", line.slice(3), place);
    else if (!line.startsWith("// zig fmt:")) add(found, "line", line.slice(2), place);
  }
  return found;
}

/** The comment that ends the line on which the span ends. */
export function trailingComment(span: Span): Statement[] {
  const { text } = span.file;
  const end = text.indexOf("\n", span.end);
  const found = /^[;,]?[ \t]*\/\/([^\r]*)/.exec(text.slice(span.end, end === -1 ? undefined : end));
  // After a closing brace it is about what comes next.
  const style =
    text[span.end - 1] === "}" &&
    found?.[0].startsWith(";") === false &&
    text.slice(span.start, span.end).includes("\n")
      ? "line"
      : "trailing";
  if (found === null) return [];
  const lineSpans = [spanAt(span.file, span.end)];
  return [{ kind: "comment", style, lines: [decodeByteString(found[1]!)], lineSpans }];
}

/** The comments of a declaration, field or prong, all placed above it. */
export function commentsOf(span: Span | null): Statement[] {
  if (span === null) return [];
  const leading = leadingComments(span);
  const trailing = trailingComment(span).map((each): Statement =>
    each.kind === "comment" ? { ...each, style: "line" } : each,
  );
  return [...(leading[0]?.kind === "blank" ? leading.slice(1) : leading), ...trailing];
}

/** The `//!` lines at the top of a file. */
export function fileComment(file: SourceFile): Statement[] {
  const [top] = /^(\xef\xbb\xbf)?(\s*\/\/[^\n]*)*/.exec(file.text)!;
  const comments: Statement[] = [];
  for (const found of top.matchAll(/^(?:\xef\xbb\xbf)?[ \t]*\/\/!([^\r\n]*)/gm))
    add(comments, "doc", found[1]!, spanAt(file, found.index));
  return comments;
}
