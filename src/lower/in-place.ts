/**
 * Zig builds `.{ … }` where it is stored, one field after another. That shows when a field's value
 * reads the target, and it saves an object when the target is behind a pointer.
 *
 *     p = .{ .x = p.y, .y = p.x };   →   p.x = p.y; p.y = p.x;
 */
import { types } from "../check/model/intern.js";
import type { Aggregate, Assign, Expression, Local } from "../check/model/nodes.js";
import { addressOf, dereference, readLocal, usizeConstant } from "./make.js";
import { isObject } from "./representation.js";
import { rootOf, someNode } from "./walk.js";

function mayReadMemory(node: Expression): boolean {
  return someNode(
    node,
    (each) =>
      ["call", "dereference", "try", "return", "break", "continue"].includes(each.kind) ||
      (each.kind === "global" && !each.global.node.isConst) ||
      (each.kind === "element" && each.base.type.kind === "pointer"),
  );
}

function isWorthSplitting(
  target: Expression,
  literal: Aggregate,
  escapes: (local: Local) => boolean,
): boolean {
  const root = rootOf(target);
  const values = literal.entries.map((entry) => entry.value);
  if (target.kind === "dereference" && target.type.kind === "struct") return values.length > 0;
  const later = values[0]?.kind === "aggregate" ? values : values.slice(1);
  if (root.kind !== "local") return later.some(mayReadMemory);
  const mentionsRoot = (node: Expression): boolean =>
    someNode(node, (each) => each.kind === "local" && each.local === root.local);
  return later.some(
    (value) => mentionsRoot(value) || (mayReadMemory(value) && escapes(root.local)),
  );
}

/** A second node for the same place, or null if evaluating it twice could differ. */
function duplicate(node: Expression): Expression | null {
  const fixed = (operand: Expression): Expression | null =>
    operand.kind === "constant" || (operand.kind === "local" && operand.local.isConst)
      ? { ...operand }
      : null;
  switch (node.kind) {
    case "local":
    case "global":
      return { ...node };
    case "dereference": {
      const pointer = fixed(node.pointer);
      return pointer && { ...node, pointer };
    }
    case "field": {
      const base = duplicate(node.base);
      return base && { ...node, base };
    }
    case "element": {
      const base = node.base.type.kind === "pointer" ? fixed(node.base) : duplicate(node.base);
      const index = fixed(node.index);
      return base && index && { ...node, base, index };
    }
    default:
      return null;
  }
}

export function splitAssignment(
  node: Assign,
  escapes: (local: Local) => boolean,
): Expression | null {
  const { value, span } = node;
  if (node.operator !== null || value.kind !== "aggregate" || !value.inPlace) return null;
  if (!isObject(value.type) || value.type.kind === "union" || value.type.kind === "vector")
    return null;
  if (value.type.kind === "array" && value.type.sentinel !== null) return null;
  if (!isWorthSplitting(node.target, value, escapes)) return null;
  const effects: Expression[] = [];
  let target = node.target;
  if (duplicate(target) === null) {
    const pointer = target.kind === "dereference" ? target.pointer : addressOf(target, false);
    const local: Local = { name: null, type: pointer.type, isConst: true, span };
    effects.push({ kind: "declare", type: types.void, span, local, value: pointer });
    target = dereference(readLocal(local, span), target.type);
  }
  for (const { index, value: part } of value.entries) {
    const base = duplicate(target)!;
    const { type } = part;
    const place: Expression =
      value.type.kind === "struct"
        ? { kind: "field", type, span, base, index }
        : { kind: "element", type, span, base, index: usizeConstant(index, span) };
    effects.push({
      kind: "assign",
      type: types.void,
      span,
      operator: null,
      target: place,
      value: part,
    });
  }
  return { kind: "block", type: types.void, span, label: null, statements: effects };
}
