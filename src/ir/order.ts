/** Whether operands may run in another order than the one written. */
import type { Expression } from "../check/model/nodes.js";
import { someNode } from "./walk.js";

export interface Order {
  /** Whether `node` does anything but compute a value. A failed safety check does not count. */
  hasEffects(node: Expression): boolean;
  /** Whether `first` gives the same value and effects if it is evaluated after `later`. */
  commutes(first: Expression, later: readonly Expression[]): boolean;
}

const ACTIONS = new Set([
  "return",
  "break",
  "continue",
  "try",
  "unreachable",
  "unsupported",
  "assign",
  "destructure",
  "call",
  "while",
]);
const ACTING_OPERATIONS = new Set([
  "memcpy",
  "memmove",
  "memset",
  "atomicRmw",
  "cmpxchg",
  "template",
]);

/** These read what their operands point at. */
const READING_OPERATIONS = new Set(["concatenate", "repeat", "wyhash"]);

export function hasEffects(node: Expression): boolean {
  return someNode(
    node,
    (each) =>
      ACTIONS.has(each.kind) ||
      each.type.kind === "noreturn" ||
      ((each.kind === "builtin" || each.kind === "intrinsic") && ACTING_OPERATIONS.has(each.name)),
  );
}

/** Whether the node itself reads something that an assignment could change. */
export function readsChangeable(node: Expression): boolean {
  if (node.kind === "local") return !node.local.isConst;
  if (node.kind === "global") return !node.global.node.isConst;
  if (node.kind === "builtin" || node.kind === "intrinsic")
    return READING_OPERATIONS.has(node.name);
  if (node.kind === "for") return true;
  return (
    node.kind === "dereference" || (node.kind === "element" && node.base.type.kind === "pointer")
  );
}

function isInert(node: Expression): boolean {
  return !hasEffects(node) && !someNode(node, readsChangeable);
}

/** What can be told with no analysis: code that reads nothing changeable may run at any time. */
export const WRITTEN_ORDER: Order = {
  hasEffects,
  commutes: (first, later) =>
    hasEffects(first) ? later.every(isInert) : isInert(first) || !later.some(hasEffects),
};
