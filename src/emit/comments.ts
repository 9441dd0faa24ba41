/** Finds the comments and blank lines that stand beside a piece of Zig. */
import { decodeByteString, type SourceFile, type Span } from "../syntax/source.js";
import type { Statement } from "../output/tree.js";

/** What may stand between the start of a line and the syntax node that a comment belongs to. */
const PREFIX = /^[ \t]*((pub|export|extern|inline|noinline|comptime|threadlocal) +|\.)*$/;

function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

function add(list: Statement[], style: "line" | "doc", line: string): void {
  const last = list.at(-1);
  if (last?.kind === "comment" && last.style === style)
    list[list.length - 1] = { ...last, lines: [...last.lines, line] };
  else list.push({ kind: "comment", style, lines: [line] });
}

/** The comments and blank lines just above, if the span begins its line. */
export function leadingComments(span: Span): Statement[] {
  const { text } = span.file;
  let start = lineStart(text, span.start);
  if (!PREFIX.test(text.slice(start, span.start))) return [];
  const lines: string[] = [];
  while (start > 0) {
    const previous = lineStart(text, start - 1);
    const line = text.slice(previous, start - 1).replace(/^[ \t]+|[ \t\r]+$/g, "");
    if ((line !== "" && !line.startsWith("//")) || line.startsWith("//!")) break;
    lines.unshift(line);
    start = previous;
  }
  const found: Statement[] = [];
  for (const line of lines) {
    if (line === "") {
      if (found.at(-1)?.kind !== "blank") found.push({ kind: "blank" });
    } else if (/^\/\/\/(?!\/)/.test(line)) add(found, "doc", decodeByteString(line.slice(3)));
    else if (!line.startsWith("// zig fmt:")) add(found, "line", decodeByteString(line.slice(2)));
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
  return found === null ? [] : [{ kind: "comment", style, lines: [decodeByteString(found[1]!)] }];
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
  const lines = [...top.matchAll(/^(?:\xef\xbb\xbf)?[ \t]*\/\/!([^\r\n]*)/gm)].map((found) =>
    decodeByteString(found[1]!),
  );
  return lines.length === 0 ? [] : [{ kind: "comment", style: "doc", lines }];
}
