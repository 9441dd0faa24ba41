/**
 * Whether a `u64` is likely to use all its bits, as a hash or a random number does. An engine divides
 * such a bigint ten times as slowly as a smaller one. A wrong guess costs only speed.
 */
import type { Expression, Local } from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import type { Reachability } from "./reachability.js";
import { directCallee, someNode } from "./walk.js";

const MIXING = new Set(["^", "*%", "+%"]);
const DEEPEST = 3;

/** `owner` is the function that holds the node. */
export function isScrambled(
  node: Expression,
  owner: FunctionInstance | null,
  reachable: Reachability,
  depth = DEEPEST,
): boolean {
  if (depth === 0) return false;
  const follow = (each: Expression, holder = owner): boolean =>
    isScrambled(each, holder, reachable, depth - 1);
  const inBody = (
    holder: FunctionInstance | null,
    test: (each: Expression) => boolean,
  ): boolean => {
    const body = holder && reachable.functions.get(holder);
    return body ? someNode(body, test) : false;
  };
  switch (node.kind) {
    case "binary":
      return MIXING.has(node.operator);
    case "intrinsic":
      return node.name === "wyhash";
    case "local":
      return inBody(owner, (each) => storesScrambled(each, node.local, follow));
    case "call": {
      const callee = directCallee(node);
      return inBody(
        callee,
        (each) =>
          (each.kind === "binary" && each.type === node.type && MIXING.has(each.operator)) ||
          (each.kind === "assign" && MIXING.has(each.operator ?? "")) ||
          (each.kind === "call" && each.type === node.type && follow(each, callee)),
      );
    }
    default:
      return false;
  }
}

function storesScrambled(
  node: Expression,
  local: Local,
  follow: (value: Expression) => boolean,
): boolean {
  if (node.kind === "declare") return node.local === local && follow(node.value);
  if (node.kind !== "assign" || node.target.kind !== "local" || node.target.local !== local)
    return false;
  return node.operator === null ? follow(node.value) : MIXING.has(node.operator);
}
