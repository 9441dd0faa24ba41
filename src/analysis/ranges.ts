/**
 * Bounds on the values of integer expressions, which let the emitter leave checks out.
 *
 *     while (i < 10) : (i += 1) sum += i * 4;     sum = u32(sum + i * 4), and a plain i++
 */
import type { Expression } from "../check/model/nodes.js";
import { range, type Range } from "../ir/intervals.js";
import { constantSlice, splitOffset, type Limit } from "./ranges/limits.js";
import { RangeWalker } from "./ranges/walker.js";
import type { Reachability } from "./reachability.js";
import type { Usage } from "./usage.js";

export type { Range };

export interface Ranges {
  /** Null when only the expression's type bounds it. */
  of(expression: Expression): Range | null;
  /** Whether `position` is certainly below `slice.len + excess`. */
  isWithin(position: Expression, slice: Expression, excess: bigint): boolean;
}

export function findRanges(reachable: Reachability, usage: Usage): Ranges {
  const found = new Map<Expression, Range>();
  const limits = new Map<Expression, readonly Limit[]>();
  for (const tree of reachable.trees()) new RangeWalker(usage, found, limits).walk(tree);
  return {
    of: (node) =>
      node.kind === "constant" && node.value.kind === "integer"
        ? range(node.value.value)
        : (found.get(node) ?? null),
    isWithin(position, slice, excess) {
      const { term, offset } = splitOffset(position);
      const isMet = (limit: Limit): boolean =>
        limit.slice === constantSlice(slice) && limit.excess + offset <= excess;
      // The check of an index is also what catches a difference below zero.
      return offset >= 0n && limits.get(term)?.some(isMet) === true;
    },
  };
}
