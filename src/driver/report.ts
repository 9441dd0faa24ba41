/** A compilation's diagnostics, as text and as plain data. */
import type { Note } from "../syntax/diagnostic.js";
import { decodeMessage, renderDiagnostic, type RenderOptions } from "../syntax/render.js";
import { positionOf } from "../syntax/source.js";
import type { CheckResult, Message } from "./api.js";
import type { Compilation } from "./compile.js";

function toMessage({ span, message }: Note): Message {
  const location = span && { file: span.file.path, ...positionOf(span.file, span.main) };
  return { message: decodeMessage(message), location };
}

export function toResult({ diagnostics, compileLog, versionNote }: Compilation): CheckResult {
  const errors = diagnostics.map((diagnostic) => ({
    ...toMessage(diagnostic),
    notes: diagnostic.notes.map(toMessage),
    text: renderDiagnostic(diagnostic),
  }));
  const note = versionNote === undefined ? {} : { versionNote };
  return { errors, compileLog: compileLog.map(decodeMessage), ...note };
}

export function renderReport(compilation: Compilation, options: RenderOptions = {}): string {
  const { diagnostics, compileLog, versionNote } = compilation;
  const note = versionNote === undefined ? "" : `note: ${versionNote}\n`;
  const errors =
    note + diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, options)).join("");
  if (compileLog.length === 0) return errors;
  return `${errors}\nCompile Log Output:\n${compileLog.map(decodeMessage).join("\n")}\n`;
}
