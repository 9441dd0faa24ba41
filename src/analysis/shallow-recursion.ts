/** Recursion that cannot go deep, whatever the program's input: it halves something, or counts a byte down. */
import type { Block, Call, Expression, Local } from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import { directCallee, forEachNode } from "../ir/walk.js";

function isAtLeast(node: Expression, least: bigint): boolean {
  return node.kind === "constant" && node.value.kind === "integer" && node.value.value >= least;
}

/** What is halved, if the node halves something or divides it by more. */
function halved(node: Expression | null): Expression | null {
  if (node?.kind !== "binary") return null;
  const isHalving =
    (node.operator === "/" && isAtLeast(node.right, 2n)) ||
    (node.operator === ">>" && isAtLeast(node.right, 1n));
  return isHalving ? node.left : null;
}

/** For a function that calls itself, and is called again in no other way. */
export function isShallow(instance: FunctionInstance, body: Block): boolean {
  const calls: Call[] = [];
  const constants = new Map<Local, Expression>();
  forEachNode(body, (node) => {
    if (node.kind === "call" && directCallee(node) === instance) calls.push(node);
    if (node.kind === "declare" && node.local.isConst) constants.set(node.local, node.value);
  });
  const resolve = (node: Expression): Expression =>
    node.kind === "coerce"
      ? resolve(node.operand)
      : node.kind === "local" && constants.has(node.local)
        ? resolve(constants.get(node.local)!)
        : node;

  const shrinks = (given: Expression, parameter: Local): boolean => {
    const isParameter = (node: Expression | null): boolean => {
      const found = node && resolve(node);
      return found?.kind === "local" && found.local === parameter;
    };
    const isMiddle = (node: Expression | null): boolean => {
      const length = halved(node && resolve(node));
      return length?.kind === "field" && isParameter(length.base);
    };
    if (given.kind === "slice" && isParameter(given.base)) {
      const from = resolve(given.from);
      return isMiddle(given.to) || (isMiddle(from) && isExactHalf(from));
    }
    if (given.kind !== "binary" || !isParameter(given.left)) return false;
    const isByte = given.type.kind === "integer" && given.type.bits <= 8;
    return (
      halved(given) !== null || (isByte && given.operator === "-" && isAtLeast(given.right, 1n))
    );
  };
  return instance.parameters.some((parameter, at) =>
    calls.every((call) => shrinks(resolve(call.arguments[at]!), parameter)),
  );
}

/** What follows a smaller share is nearly the whole. */
function isExactHalf(node: Expression): boolean {
  return node.kind === "binary" && !isAtLeast(node.right, node.operator === "/" ? 3n : 2n);
}
