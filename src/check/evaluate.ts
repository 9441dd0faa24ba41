/**
 * The entry points of the walk. An expression yields a constant or a run-time node, and comptime
 * evaluation is the same walk with run-time nodes forbidden. A jump is a result too, of type
 * `noreturn`, so comptime loops and returns need no exceptions.
 */
import { faultAt } from "../syntax/limits.js";
import type { ByteString, Span } from "../syntax/source.js";
import type * as syntax from "../syntax/tree.js";
import { coerce } from "./coercion/coerce.js";
import { failUndefined, note, placeError } from "./core/errors.js";
import { type Frame, type Reason, because } from "./core/frame.js";
import { sequence } from "./core/nodes.js";
import { failAtComptime } from "./core/reasons.js";
import { addEffect, settle, takeEffects } from "./core/trail.js";
import { forEachChild } from "./model/children.js";
import { dispatch } from "./dispatch.js";
import { readString } from "./memory/strings.js";
import { pointerType, types } from "./model/intern.js";
import type { Expression } from "./model/nodes.js";
import type { Type } from "./model/types.js";
import type { IntegerValue, TypeValue, Value } from "./model/values.js";

/** Unwinds from an operand that never yields, as in `f(x orelse return)` with a null `x`. */
class Divergence {
  readonly jump: Expression;

  constructor(jump: Expression) {
    this.jump = jump;
  }
}

function evaluate(frame: Frame, node: syntax.Node, expected: Type | null): Expression {
  const mark = frame.trail.length;
  let result = dispatch(frame, node, expected);
  if (result.kind !== "constant" && frame.comptime !== null) rejectRuntimeWork(frame, result);
  if (frame.trail.length !== mark) result = settle(frame, mark, result);
  if (result.kind !== "sequence" || result.result.kind !== "constant") return result;
  for (const effect of result.effects) addEffect(frame, effect);
  return result.result;
}

function rejectRuntimeWork(frame: Frame, result: Expression): void {
  switch (result.kind) {
    case "break":
    case "continue":
    case "return":
    case "local":
    case "element":
    case "address":
    case "global":
    case "field":
    case "aggregate":
      // Merely naming run-time data is allowed; it is an error only where a value is needed.
      return;
    case "coerce":
      failNotKnown(result.span, frame.comptime!);
  }
  const operands: Expression[] = [];
  forEachChild(result, (operand) => operands.push(operand));
  const cause = operands.find((operand) => operand.kind !== "constant") ?? operands[0];
  const notes =
    cause === undefined ? [] : [note(cause.span, "operation is runtime due to this operand")];
  failAtComptime(result.span, "unable to evaluate comptime expression", frame.comptime!, notes);
}

export function failNotKnown(span: Span, reason: Reason): never {
  failAtComptime(span, "unable to resolve comptime value", reason);
}

/** Makes a result an operand of the expression under way. */
export function asOperand(frame: Frame, result: Expression): Expression {
  if (result.kind === "constant") return result;
  if (result.type === types.noreturn) throw new Divergence(result);
  frame.trail.push(result);
  return result;
}

/** Checks an operand. `expected` is its result type: a hint, to which it is not yet coerced. */
export function check(frame: Frame, node: syntax.Node, expected: Type | null = null): Expression {
  return asOperand(frame, evaluate(frame, node, expected));
}

export function checkAs(frame: Frame, node: syntax.Node, type: Type): Expression {
  return coerce(frame, check(frame, node, type), type, node);
}

/** Checks an expression whose result may be a jump, and must become part of the caller's result. */
export function checkFlow(frame: Frame, node: syntax.Node, expected: Type | null): Expression {
  const { scope, flow, comptime, region } = frame;
  const mark = frame.trail.length;
  try {
    return evaluate(frame, node, expected);
  } catch (thrown) {
    if (!(thrown instanceof Divergence)) {
      placeError(thrown, node);
      throw faultAt(thrown, node);
    }
    frame.scope = scope;
    frame.flow = flow;
    frame.comptime = comptime;
    frame.region = region;
    return sequence(takeEffects(frame, mark), thrown.jump);
  }
}

/** As `checkFlow`, for a branch: its effects stay inside it. */
export function checkSealed(frame: Frame, node: syntax.Node, expected: Type | null): Expression {
  const mark = frame.trail.length;
  const result = checkFlow(frame, node, expected);
  return frame.trail.length === mark ? result : sequence(takeEffects(frame, mark), result);
}

export function knownValue(expression: Expression, reason: Reason): Value {
  if (expression.kind !== "constant") failNotKnown(expression.span, reason);
  return expression.value;
}

export function definedValue(expression: Expression, reason: Reason): Value {
  const value = knownValue(expression, reason);
  if (value.kind === "undefined") failUndefined(expression.span);
  return value;
}

export function checkComptime(
  frame: Frame,
  node: syntax.Node,
  type: Type | null,
  reason: Reason,
): Expression {
  const outer = frame.comptime;
  frame.comptime = outer ?? reason;
  const result = type === null ? check(frame, node) : checkAs(frame, node, type);
  frame.comptime = outer;
  if (result.kind !== "constant") failNotKnown(node, reason);
  return result;
}

export function evaluateValue(
  frame: Frame,
  node: syntax.Node,
  type: Type | null,
  reason: Reason,
): Value {
  return knownValue(checkComptime(frame, node, type, reason), reason);
}

export function evaluateDefined(
  frame: Frame,
  node: syntax.Node,
  type: Type | null,
  reason: Reason,
): Value {
  const value = evaluateValue(frame, node, type, reason);
  if (value.kind === "undefined") failUndefined(node);
  return value;
}

export const TYPE_REASON = because("types must be comptime-known");

export function evaluateType(frame: Frame, node: syntax.Node, reason: Reason = TYPE_REASON): Type {
  return (evaluateDefined(frame, node, types.type, reason) as TypeValue).value;
}

export function evaluateInteger(
  frame: Frame,
  node: syntax.Node,
  type: Type,
  reason: Reason,
): bigint {
  return (evaluateDefined(frame, node, type, reason) as IntegerValue).value;
}

export function evaluateString(frame: Frame, node: syntax.Node, reason: Reason): ByteString {
  const type = pointerType({ size: "slice", child: types.u8, isConst: true });
  return readString(evaluateDefined(frame, node, type, reason), node);
}
