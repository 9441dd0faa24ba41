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

  constructor(name: ByteString, work: (() => void) | null = null) {
    this.name = name;
    this.work = work;
  }
}
