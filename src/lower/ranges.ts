/**
 * Bounds on the values of integer expressions, which let the emitter leave checks out.
 *
 *     while (i < 10) : (i += 1) sum += i * 4;     sum = u32(sum + i * 4), and a plain i++
 */
import type { Expression } from "../check/model/nodes.js";
import { range, type Range } from "./intervals.js";
import { RangeWalker } from "./ranges/walker.js";
import type { Reachability } from "./reachability.js";
import type { Usage } from "./usage.js";

export type { Range };

export interface Ranges {
  /** Null when only the expression's type bounds it. */
  of(expression: Expression): Range | null;
}

export function findRanges(reachable: Reachability, usage: Usage): Ranges {
  const found = new Map<Expression, Range>();
  for (const tree of reachable.trees()) new RangeWalker(usage, found).walk(tree);
  return {
    of: (node) =>
      node.kind === "constant" && node.value.kind === "integer"
        ? range(node.value.value)
        : (found.get(node) ?? null),
  };
}
