/** Describes compile errors for the page, each at the line where the user can mend it. */
import type { Diagnostic } from "../../../syntax/diagnostic.js";
import { decodeMessage, renderDiagnostic } from "../../../syntax/render.js";
import { decodeByteString, positionOf, type Span } from "../../../syntax/source.js";
import type { Mark, Problem } from "../messages.js";
import type { Files } from "./files.js";
import type { PathOf } from "./generics.js";

function markAt(span: Span, severity: Mark["severity"], message: string, pathOf: PathOf): Mark {
  const { line, column } = positionOf(span.file, span.main);
  const lineStart = span.main - column + 1;
  const columnOf = (offset: number): number =>
    decodeByteString(span.file.text.slice(lineStart, offset)).length;
  return {
    source: pathOf(span.file),
    line,
    from: columnOf(span.start < lineStart ? span.main : span.start),
    to: columnOf(span.end),
    severity,
    message: decodeMessage(message),
  };
}

function describeProblem(diagnostic: Diagnostic, files: Files, pathOf: PathOf): Problem {
  const { span, message, notes, references } = diagnostic;
  const isOwn = (each: Span | null): boolean =>
    each !== null && files.isEditable(pathOf(each.file));
  // Notes and references both lead outwards, so the first of the user's is the nearest.
  const lead = [diagnostic, ...notes, ...references].find((each) => isOwn(each.span))?.span ?? span;
  const summary = renderDiagnostic({ span: lead, message, notes: [], references: [] });
  const whole = renderDiagnostic(diagnostic);
  const others = [diagnostic, ...notes].filter(
    (each) => each.span?.file !== lead?.file || each.span?.main !== lead?.main,
  );
  return {
    summary: summary.trimEnd(),
    details: (lead === span ? whole.slice(summary.length) : whole).trimEnd(),
    marks: [
      ...(lead === null ? [] : [markAt(lead, "error", message, pathOf)]),
      ...others.flatMap((each) =>
        each.span === null ? [] : [markAt(each.span, "info", each.message, pathOf)],
      ),
    ],
  };
}

/** One mistake is often met by several instances of a generic, and is listed once. */
export function describeProblems(
  diagnostics: readonly Diagnostic[],
  files: Files,
  pathOf: PathOf,
): Problem[] {
  const problems = diagnostics.map((diagnostic) => describeProblem(diagnostic, files, pathOf));
  return [...new Map(problems.map((problem) => [problem.summary, problem])).values()];
}
