/**
 * An interpreter often writes `@call(modifier, next, …)`, where the modifier is `.always_tail` on
 * the targets that have it. JavaScript's stack is small, so such a call is a tail call here too.
 */
import type { Block, Expression } from "../../check/model/nodes.js";
import { forEachAddress, rootOf, someNode, update } from "../../ir/walk.js";
import type { Node } from "../../syntax/tree.js";
import type { FunctionContext } from "../pass.js";

function hasChosenModifier({ span }: Expression): boolean {
  const written = span as Partial<Node>;
  return (
    written.kind === "builtin" &&
    written.name === "call" &&
    written.arguments![0]!.kind !== "enum_literal"
  );
}

/** Whether the function's frame matters after its last call. */
function keepsFrame(node: Expression): boolean {
  let isPointedInto = false;
  forEachAddress(node, (place) => (isPointedInto ||= rootOf(place).kind === "local"));
  return isPointedInto || node.kind === "defer";
}

export function markTailCalls(body: Block, { instance }: FunctionContext): void {
  const { node, returnType } = instance;
  // A public function must stay a method, which one with tail calls is not.
  if (node.kind !== "function" || node.isPublic || returnType.kind !== "void") return;
  const mark = (last: Expression | null | undefined): void => {
    if (last?.kind === "block") {
      const final = last.statements.at(-1);
      const isBare = final?.kind === "return" && final.value === null;
      mark(isBare ? last.statements.at(-2) : final);
    } else if (last?.kind === "return") mark(last.value);
    else if (last?.kind === "sequence") mark(last.result);
    else if (last?.kind === "if") [last.then, last.otherwise].forEach(mark);
    else if (last?.kind === "call" && last.type === returnType && hasChosenModifier(last)) {
      if (!someNode(body, keepsFrame)) update(last, { isTail: true });
    }
  };
  mark(body);
  // A block that ends in `return` ends the function, wherever it stands.
  someNode(body, (each) => {
    if (each.kind === "block" && each.statements.at(-1)?.kind === "return") mark(each);
    return false;
  });
}
