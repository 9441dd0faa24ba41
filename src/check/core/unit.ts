import type { CompileError } from "../../syntax/diagnostic.js";
import type { ByteString, Span } from "../../syntax/source.js";

export const DEFAULT_BRANCH_QUOTA = 1000;

/** A piece of analysis with its own branch quota and its own failure: a body, a value, a block. */
export class Unit {
  readonly name: ByteString;
  /** What the work queue runs; null for a unit that only ever runs on demand. */
  readonly work: (() => void) | null;
  readonly users = new Set<Unit>();
  firstUse: { readonly unit: Unit; readonly span: Span } | null = null;
  isQueued = false;
  failure: CompileError | null = null;
  branchQuota = DEFAULT_BRANCH_QUOTA;
  /** The most that the call under way has asked for, which a remembered call asks for again. */
  requestedQuota = 0;
  branchCount = 0;

  /** How many generic instances lie on the way from a root to this unit. */
  depth = 0;
  unrolledIterations = 0;
  /** Where a fault is reported that no expression claims. */
  readonly span: Span | null;

  constructor(name: ByteString, work: (() => void) | null = null, span: Span | null = null) {
    this.span = span;
    this.name = name;
    this.work = work;
  }
}

/** The unit itself, and every unit that reaches it. */
export function usersOf(unit: Unit): Set<Unit> {
  const reached = new Set([unit]);
  for (const each of reached) for (const user of each.users) reached.add(user);
  return reached;
}
