/** `break`, `continue` and `return`. */
import type { Note } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { fail, note } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { type Mutable, diverges, nothing, resultOf } from "../core/nodes.js";
import { checkFlow, checkSealed, failNotKnown } from "../evaluate.js";
import { isPartialType } from "../expressions/literals.js";
import { isPlaceSyntax } from "../expressions/operators.js";
import { baseNode, checkPlace, load, valuePlace } from "../expressions/places.js";
import { types } from "../model/intern.js";
import type { Expression, Return } from "../model/nodes.js";
import type { ErrorSetType } from "../model/types.js";
import { isEmptySet } from "../types/error-sets.js";
import { hasErrorDefer, markExit } from "./defers.js";
import { type Join, isVoidConstant } from "./join.js";

function targetOf(frame: Frame, node: syntax.Jump): Join {
  for (let { flow } = frame; flow !== null; flow = flow.parent) {
    if (flow.kind === "defer") continue;
    if (
      node.label === null
        ? flow.kind === "loop" && !flow.isInElse
        : flow.label.name === node.label.text
    )
      return flow;
  }
  return fail(node, `${node.kind} expression outside loop`);
}

export function checkJump(frame: Frame, node: syntax.Jump): Expression {
  const join = targetOf(frame, node);
  const expected = node.kind === "break" ? join.expected : join.operandType;
  const isByPointer = node.kind === "continue" && join.operandPlace !== null;
  let value: Expression = nothing(node);
  if (node.value !== null && isByPointer && isPlaceSyntax(node.value)) {
    const place = checkPlace(frame, node.value);
    value = join.isComptime ? load(frame, place) : baseNode(place);
    join.operandPlace = place;
  } else if (node.value !== null) {
    value = checkSealed(frame, node.value, expected);
    if (isByPointer) join.operandPlace = valuePlace(value);
  }
  if (diverges(value)) return value;
  if (!join.isComptime) markExit(frame, join, null);
  if (node.kind === "break") {
    return join.leave(
      expected === null || isPartialType(expected) ? value : coerce(frame, value, expected),
      node,
    );
  }
  const { iteration, operandType, label } = join;
  if (iteration === null) {
    const operand = operandType && coerce(frame, value, operandType, node.value!);
    return { kind: "continue", type: types.noreturn, span: node, label, value: operand };
  }
  // Zig takes `comptime continue` for a jump at run time, even under a run-time condition.
  const isForced = frame.comptime !== null && !join.isComptime;
  if (frame.depth > join.depth && !isForced) {
    const cause = note(frame.region!.span, "runtime control flow here");
    fail(node, "comptime control flow inside runtime block", [cause]);
  }
  return iteration.leave(value, node);
}

export function checkReturn(frame: Frame, node: syntax.Return): Expression {
  const context = frame.function ?? fail(node, "'return' outside function scope");
  if (context.type?.callingConvention === "naked") {
    fail(node, "cannot return from naked function", [note(node, "can only return using assembly")]);
  }
  if (node.value === null) return returnValue(frame, nothing(node), node, node);
  frame.naming = { node: node.value, name: null };
  const check = context.isComptimeCall ? checkFlow : checkSealed;
  const value = check(frame, node.value, context.returnType);
  return diverges(value) ? value : returnValue(frame, value, node, node.value);
}

/** The errors that returning the value may give, or null if it is surely no error. */
function errorsIn(frame: Frame, value: Expression): ErrorSetType | null {
  const { type, span } = value;
  if (type.kind !== "error_set" && type.kind !== "error_union") return null;
  const result = resultOf(value);
  if (result.kind === "constant" && result.value.kind !== "error") return null;
  const set = type.kind === "error_set" ? type : type.errorSet;
  return hasErrorDefer(frame) && isEmptySet(set, span) ? null : set;
}

export function explainReturnType(frame: Frame, value: Expression): Note[] {
  const { node, returnType } = frame.function!;
  if (node.kind !== "function") return [];
  const isError = value.type.kind === "error_set" || value.type.kind === "error_union";
  const takesErrors = returnType.kind === "error_set" || returnType.kind === "error_union";
  const message =
    isError && !takesErrors
      ? "function cannot return an error"
      : "function return type declared here";
  return [note(node.returnType, message)];
}

export function returnValue(frame: Frame, operand: Expression, span: Span, at: Span): Expression {
  const { returnType, returns, isComptimeCall, node: declared } = frame.function!;
  if (returnType.kind === "noreturn" && declared.kind === "function") {
    fail(span, "function declared 'noreturn' returns", [
      note(declared.returnType, "'noreturn' declared here"),
    ]);
  }
  const value = coerce(frame, operand, returnType, at, () => explainReturnType(frame, operand));
  const node: Mutable<Return> = { kind: "return", type: types.noreturn, span, value };
  if (isComptimeCall) {
    if (value.kind !== "constant") failNotKnown(at, frame.comptime!);
    return node;
  }
  if (frame.comptime !== null && returns === null) {
    fail(span, "function called at runtime cannot return value at comptime");
  }
  markExit(frame, null, errorsIn(frame, operand));
  const replace = (final: Expression): void => {
    node.value = isVoidConstant(final) ? null : final;
  };
  if (isVoidConstant(operand)) node.value = null;
  returns?.push({ value, replace });
  return node;
}
