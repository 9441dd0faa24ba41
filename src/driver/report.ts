/** A compilation's diagnostics, as text and as plain data. */
import type { Note } from "../syntax/diagnostic.js";
import {
  decodeMessage,
  renderDiagnostic,
  renderLocation,
  type RenderOptions,
} from "../syntax/render.js";
import { positionOf } from "../syntax/source.js";
import type { CheckResult, Message } from "./api.js";
import type { Compilation } from "./compile.js";

function toMessage({ span, message }: Note): Message {
  const location = span && { file: span.file.path, ...positionOf(span.file, span.main) };
  return { message: decodeMessage(message), location };
}

function leftOutOf({ generated }: Compilation): Note[] {
  return (generated?.leftOut ?? []).map(({ names: [first, ...others], span, reason, cure }) => {
    const likewise = others.length === 0 ? "" : `. Likewise: ${others.join(", ")}`;
    return { span, message: `'${first}' is left out, since ${reason}. ${cure}${likewise}` };
  });
}

function renderNote({ span, message }: Note, label: string): string {
  return `${span ? `${renderLocation(span)}: ` : ""}${label}${message}\n`;
}

/** The one summary of the public declarations that a library does not export. */
function renderSummary(compilation: Compilation): string {
  const notes = leftOutOf(compilation);
  if (notes.length === 0) return "";
  const count = compilation.generated!.leftOut.flatMap(({ names }) => names).length;
  const subject = count === 1 ? "1 public declaration is" : `${count} public declarations are`;
  return `warning: ${subject} not exported:\n${notes.map((note) => `  ${renderNote(note, "")}`).join("")}`;
}

export function toResult(compilation: Compilation): CheckResult {
  const { diagnostics, compileLog, versionNote } = compilation;
  const warnings = [...(compilation.warnings ?? []), ...leftOutOf(compilation)].map(toMessage);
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
  const warnings = (compilation.warnings ?? []).map((each) => renderNote(each, "warning: "));
  const errors =
    note +
    warnings.join("") +
    renderSummary(compilation) +
    diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, options)).join("");
  if (compileLog.length === 0) return errors;
  return `${errors}\nCompile Log Output:\n${compileLog.map(decodeMessage).join("\n")}\n`;
}
