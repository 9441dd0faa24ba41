/** Short ways to raise Zig's diagnostics. Messages are byte strings until they are reported. */
import { CompileError, type Note } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import { typeName } from "../model/type-name.js";
import type { Type } from "../model/types.js";

export function fail(span: Span | null, message: string, notes: Note[] = []): never {
  throw new CompileError(span, message, notes);
}

export function note(span: Span | null, message: string): Note {
  return { span, message };
}

export function quoted(type: Type): string {
  return `'${typeName(type)}'`;
}

export function declaredHere(type: Type): Note[] {
  if (!("namespace" in type) || type.namespace === null) return [];
  return [note(type.namespace.span, `${type.kind} declared here`)];
}

export function failExpected(span: Span, what: string, found: Type): never {
  fail(span, `expected ${what}, found ${quoted(found)}`, declaredHere(found));
}

export function failUndefined(span: Span, lane: number | null = null): never {
  fail(span, "use of undefined value here causes illegal behavior", laneNote(span, lane));
}

export function laneNote(span: Span, lane: number | null): Note[] {
  return lane === null ? [] : [note(span, `when computing vector element at index '${lane}'`)];
}

/** Errors that belong to a finished piece of analysis; those who depend on it add no notes. */
export const settledErrors = new WeakSet<CompileError>();

/** Errors raised where no position is at hand. The nearest enclosing expression lends its own. */
export const unplacedErrors = new WeakSet<CompileError>();

const MOST_NOTES = 100;

/** A recursion adds one note, with a count. */
export function addNote(error: unknown, span: Span, message: string): void {
  if (error instanceof CompileError && !settledErrors.has(error)) {
    const { notes } = error.diagnostic;
    const last = notes.at(-1);
    if (last?.span !== span || !last.message.startsWith(message)) {
      if (notes.length < MOST_NOTES) notes.push(note(span, message));
      return;
    }
    const times = Number(/\((\d+) times\)$/.exec(last.message)?.[1] ?? 1) + 1;
    notes[notes.length - 1] = note(span, `${message} (${times} times)`);
  }
}

export function placeError(error: unknown, span: Span): void {
  if (error instanceof CompileError && unplacedErrors.delete(error)) {
    Object.assign(error.diagnostic, { span });
  }
}

/** The kind of a type as `std.builtin.Type` names it, which some messages print. */
export function typeTag(type: Type): string {
  if (type.kind === "integer") return "int";
  if (type.kind === "function") return "fn";
  return type.kind === "anyopaque" ? "opaque" : type.kind;
}
