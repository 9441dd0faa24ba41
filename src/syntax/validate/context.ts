/** What validation knows about the place that it has reached. */
import { CompileError, type Diagnostic, type Note } from "../diagnostic.js";
import type { ByteString, Span } from "../source.js";
import { scanToken } from "../tokenizer.js";
import type * as syntax from "../tree.js";

/** How an expression's value is taken. */
export interface Use {
  /** False where there is certainly no result type. */
  readonly isTyped: boolean;
  /** The address is taken, so a variable may be changed through it. */
  readonly isPlace?: boolean;
  /** The whole right side of `_ =`. */
  readonly isDiscard?: boolean;
  readonly isReturned?: boolean;
  readonly destructure?: syntax.Destructure | undefined;
}

export const TYPED: Use = { isTyped: true };
export const UNTYPED: Use = { isTyped: false };
export const PLACE: Use = { isTyped: true, isPlace: true };

/** The use that reaches the branches of a construct. */
export function forBranches(use: Use): Use {
  return use.isDiscard === true ? UNTYPED : { ...use, isReturned: false };
}

export interface Local {
  readonly kind: "local";
  readonly parent: Scope | null;
  readonly name: syntax.Name;
  readonly role:
    "function parameter" | "local constant" | "local variable" | "capture" | "switch tag capture";
  readonly isRuntimeVariable: boolean;
  usedAt: Span | null;
  discardedAt: Span | null;
  isMutated: boolean;
}

/** Something that `break` or `continue` may name. */
export interface Target {
  readonly kind: "target";
  readonly parent: Scope | null;
  readonly node: syntax.Block | syntax.While | syntax.For | syntax.Switch;
  readonly use: Use;
  /** In a loop's `else`, only a labelled `break` still means the loop. */
  isFinished: boolean;
  isNamed: boolean;
}

export type Scope =
  | Local
  | Target
  | { readonly kind: "block"; readonly parent: Scope | null }
  | { readonly kind: "defer"; readonly parent: Scope | null; readonly node: syntax.Defer }
  | {
      readonly kind: "namespace";
      readonly parent: Scope | null;
      readonly node: syntax.Container;
      readonly declarations: ReadonlyMap<ByteString, Span>;
    };

export interface Context {
  /** The minor number of the release whose rules hold. */
  readonly release: number;
  readonly diagnostics: Diagnostic[];
  readonly scope: Scope | null;
  readonly owner: syntax.FunctionNode | syntax.Test | null;
  readonly isComptime: boolean;
  readonly inTypeOf: boolean;
  readonly inCImport: boolean;
  readonly deferred: syntax.Defer | null;
  readonly nosuspend: syntax.Suspension | null;
  readonly suspend: syntax.Suspension | null;
}

export function rootContext(release: number): Context {
  return {
    release,
    diagnostics: [],
    scope: null,
    owner: null,
    isComptime: true,
    inTypeOf: false,
    inCImport: false,
    deferred: null,
    nosuspend: null,
    suspend: null,
  };
}

export function inBlock(context: Context): Context {
  return { ...context, scope: { kind: "block", parent: context.scope } };
}

export function atComptime(context: Context): Context {
  return context.isComptime ? context : { ...context, isComptime: true };
}

export function note(span: Span, message: string): Note {
  return { span, message };
}

/** Records a fault, and goes on. */
export function report(context: Context, span: Span, message: string, ...notes: Note[]): void {
  context.diagnostics.push({ span, message, notes, references: [] });
}

/** Gives up on the declaration that holds the fault. */
export function fail(span: Span, message: string, ...notes: Note[]): never {
  throw new CompileError(span, message, notes);
}

export function attempt(context: Context, visit: () => void): void {
  try {
    visit();
  } catch (thrown) {
    if (!(thrown instanceof CompileError)) throw thrown;
    context.diagnostics.push(thrown.diagnostic);
  }
}

/** The first token in a node that is spelled `text`, for keywords that the tree keeps as flags. */
export function tokenIn(node: Span, text: string, from = node.start): Span {
  const { file } = node;
  for (
    let token = scanToken(file, from);
    token.start < node.end;
    token = scanToken(file, token.end)
  ) {
    const { start, end } = token;
    if (file.text.slice(start, end) === text) return { file, start, end, main: start };
  }
  return node;
}

export function mainToken({ file, main }: Span): Span {
  return { file, start: main, end: scanToken(file, main).end, main };
}
