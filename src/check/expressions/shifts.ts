/** `<<`, `>>`, `<<|` and the exact shifts. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { fail, failExpected, failUndefined, laneNote, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { enforce } from "../core/limits.js";
import { builtinNode, constant } from "../core/nodes.js";
import { integerValue, undefinedValue } from "../core/values.js";
import { check } from "../evaluate.js";
import { integerType, types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { bitsNeeded, fitsInteger, shiftLeftSaturating, wrapInteger } from "../numeric/index.js";
import { inShapeOf, isInteger, scalarOf, shiftAmountType } from "../types/properties.js";
import { failOverflow, unboundedInteger } from "./arithmetic.js";
import { forEachKnownLane, mapLanes, rejectMixedShapes } from "./lanes.js";

export type Shift = "<<" | ">>" | "<<|" | "shlExact" | "shrExact";

function foldShift(
  shift: Shift,
  left: Value,
  right: Value,
  span: Span,
  lane: number | null,
): Value {
  const { type } = left;
  if (left.kind !== "integer" || right.kind !== "integer") return undefinedValue(type);
  const [value, amount] = [left.value, right.value];
  if (shift === ">>" || shift === "shrExact") {
    const shifted = value >> amount;
    if (shift === "shrExact" && shifted << amount !== value) {
      fail(span, "exact shift shifted out 1 bits", laneNote(span, lane));
    }
    return integerValue(type, shifted);
  }
  if (type.kind !== "integer") {
    if (value !== 0n) enforce("comptimeBits", Number(amount), span);
    return unboundedInteger(value === 0n ? value : value << amount, span);
  }
  if (shift === "<<|") return integerValue(type, shiftLeftSaturating(type, value, amount));
  const exact = value << amount;
  if (shift === "shlExact" && !fitsInteger(type, exact)) failOverflow(type, exact, span, lane);
  return integerValue(type, wrapInteger(type, exact));
}

export function checkShiftAmount(
  frame: Frame,
  shift: Shift,
  left: Expression,
  node: syntax.Node,
  span: Span,
): Expression {
  const scalar = scalarOf(left.type);
  if (!isInteger(scalar)) {
    if (shift === "<<|") failExpected(left.span, "integer type", scalar);
    fail(left.span, `bit shifting operation expected integer type, found ${quoted(left.type)}`);
  }
  const amountType: Type | null =
    shift === "<<|"
      ? null
      : scalar.kind === "integer"
        ? inShapeOf(left.type, shiftAmountType(scalar))
        : types.comptimeInt;
  let amount = check(frame, node, amountType);
  if (amountType === types.comptimeInt && amount.kind !== "constant") {
    fail(span, "LHS of shift must be a fixed-width integer type, or RHS must be comptime-known");
  }
  if (amountType !== null) amount = coerce(frame, amount, amountType, node);
  else {
    rejectMixedShapes(left, amount, span);
    const own = scalarOf(amount.type);
    if (!isInteger(own)) failExpected(node, "integer type", own);
    if (own.kind === "integer" && own.signed && amount.kind !== "constant") {
      fail(node, `shift by signed type ${quoted(amount.type)}`);
    }
  }
  const isTotal = shift === "<<|";
  forEachKnownLane(left, (value, lane) => {
    if (value.kind === "undefined" && !isTotal) failUndefined(left.span, lane);
  });
  forEachKnownLane(amount, (value, lane) => {
    if (value.kind !== "integer") return isTotal ? undefined : failUndefined(node, lane);
    if (value.value < 0n)
      fail(node, `shift by negative amount '${value.value}'`, laneNote(node, lane));
    if (shift === "<<|" || scalar.kind !== "integer") return;
    if (value.value < scalar.bits || value.value === 0n) return;
    const message = `shift amount '${value.value}' is too large for operand type ${quoted(scalar)}`;
    fail(node, message, laneNote(node, lane));
  });
  return amount;
}

export function checkShift(
  frame: Frame,
  shift: Shift,
  left: Expression,
  node: syntax.Node,
  span: Span,
): Expression {
  let right = checkShiftAmount(frame, shift, left, node, span);
  const { type } = left;
  if (left.kind === "constant" && right.kind === "constant") {
    const value = mapLanes(type, [left.value, right.value], ([one, other], lane) =>
      foldShift(shift, one!, other!, span, lane),
    );
    return constant(value, span);
  }
  if (type.kind === "comptime_int") {
    fail(span, "LHS of shift must be a fixed-width integer type, or RHS must be comptime-known");
  }
  if (right.kind === "constant" && right.value.kind === "integer" && shift === "<<|") {
    right = coerce(frame, right, integerType(false, bitsNeeded(false, right.value.value)));
  }
  if (shift === "shlExact" || shift === "shrExact")
    return builtinNode(shift, type, span, [left, right]);
  return { kind: "binary", type, span, operator: shift, left, right };
}
