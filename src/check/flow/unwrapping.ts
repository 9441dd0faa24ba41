/** `try`, `catch` and `orelse`. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { fail, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { type Mutable, constant, localNode, temporary, unreachableNode } from "../core/nodes.js";
import { check, checkFlow, checkSealed, failNotKnown } from "../evaluate.js";
import { bindCapture, bindLocal } from "../expressions/variables.js";
import { isUninstantiable } from "../layout.js";
import { types } from "../model/intern.js";
import type { Catch, Expression, OrElse } from "../model/nodes.js";
import type { ErrorUnionType, Type } from "../model/types.js";
import { acceptsEveryError, isEmptySet } from "../types/error-sets.js";
import { asErrorUnion, errorOf, hasPayload, payloadOf, payloadTypeOf } from "./conditions.js";
import { hasErrorDefer, markExit } from "./defers.js";
import { type Arrival, branchArrival, finishJoin, noteErrorSwitch } from "./join.js";
import { explainReturnType, returnValue } from "./jumps.js";

/** Only `.name(…)` takes its result type through `try`. */
function checkUnwrapped(frame: Frame, node: syntax.Node, expected: Type | null): Expression {
  const isLiteralCall = node.kind === "call" && node.callee.kind === "enum_literal";
  const operand = check(frame, node, isLiteralCall ? expected : null);
  if (operand.kind !== "constant" && frame.comptime !== null) failNotKnown(node, frame.comptime);
  return operand;
}

function standIn(type: Type, span: Span): Expression {
  return isUninstantiable(type) ? unreachableNode(span) : localNode(temporary(type, span), span);
}

function payloadArrival(type: Type, span: Span): Arrival {
  return { value: standIn(type, span), replace: null };
}

export function checkTry(frame: Frame, node: syntax.Try, expected: Type | null): Expression {
  const operand = checkUnwrapped(frame, node.operand, expected);
  const { type } = operand;
  if (type.kind !== "error_union") {
    const advice = note(node, "consider omitting 'try'");
    fail(node.operand, `expected error union type, found ${quoted(type)}`, [advice]);
  }
  if (operand.kind === "constant") {
    const { value } = operand;
    if (hasPayload(value, node.operand)) return constant(payloadOf(value), node);
    if (frame.function === null) fail(node, "'try' outside function scope");
    return returnValue(frame, constant(errorOf(value), node), node, node);
  }
  const { returnType } = frame.function ?? fail(node, "'try' outside function scope");
  const { errorSet, payload } = type;
  const result = isUninstantiable(payload) ? types.noreturn : payload;
  const isAccepted = returnType.kind === "error_union" && acceptsEveryError(returnType.errorSet);
  if ((!isAccepted || hasErrorDefer(frame)) && isEmptySet(errorSet, node)) {
    return {
      kind: "catch",
      type: result,
      span: node,
      operand,
      capture: null,
      handler: unreachableNode(node),
    };
  }
  const error = standIn(errorSet, node);
  if (returnType.kind !== "error_union" && returnType.kind !== "error_set") {
    const capture = temporary(errorSet, node);
    const handler = returnValue(frame, localNode(capture, node), node, node);
    return { kind: "catch", type: result, span: node, operand, capture, handler };
  }
  const returned = coerce(frame, error, returnType, node, () => explainReturnType(frame, error));
  markExit(frame, null, errorSet);
  frame.function!.returns?.push({ value: returned, replace: null });
  return { kind: "try", type: result, span: node, operand };
}

export function checkCatch(frame: Frame, node: syntax.Catch, expected: Type | null): Expression {
  const written = checkUnwrapped(frame, node.operand, null);
  const operand = node.capture === null ? asErrorUnion(frame, written) : written;
  const payload = payloadTypeOf(operand.type, true, node);
  const { scope } = frame;
  if (operand.kind === "constant") {
    const { value } = operand;
    if (hasPayload(value, node)) return constant(payloadOf(value), node);
    if (node.handler.kind === "unreachable" && frame.comptime !== null && value.kind === "error") {
      fail(node.handler, `caught unexpected error '${value.name}'`);
    }
    if (node.capture !== null)
      bindCapture(frame, node.capture.name, constant(errorOf(value), node));
    const handled = checkFlow(frame, node.handler, expected);
    frame.scope = scope;
    return handled;
  }
  const { errorSet } = operand.type as ErrorUnionType;
  const handler = unreachableNode(node.handler);
  const result: Mutable<Catch> = {
    kind: "catch",
    type: payload,
    span: node,
    operand,
    capture: null,
    handler,
  };
  if (node.handler.kind !== "unreachable" && !isEmptySet(errorSet, node)) {
    const outer = frame.enterRegion(node, false);
    result.capture = node.capture && bindLocal(frame, node.capture.name, errorSet);
    noteErrorSwitch(frame, node.capture, node.handler);
    result.handler = checkSealed(frame, node.handler, expected);
    frame.scope = scope;
    frame.region = outer;
  }
  const arrivals = [payloadArrival(payload, node.operand), branchArrival(result, "handler", node)];
  return finishJoin(frame, result, arrivals, expected);
}

export function checkOrElse(frame: Frame, node: syntax.Binary, expected: Type | null): Expression {
  const operand = checkUnwrapped(frame, node.left, null);
  const payload = payloadTypeOf(operand.type, false, node);
  if (operand.kind === "constant") {
    if (hasPayload(operand.value, node)) return constant(payloadOf(operand.value), node);
    return checkFlow(frame, node.right, expected);
  }
  const outer = frame.enterRegion(node, false);
  const fallback = checkSealed(frame, node.right, expected);
  frame.region = outer;
  const result: Mutable<OrElse> = { kind: "orelse", type: payload, span: node, operand, fallback };
  const arrivals = [payloadArrival(payload, node.left), branchArrival(result, "fallback", node)];
  return finishJoin(frame, result, arrivals, expected);
}
