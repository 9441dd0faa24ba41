/** What the builtins' handlers have in common. */
import type * as syntax from "../../syntax/tree.js";
import { fail, note } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { builtinNode, constant } from "../core/nodes.js";
import { undefinedValue } from "../core/values.js";
import { isPartialType } from "../expressions/literals.js";
import { mapLanes } from "../expressions/lanes.js";
import type { BuiltinName, Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { innermostPayload, scalarOf } from "../types/properties.js";

export type Handler = (frame: Frame, node: syntax.BuiltinCall, expected: Type | null) => Expression;
export type Handlers = Readonly<Record<string, Handler>>;

export const OPERAND_REASON = because("operand must be comptime-known");

export function argumentOf(node: syntax.BuiltinCall, index: number): syntax.Node {
  return node.arguments[index]!;
}

export function requireResultType(node: syntax.BuiltinCall, expected: Type | null): Type {
  if (expected !== null && !isPartialType(expected)) return expected;
  return fail(node, `@${node.name} must have a known result type`, [
    note(node, "use @as to provide explicit result type"),
  ]);
}

/** The type that a cast makes; any optional or error union around it is left to coercion. */
export function castType(node: syntax.BuiltinCall, expected: Type | null): Type {
  return innermostPayload(requireResultType(node, expected));
}

/** Folds a constant operand lane by lane, where undefined gives undefined; else makes the node. */
export function unaryBuiltin(
  name: BuiltinName,
  type: Type,
  node: syntax.BuiltinCall,
  operand: Expression,
  fold: (scalar: Value, type: Type, lane: number | null) => Value,
): Expression {
  if (operand.kind !== "constant") return builtinNode(name, type, node, [operand]);
  const scalar = scalarOf(type);
  const value = mapLanes(type, [operand.value], ([lane], index) =>
    lane!.kind === "undefined" ? undefinedValue(scalar) : fold(lane!, scalar, index),
  );
  return constant(value, node);
}
