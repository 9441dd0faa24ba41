/**
 * Bounds on the values of integer expressions, which let the emitter leave checks out.
 *
 *     while (i < 10) : (i += 1) sum += i * 4;     sum = u32(sum + i * 4), and a plain i++
 */
import type { Expression } from "../check/model/nodes.js";
import { NO_RANGES, type Range, type Ranges } from "../ir/intervals.js";
import type { Reachable } from "../ir/program.js";
import { Variables } from "../ir/variables.js";
import { constantSlice } from "../ir/walk.js";
import { splitOffset, type Limit } from "./ranges/limits.js";
import { RangeWalker } from "./ranges/walker.js";

export function findRanges(reachable: Reachable, variables: Variables): Ranges {
  const found = new Map<Expression, Range>();
  const limits = new Map<Expression, readonly Limit[]>();
  for (const tree of reachable.trees()) new RangeWalker(variables, found, limits).walk(tree);
  return {
    of: (node) => NO_RANGES.of(node) ?? found.get(node) ?? null,
    isWithin(position, slice, excess) {
      const { term, offset } = splitOffset(position);
      const isMet = (limit: Limit): boolean =>
        limit.slice === constantSlice(slice) && limit.excess + offset <= excess;
      // The check of an index is also what catches a difference below zero.
      return offset >= 0n && limits.get(term)?.some(isMet) === true;
    },
  };
}
