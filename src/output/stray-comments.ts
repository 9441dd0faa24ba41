/**
 * Most comments are emitted with the statement that they stand above or after. The rest are put back
 * here: one after `{` or `else`, inside an expression, above a branch without braces, or last in a
 * block. A comment whose code left no TypeScript stays out.
 */
import type { Statement } from "./tree.js";
import { bodiesOf, forEachExpression, ownExpressions } from "./walk.js";
import { decodeByteString, positionOf, type Span } from "../syntax/source.js";

interface Line {
  readonly offset: number;
  /** Trimmed, and without the comment. */
  readonly code: string;
  readonly comment: string | null;
}

interface Place {
  readonly list: Statement[];
  readonly node: Statement;
}

const CODE = /^(?:[^"'/\\]|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/(?!\/)|\\\\.*)*/;

function linesOf({ file, start, end }: Span): Line[] {
  let offset = start;
  return file.text
    .slice(start, end)
    .split("\n")
    .map((text) => {
      const code = text.includes("//") ? CODE.exec(text)![0] : text;
      const comment = /^\/\/(?! zig fmt:)\/?([^\r]*)/.exec(text.slice(code.length))?.[1] ?? null;
      const line = { offset, code: code.trim(), comment };
      offset += text.length + 1;
      return line;
    });
}

/** `body` is the span of the function's body, from which `statements` were emitted. */
export function restoreStrayComments(statements: Statement[], body: Span): void {
  const lines = linesOf(body);
  if (lines.every(({ comment }) => comment === null)) return;
  const firstLine = positionOf(body.file, body.start).line;
  const indexOf = ({ file }: Span, offset: number): number =>
    file === body.file ? positionOf(file, offset).line - firstLine : -1;
  const written = new Set<number>();
  const starts = new Map<number, Place>();
  const ends = new Map<number, Place>();
  const noteComments = (list: readonly Statement[] = []): void => {
    for (const node of list)
      for (const span of node.kind === "comment" ? (node.lineSpans ?? []) : [])
        written.add(indexOf(span, span.start));
  };
  const survey = (list: Statement[]): void => {
    noteComments(list);
    for (const node of list) {
      const note = (span: Span | undefined): void => {
        const index = span === undefined ? -1 : indexOf(span, span.start);
        if (!starts.has(index)) starts.set(index, { list, node });
      };
      if (node.kind === "comment" || node.kind === "blank") continue;
      if (node.kind === "switch") for (const { comments } of node.cases) noteComments(comments);
      if (node.kind !== "block") note(node.span);
      for (const expression of ownExpressions(node)) {
        forEachExpression(expression, (each) => {
          note(each.span);
          if (each.kind === "object")
            for (const { comments } of each.properties) noteComments(comments);
        });
      }
      bodiesOf(node).forEach(survey);
      if (node.span !== undefined) ends.set(indexOf(node.span, node.span.end), { list, node });
    }
  };
  survey(statements);

  const nearestCode = (from: number, step: 1 | -1): number => {
    let index = from + step;
    while (lines[index]?.code === "") index += step;
    return index;
  };
  /** The statement of a line, which may have begun on an earlier one. */
  const statementAt = (index: number): Place | undefined => {
    const above = nearestCode(index, -1);
    const continues = !/[;{}]$|^$|=>.*,$|\},$/.test(lines[above]?.code ?? "");
    return starts.get(index) ?? (continues ? statementAt(above) : undefined);
  };
  lines.forEach(({ offset, code, comment }, index) => {
    if (comment === null || written.has(index)) return;
    const subject = code === "" || /(?:\{|\belse|=>)$/.test(code) ? nearestCode(index, 1) : index;
    const isLast = subject !== index && lines[subject]?.code.startsWith("}") === true;
    const place = isLast
      ? (ends.get(nearestCode(index, -1)) ?? starts.get(index))
      : (statementAt(subject) ?? starts.get(index));
    if (place === undefined) return;
    const { list, node } = place;
    let position = list.indexOf(node);
    if (isLast && code === "")
      do position++;
      while (list[position]?.kind === "comment");
    const span = { file: body.file, start: offset, end: offset, main: offset };
    const restored = {
      kind: "comment",
      style: "line",
      lines: [decodeByteString(comment)],
      lineSpans: [span],
    } as const;
    list.splice(position, 0, restored);
  });
}
