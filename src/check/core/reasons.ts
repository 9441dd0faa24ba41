/** Explains an error that arises only because the code is evaluated at comptime. */
import { CompileError, type Note } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import { addNote, note, settledErrors } from "./errors.js";
import { type Reason, because } from "./frame.js";

/** Inside a comptime call, whose own reason is found further out. */
export const CALLED_AT_COMPTIME = because("");

const unexplained = new WeakSet<CompileError>();

function explain(error: CompileError, span: Span, reason: Reason): void {
  if (reason === CALLED_AT_COMPTIME) unexplained.add(error);
  else
    error.diagnostic.notes.push(
      note(reason.span ?? span, reason.message),
      ...(reason.elaborate?.() ?? []),
    );
}

export function failAtComptime(
  span: Span,
  message: string,
  reason: Reason,
  notes: Note[] = [],
): never {
  const error = new CompileError(span, message, notes);
  explain(error, span, reason);
  throw error;
}

/** Adds the notes of a comptime call that the error passes through. */
export function noteComptimeCall(error: unknown, span: Span, reason: Reason): void {
  if (error instanceof CompileError && !settledErrors.has(error) && unexplained.delete(error)) {
    addNote(error, span, "called at comptime from here");
    explain(error, span, reason);
  } else addNote(error, span, "called at comptime here");
}
