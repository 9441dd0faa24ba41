/** The nodes directly under a node of the typed tree, in order of evaluation. */
import { faultAt } from "../../syntax/limits.js";
import type { Call, Expression } from "./nodes.js";
import type { FunctionInstance } from "./program.js";

type Mapper = (child: Expression) => Expression;
type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** The function that a call names, or null when it goes through a pointer. */
export function directCallee(call: Call): FunctionInstance | null {
  return "kind" in call.callee ? null : call.callee;
}

function update<Owner, Key extends keyof Owner>(owner: Owner, key: Key, map: Mapper): void {
  const child = owner[key] as Expression | null;
  if (child === null) return;
  const mapped = map(child);
  if (mapped !== child) (owner as Writable<Owner>)[key] = mapped as Owner[Key];
}

function updateAll(children: readonly Expression[], map: Mapper): void {
  for (let index = 0; index < children.length; index++) update(children, index, map);
}

/** Replaces each child, in place. A prong's items are not children. */
export function mapChildren(node: Expression, map: Mapper): void {
  try {
    replaceChildren(node, map);
  } catch (thrown) {
    throw faultAt(thrown, node.span);
  }
}

function replaceChildren(node: Expression, map: Mapper): void {
  switch (node.kind) {
    case "constant":
    case "local":
    case "global":
    case "unsupported":
    case "set_safety":
    case "unreachable":
      return;
    case "dereference":
      return update(node, "pointer", map);
    case "field":
    case "unwrap":
      return update(node, "base", map);
    case "element":
      update(node, "base", map);
      return update(node, "index", map);
    case "address":
      return update(node, "place", map);
    case "slice":
      update(node, "base", map);
      update(node, "from", map);
      return update(node, "to", map);
    case "unary":
    case "coerce":
    case "copy":
    case "try":
      return update(node, "operand", map);
    case "binary":
    case "comparison":
    case "logical":
      update(node, "left", map);
      return update(node, "right", map);
    case "builtin":
    case "intrinsic":
      return updateAll(node.operands, map);
    case "aggregate":
      for (const entry of node.entries) update(entry, "value", map);
      return;
    case "call":
      if (directCallee(node) === null) update(node, "callee", map);
      return updateAll(node.arguments, map);
    case "declare":
    case "break":
    case "continue":
    case "return":
      return update(node, "value", map);
    case "assign":
      update(node, "target", map);
      return update(node, "value", map);
    case "destructure":
      for (const target of node.targets) if (target.kind === "assign") update(target, "place", map);
      return update(node, "value", map);
    case "defer":
      return update(node, "body", map);
    case "block":
      return updateAll(node.statements, map);
    case "sequence":
      updateAll(node.effects, map);
      return update(node, "result", map);
    case "if":
      update(node.condition, "operand", map);
      update(node, "then", map);
      return update(node, "otherwise", map);
    case "while":
      update(node.condition, "operand", map);
      update(node, "body", map);
      update(node, "step", map);
      return update(node, "otherwise", map);
    case "for":
      for (const input of node.inputs) {
        if (input.kind === "elements") update(input, "operand", map);
        else {
          update(input, "from", map);
          update(input, "to", map);
        }
      }
      update(node, "body", map);
      return update(node, "otherwise", map);
    case "switch":
      update(node, "operand", map);
      for (const prong of node.prongs) update(prong, "body", map);
      return;
    case "catch":
      update(node, "operand", map);
      return update(node, "handler", map);
    case "orelse":
      update(node, "operand", map);
      return update(node, "fallback", map);
  }
}

export function forEachChild(node: Expression, visit: (child: Expression) => void): void {
  mapChildren(node, (child) => {
    visit(child);
    return child;
  });
}
