/** Local `const` and `var`. */
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { fail } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { declareNode, diverges, nothing } from "../core/nodes.js";
import { checkFlow, evaluateType, failNotKnown } from "../evaluate.js";
import { findMutableMemory, variableTarget } from "../memory/allocations.js";
import type { Expression, Local } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import { isEmittable, isNumber } from "../types/properties.js";
import { evaluateAlignment } from "../types/type-expressions.js";
import { validateVariableType } from "../types/validity.js";

export const COMPTIME_KEYWORD = "'comptime' keyword forces comptime evaluation";

export function checkVariable(frame: Frame, node: syntax.Variable): Expression {
  const type = node.type && evaluateType(frame, node.type);
  if (type?.kind === "noreturn") fail(node.type, "cannot cast to noreturn");
  const isRuntimeVariable = !node.isConst && !node.isComptime && frame.comptime === null;
  if (type !== null && isRuntimeVariable) validateVariableType(type, node.type!);
  const outer = frame.comptime;
  if (node.isComptime) frame.comptime ??= because(COMPTIME_KEYWORD, node);
  frame.naming = { node: node.value!, name: node.name.text };
  let value = checkFlow(frame, node.value!, type);
  frame.comptime = outer;
  if (diverges(value)) return value;
  if (type !== null) value = coerce(frame, value, type, node.value!);
  const local = bindVariable(frame, node, value.type, value, node.isComptime);
  return local === null ? nothing(node) : declareNode(local, value, node);
}

/** Brings the name into scope. Gives the local to declare, if run time needs one. */
export function bindVariable(
  frame: Frame,
  node: syntax.Variable,
  type: Type,
  value: Expression | null,
  isComptime: boolean,
): Local | null {
  const { name, isConst } = node;
  const alignment = node.alignment && evaluateAlignment(frame, node.alignment);
  let local: Local | null = null;
  if (isConst && value?.kind === "constant") {
    frame.scope = frame.scope.withValue(name.text, value.value);
    const isNamed = frame.comptime === null && (isNumber(type) || isEmittable(type));
    if (isNamed && type.kind !== "void" && findMutableMemory(value.value) === null) {
      frame.scope.local = local = { name: name.text, type, isConst, span: name };
    }
  } else if (isComptime || frame.comptime !== null) {
    if (value?.kind !== "constant") {
      failNotKnown(value?.span ?? node, frame.comptime ?? because(COMPTIME_KEYWORD, node));
    }
    frame.scope = frame.scope.withVariable(name.text, variableTarget(value.value, node, frame));
  } else {
    if (!isConst) validateVariableType(type, name);
    local = { name: name.text, type, isConst, span: name };
    frame.scope = frame.scope.withLocal(name.text, local);
  }
  frame.scope.alignment = alignment;
  return local;
}

/** Binds a capture to a value. Gives its declaration, if run time needs one. */
export function bindCapture(frame: Frame, name: syntax.Name, value: Expression): Expression | null {
  if (name.text === "_") return null;
  if (value.kind === "constant") {
    frame.scope = frame.scope.withValue(name.text, value.value);
    return null;
  }
  if (frame.comptime !== null) failNotKnown(value.span, frame.comptime);
  return declareNode(bindLocal(frame, name, value.type)!, value, name);
}

/** Binds a capture that the construct itself fills at run time. Null for a discard. */
export function bindLocal(frame: Frame, name: syntax.Name, type: Type): Local | null {
  if (name.text === "_") return null;
  const local: Local = { name: name.text, type, isConst: true, span: name };
  frame.scope = frame.scope.withLocal(name.text, local);
  return local;
}
