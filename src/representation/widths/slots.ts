/** The graph of the widths pass: slots that hold a `usize`, and the rules that fill them. */
import type { Span } from "../../syntax/source.js";

export const NARROW_LIMIT = 2 ** 52;
export const HUGE = 2 ** 64;
/** The estimate for a length, a counter or an argument from JavaScript. */
export const COUNT = 2 ** 32;

/**
 * - `boundary`: a parameter or a result, which many unrelated values pass through
 * - `memory`: a field, an element or a global, which outlives a call
 */
export type SlotKind = "value" | "boundary" | "result" | "memory";

/** How a value is used, as bits. */
export const Use = { index: 1, compared: 2, other: 4, bitwise: 8 } as const;

export class Slot {
  /** An estimate of the greatest magnitude that it holds. */
  size = 0;
  /** Narrow by decree, whatever flows in. */
  isPinned = false;
  isBoundary: boolean;
  isResult: boolean;
  isMemory: boolean;
  uses = 0;

  /** The code that first made it too large to be narrow. */
  cause: Span | null = null;
  private parent: Slot | null = null;

  constructor(kind: SlotKind) {
    this.isBoundary = kind === "boundary" || kind === "result";
    this.isResult = kind === "result";
    this.isMemory = kind === "memory";
  }

  /** The one slot that stands for all that were joined with this. */
  get representative(): Slot {
    if (this.parent === null) return this;
    let top = this.parent;
    while (top.parent !== null) top = top.parent;
    return (this.parent = top);
  }

  raise(size: number): this {
    const shared = this.representative;
    shared.size = Math.max(shared.size, size);
    return this;
  }

  /** Names the code that is to blame, if the slot is too large and nothing else is. */
  blame(site: Span | null): void {
    const shared = this.representative;
    if (shared.size > NARROW_LIMIT) shared.cause ??= site;
  }

  pin(): this {
    this.representative.isPinned = true;
    return this.raise(COUNT).use(Use.index);
  }

  use(how: number): this {
    this.representative.uses |= how;
    return this;
  }

  /** Makes the two one, as places behind a common pointer must be. */
  join(other: Slot): void {
    const kept = this.representative;
    const merged = other.representative;
    if (kept === merged) return;
    merged.parent = kept;
    kept.size = Math.max(kept.size, merged.size);
    kept.uses |= merged.uses;
    kept.cause ??= merged.cause;
    kept.isPinned ||= merged.isPinned;
    kept.isBoundary ||= merged.isBoundary;
    kept.isResult ||= merged.isResult;
    kept.isMemory ||= merged.isMemory;
  }
}

/**
 * - `copy`, `sum`, `product`: a huge input makes a huge output
 * - `conversion`: from a type that holds huge values, though few programs give it one
 * - `reduction`: the output may be far smaller than the inputs
 */
export type RuleKind = "copy" | "sum" | "product" | "conversion" | "reduction";

export interface Rule {
  readonly kind: RuleKind;
  inputs: readonly Slot[];
  output: Slot;
  /** From the sizes of the inputs. It never falls when they rise. */
  estimate(...sizes: number[]): number;
  /** A bound that the ranges prove. */
  limit: number;
  /** It is in std's own bookkeeping, where what is ever an index is never huge. */
  readonly isBookkeeping: boolean;
  readonly site: Span | null;
}

export class Graph {
  readonly rules: Rule[] = [];
  /** These two are given to each new rule. */
  isBookkeeping = false;
  site: Span | null = null;

  flow(source: Slot, output: Slot): void {
    const { isBookkeeping, site } = this;
    this.rules.push({
      kind: "copy",
      inputs: [source],
      output,
      estimate: Math.max,
      limit: HUGE,
      isBookkeeping,
      site,
    });
  }

  derive(kind: RuleKind, inputs: readonly Slot[], limit: number, estimate: Rule["estimate"]): Slot {
    const output = new Slot("value");
    const { isBookkeeping, site } = this;
    this.rules.push({ kind, inputs, output, estimate, limit, isBookkeeping, site });
    return output;
  }
}
