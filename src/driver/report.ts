/** A compilation's diagnostics, as text and as plain data. */
import type { Note } from "../syntax/diagnostic.js";
import {
  decodeMessage,
  renderDiagnostic,
  renderLocation,
  type RenderOptions,
} from "../syntax/render.js";
import { decodeByteString, positionOf } from "../syntax/source.js";
import type { CheckResult, Message } from "./api.js";
import type { Compilation } from "./compile.js";

function toMessage({ span, message }: Note): Message {
  const location = span && { file: span.file.path, ...positionOf(span.file, span.main) };
  return { message: decodeMessage(message), location };
}

function warningsOf({ omissions = [], warnings = [] }: Compilation): Note[] {
  const leftOut = omissions.map(({ name, diagnostics: [first] }) => ({
    span: first!.span,
    message: `'${decodeByteString(name)}' is left out, since it does not compile: ${first!.message}`,
  }));
  return [...warnings, ...leftOut];
}

export function toResult(compilation: Compilation): CheckResult {
  const { diagnostics, compileLog, versionNote } = compilation;
  const warnings = warningsOf(compilation).map(toMessage);
  const errors = diagnostics.map((diagnostic) => ({
    ...toMessage(diagnostic),
    notes: diagnostic.notes.map(toMessage),
    text: renderDiagnostic(diagnostic),
  }));
  const note = versionNote === undefined ? {} : { versionNote };
  const warned = warnings.length === 0 ? {} : { warnings };
  return { errors, compileLog: compileLog.map(decodeMessage), ...note, ...warned };
}

export function renderReport(compilation: Compilation, options: RenderOptions = {}): string {
  const { diagnostics, compileLog, versionNote } = compilation;
  const note = versionNote === undefined ? "" : `note: ${versionNote}\n`;
  const warnings = warningsOf(compilation).map(
    ({ span, message }) => `${span ? `${renderLocation(span)}: ` : ""}warning: ${message}\n`,
  );
  const errors =
    note +
    warnings.join("") +
    diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, options)).join("");
  if (compileLog.length === 0) return errors;
  return `${errors}\nCompile Log Output:\n${compileLog.map(decodeMessage).join("\n")}\n`;
}
