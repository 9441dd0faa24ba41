/** Builders for the typed tree. */
import type { ByteString, Span } from "../../syntax/source.js";
import { types } from "../model/intern.js";
import type { Builtin, BuiltinName, Constant, Expression, Local } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { VOID, typeValue, usizeValue } from "./values.js";

/** Control-flow nodes are finished after their parts, once every way into them is known. */
export type Mutable<Node> = { -readonly [Key in keyof Node]: Node[Key] };

export function constant(value: Value, span: Span, origin: Constant["origin"] = null): Constant {
  return { kind: "constant", type: value.type, span, value, origin };
}

export function nothing(span: Span): Constant {
  return constant(VOID, span);
}

export function typeConstant(type: Type, span: Span): Constant {
  return constant(typeValue(type), span);
}

export function usizeConstant(value: number, span: Span): Constant {
  return constant(usizeValue(value), span);
}

export function builtinNode(
  name: BuiltinName,
  type: Type,
  span: Span,
  operands: readonly Expression[],
  detail: ByteString | null = null,
): Builtin {
  return { kind: "builtin", type, span, name, operands, detail };
}

export function localNode(local: Local, span: Span): Expression {
  return { kind: "local", type: local.type, span, local };
}

export function declareNode(local: Local, value: Expression, span: Span): Expression {
  return { kind: "declare", type: types.void, span, local, value };
}

export function unreachableNode(span: Span): Expression {
  return { kind: "unreachable", type: types.noreturn, span };
}

export function temporary(type: Type, span: Span): Local {
  return { name: null, type, isConst: true, span };
}

export function sequence(effects: readonly Expression[], result: Expression): Expression {
  if (effects.length === 0) return result;
  const { type, span } = result;
  if (result.kind !== "sequence") return { kind: "sequence", type, span, effects, result };
  return { ...result, effects: [...effects, ...result.effects] };
}

/** The part of an expression that gives its value. */
export function resultOf(expression: Expression): Expression {
  return expression.kind === "sequence" ? expression.result : expression;
}

export function effectsOf(expression: Expression): readonly Expression[] {
  return expression.kind === "sequence" ? expression.effects : [];
}

export function diverges(expression: Expression): boolean {
  return expression.type === types.noreturn;
}

/** A way to read an expression many times, or null when it must first be put in a temporary. */
export function rereader(expression: Expression): (() => Expression) | null {
  const isStable =
    expression.kind === "constant" || (expression.kind === "local" && expression.local.isConst);
  return isStable ? () => ({ ...expression }) : null;
}

/** Evaluates `expression` once, for a result that reads it any number of times. */
export function withTemporary(
  expression: Expression,
  build: (read: () => Expression) => Expression,
): Expression {
  const read = rereader(expression);
  if (read !== null) return build(read);
  const { type, span } = expression;
  const local = temporary(type, span);
  const result = build(() => localNode(local, span));
  return sequence([declareNode(local, expression, span)], result);
}

/** Whether leaving the expression out changes nothing. */
export function isPure(expression: Expression): boolean {
  switch (expression.kind) {
    case "constant":
    case "local":
    case "global":
      return true;
    case "dereference":
      return isPure(expression.pointer);
    case "field":
      return expression.base.type.kind !== "union" && isPure(expression.base);
    case "address":
      return isPure(expression.place);
    case "coerce":
      return isPure(expression.operand);
    case "comparison":
      return isPure(expression.left) && isPure(expression.right);
    case "aggregate":
      return expression.entries.every((entry) => isPure(entry.value));
    default:
      return false;
  }
}
