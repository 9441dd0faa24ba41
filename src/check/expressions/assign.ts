/** `a = b`, `a += b` and `_ = b`. */
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { fail, note } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { diverges, isPure, nothing } from "../core/nodes.js";
import { asOperand, checkFlow, checkSealed } from "../evaluate.js";
import { DISCARDED } from "../flow/join.js";
import { variableOf } from "../memory/allocations.js";
import { types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import { arithmetic } from "./arithmetic.js";
import { discardingBranches } from "./branching.js";
import {
  type Place,
  baseNode,
  checkAddressable,
  load,
  rejectConstantTarget,
  store,
} from "./places.js";
import { giveDestination } from "./result-locations.js";
import { checkShift } from "./shifts.js";

export function isDiscard(node: syntax.Node): boolean {
  return node.kind === "identifier" && node.name === "_" && !node.quoted;
}

function checkDiscard(frame: Frame, node: syntax.Assign): Expression {
  const branching = discardingBranches(node);
  if (branching !== null) return checkFlow(frame, branching, null);
  const isLabelled =
    "label" in node.value && node.value.kind !== "break" && node.value.kind !== "continue";
  const value = checkFlow(frame, node.value, isLabelled ? DISCARDED : null);
  const { kind } = value.type;
  if (kind === "error_set") fail(node.value, "error set is discarded");
  if (kind === "error_union") {
    const advice = note(node.value, "consider using 'try', 'catch', or 'if'");
    fail(node.value, "error union is discarded", [advice]);
  }
  if (isPure(value) || (frame.comptime !== null && !diverges(value))) return nothing(node);
  return diverges(value) ? value : discarded(value, node);
}

/** The value of a statement is dropped anyway, so only the type has to become void. */
function discarded(value: Expression, node: syntax.Assign): Expression {
  if (value.type.kind === "void") return value;
  return {
    kind: "sequence",
    type: types.void,
    span: node,
    effects: [value],
    result: nothing(node),
  };
}

/** The effects of a comptime-known value stay inside it, since a run-time target is found first. */
function checkStored(frame: Frame, place: Place, node: syntax.Node, type: Type): Expression {
  const isComptime =
    place.comptimeField !== null || (place.target !== null && variableOf(place.target) !== null);
  return isComptime
    ? checkFlow(frame, node, type)
    : asOperand(frame, checkSealed(frame, node, type));
}

export function checkAssign(frame: Frame, node: syntax.Assign): Expression {
  if (node.operator === null && isDiscard(node.target)) return checkDiscard(frame, node);
  const place = checkAddressable(frame, node.target);
  if (node.operator !== null) return checkCompound(frame, place, node, node.operator);
  rejectConstantTarget(place, node.target);
  const hasLiteral = giveDestination(frame, node.value, place);
  const value = checkStored(frame, place, node.value, place.type);
  if (diverges(value)) return value;
  const stored = store(frame, place, coerce(frame, value, place.type, node.value), node);
  return hasLiteral && stored.kind === "assign" ? { ...stored, storesEarly: true } : stored;
}

function checkCompound(
  frame: Frame,
  place: Place,
  node: syntax.Assign,
  operator: syntax.ArithmeticOperator,
): Expression {
  const { type } = place;
  const current = load(frame, place);
  let result: Expression;
  if (operator === "<<" || operator === ">>" || operator === "<<|") {
    result = checkShift(frame, operator, current, node.value, node);
  } else {
    const wanted = type.kind === "pointer" ? types.usize : type;
    const operand = checkStored(frame, place, node.value, wanted);
    if (diverges(operand)) return operand;
    result = arithmetic(frame, operator, current, coerce(frame, operand, wanted, node.value), node);
  }
  const isDirect =
    result.kind === "binary" && result.left === current && current.kind !== "constant";
  if (result.kind !== "binary" || !isDirect) return store(frame, place, result, node);
  rejectConstantTarget(place, node.target);
  const target = baseNode(place);
  return { kind: "assign", type: types.void, span: node, operator, target, value: result.right };
}
