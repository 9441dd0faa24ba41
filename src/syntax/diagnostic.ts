import type { Span } from "./source.js";

export interface Note {
  /** Null for a note that belongs to no line. */
  readonly span: Span | null;
  readonly message: string;
}

export interface Diagnostic {
  readonly span: Span | null;
  readonly message: string;
  readonly notes: Note[];
  /** The uses that led to the faulty code, innermost first: Zig's "referenced by" list. */
  readonly references: { readonly name: string; readonly span: Span }[];
}

/** A fault in the Zig source. Every phase reports by throwing or collecting one. */
export class CompileError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(span: Span | null, message: string, notes: Note[] = []) {
    super(message);
    this.diagnostic = { span, message, notes, references: [] };
  }
}
