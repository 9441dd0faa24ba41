/** Checks what every pass must keep true of a tree. A failure is a fault in the compiler. */
import { directCallee, forEachChild } from "../check/model/children.js";
import type { Block, Expression, Label, Local } from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import type { Type } from "../check/model/types.js";
import { renderLocation } from "../syntax/render.js";
import { hasIdentity, representationKey } from "./forms.js";
import { forEachNode, localsDeclaredBy, rootOf } from "./walk.js";

/** Makes any later change to the nodes throw, which shows a pass that changes the checker's tree. */
export function freezeTree(tree: Expression): void {
  forEachNode(tree, (node) => {
    Object.freeze(node);
    for (const part of Object.values(node)) if (Array.isArray(part)) Object.freeze(part);
  });
}

function isAlike(value: Expression, type: Type): boolean {
  return (
    value.type.kind === "noreturn" || representationKey(value.type) === representationKey(type)
  );
}

/** What is wrong with the node itself, if anything. */
function faultIn(node: Expression): string | null {
  switch (node.kind) {
    case "copy":
      if (!hasIdentity(node.type)) return "a copy of a value that has no object";
      return node.operand.type === node.type ? null : "a copy that changes the type";
    case "declare":
      return isAlike(node.value, node.local.type) ? null : "a local given a value of another type";
    case "assign":
      if (rootOf(node.target).kind === "copy") return "a store to a copy";
      return node.operator !== null || isAlike(node.value, node.target.type)
        ? null
        : "a store of another type";

    case "call": {
      const parameters = directCallee(node)?.parameters ?? [];
      if (parameters.length > node.arguments.length) return "a call with too few arguments";
      return parameters.every(({ type }, index) => isAlike(node.arguments[index]!, type))
        ? null
        : "an argument of another type";
    }
    default:
      return null;
  }
}

export function verifyFunction(instance: FunctionInstance, body: Block, pass: string): void {
  const seen = new Set<Expression>();
  const declared = new Set<Local>(instance.parameters);
  const open: Label[] = [];
  const visit = (node: Expression): void => {
    const fail = (fault: string): never => {
      throw new Error(
        `after ${pass}, ${renderLocation(node.span)} in ${instance.name} has ${fault}`,
      );
    };
    if (seen.has(node)) fail(`one ${node.kind} node in two places`);
    if (Object.isFrozen(node)) fail(`one of the checker's own ${node.kind} nodes`);
    seen.add(node);
    const fault = faultIn(node);
    if (fault !== null) fail(fault);
    if (node.kind === "local" && !declared.has(node.local)) fail("a local that is not declared");
    const isJump = node.kind === "break" || node.kind === "continue";
    if (isJump && !open.includes(node.label)) fail("a jump to a label that does not enclose it");

    for (const local of localsDeclaredBy(node)) declared.add(local);
    const label = !isJump && "label" in node ? node.label : null;
    if (label !== null) open.push(label);
    forEachChild(node, visit);
    if (label !== null) open.pop();
  };
  visit(body);
}
