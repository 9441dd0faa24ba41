/** Binary arithmetic and bitwise operators, and the builtins that divide. */
import { LIMITS, limitError } from "../../syntax/limits.js";
import type { Span } from "../../syntax/source.js";
import type { ArithmeticOperator } from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { resolvePeers } from "../coercion/peers.js";
import { fail, failUndefined, laneNote, quoted, typeTag } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { spendComptimeMemory } from "../core/limits.js";
import { builtinNode, constant } from "../core/nodes.js";
import { boolValue, integerValue, undefinedValue } from "../core/values.js";
import { types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import { valueText } from "../model/type-name.js";
import type { Type } from "../model/types.js";
import type { FloatValue, Value } from "../model/values.js";
import {
  type FloatOperation,
  divideFloor,
  fitsInteger,
  floatArithmetic,
  floatBitsOf,
  isFloatZero,
  modulo,
  orderNumbers,
  saturateInteger,
  wrapInteger,
} from "../numeric/index.js";
import { isFloat, isInteger, scalarOf } from "../types/properties.js";
import { forEachKnownLane, mapLanes, rejectMixedShapes } from "./lanes.js";
import { pointerArithmetic } from "./pointer-arithmetic.js";

type Division = "divTrunc" | "divFloor" | "divExact" | "mod" | "rem";
export type Operation = Exclude<ArithmeticOperator, "<<" | ">>" | "<<|"> | Division;

function isDivisionBuiltin(operation: Operation): operation is Division {
  return operation.length > 2;
}

function divides(operation: Operation): boolean {
  return operation === "/" || operation === "%" || isDivisionBuiltin(operation);
}

function isBitwise(operation: Operation): boolean {
  return operation === "&" || operation === "|" || operation === "^";
}

/** Wrapping, saturating and bitwise operators are defined for every input. */
function isTotal(operation: Operation): boolean {
  return operation.length === 2 || isBitwise(operation);
}

function exactResult(operation: Operation, left: bigint, right: bigint): bigint {
  switch (operation) {
    case "+":
    case "+%":
    case "+|":
      return left + right;
    case "-":
    case "-%":
    case "-|":
      return left - right;
    case "*":
    case "*%":
    case "*|":
      return left * right;
    case "&":
      return left & right;
    case "|":
      return left | right;
    case "^":
      return left ^ right;
    case "/":
    case "divTrunc":
    case "divExact":
      return left / right;
    case "divFloor":
      return divideFloor(left, right);
    case "%":
    case "rem":
      return left % right;
    case "mod":
      return modulo(left, right);
  }
}

export function unboundedInteger(value: bigint, span: Span): Value {
  for (let bits = 256; BigInt.asIntN(bits, value) !== value; bits *= 2) {
    if (bits >= LIMITS.comptimeBits.most) throw limitError("comptimeBits", span);
    spendComptimeMemory(bits / 8);
  }
  return integerValue(types.comptimeInt, value);
}

export function failOverflow(type: Type, value: bigint, span: Span, lane: number | null): never {
  fail(
    span,
    `overflow of integer type ${quoted(type)} with value '${value}'`,
    laneNote(span, lane),
  );
}

const ZERO = integerValue(types.comptimeInt, 0n);

function isZero(value: Value): boolean {
  if (value.kind === "float") return isFloatZero(floatBitsOf(value.type), value.value);
  return value.kind === "integer" && value.value === 0n;
}

function mayBeNegative(operand: Expression): boolean {
  const scalar = scalarOf(operand.type);
  if (scalar.kind === "integer" && !scalar.signed) return false;
  let found = operand.kind !== "constant";
  forEachKnownLane(operand, (value) => {
    found ||= (value.kind === "integer" || value.kind === "float") && orderNumbers(value, ZERO) < 0;
  });
  return found;
}

function foldFloats(operation: Operation, left: FloatValue, right: FloatValue, span: Span): Value {
  const { type } = left;
  const bits = floatBitsOf(type);
  const apply = (name: FloatOperation): FloatValue => ({
    kind: "float",
    type,
    value: floatArithmetic(bits, name, left.value, right.value),
  });
  if (operation !== "divExact")
    return apply(operation === "%" ? "rem" : (operation as FloatOperation));
  if (!isZero(apply("rem"))) fail(span, "exact division produced remainder");
  return apply("/");
}

function foldScalars(
  operation: Operation,
  left: Value,
  right: Value,
  span: Span,
  lane: number | null,
): Value {
  const { type } = left;
  if (left.kind === "integer" && right.kind === "integer") {
    const exact = exactResult(operation, left.value, right.value);
    if (operation === "divExact" && exact * right.value !== left.value) {
      fail(span, "exact division produced remainder", laneNote(span, lane));
    }
    if (type.kind !== "integer") return unboundedInteger(exact, span);
    if (fitsInteger(type, exact)) return integerValue(type, exact);
    if (operation.length !== 2) failOverflow(type, exact, span, lane);
    return integerValue(type, (operation[1] === "%" ? wrapInteger : saturateInteger)(type, exact));
  }
  if (left.kind === "float" && right.kind === "float")
    return foldFloats(operation, left, right, span);
  if (left.kind === "bool" && right.kind === "bool") {
    return boolValue(exactResult(operation, BigInt(left.value), BigInt(right.value)) !== 0n);
  }
  const defined = left.kind === "undefined" ? right : left;
  return operation === "&" && isZero(defined) ? defined : undefinedValue(type);
}

function rejectKnownFaults(
  operation: Operation,
  scalar: Type,
  left: Expression,
  right: Expression,
): void {
  if (isTotal(operation)) return;
  const isDivision = divides(operation);
  const isLenient = scalar.kind === "float" && operation !== "divExact";
  if (isInteger(scalar) || (isDivision && !isLenient)) {
    const rejectUndefined = (operand: Expression): void =>
      forEachKnownLane(operand, (value, lane) => {
        if (value.kind === "undefined") failUndefined(operand.span, lane);
      });
    rejectUndefined(left);
    rejectUndefined(right);
  }
  if (!isDivision || isLenient) return;
  forEachKnownLane(right, (value, lane) => {
    if (!isZero(value)) return;
    fail(right.span, "division by zero here causes illegal behavior", laneNote(right.span, lane));
  });
}

function validateOperands(
  operation: Operation,
  scalar: Type,
  left: Type,
  right: Type,
  span: Span,
): void {
  if (isInteger(scalar)) return;
  if (isBitwise(operation) ? scalar.kind === "bool" : isFloat(scalar) && !isTotal(operation))
    return;
  const kind = isBitwise(operation) ? "binary bitwise" : "binary";
  fail(span, `invalid operands to ${kind} expression: '${typeTag(left)}' and '${typeTag(right)}'`);
}

/** `/` and `%` are refused wherever the way they round would matter. */
function rejectAmbiguity(
  operation: "/" | "%",
  left: Expression,
  right: Expression,
  result: Expression,
): void {
  const { span } = result;
  const operands = `${quoted(left.type)} and ${quoted(right.type)}`;
  const { type } = result;
  if (operation === "/") {
    // Zig lets vectors of signed integers divide, and truncates.
    if (result.kind === "constant" || type.kind !== "integer" || !type.signed) return;
    fail(
      span,
      `division with ${operands}: signed integers must use @divTrunc, @divFloor, or @divExact`,
    );
  }
  if (!mayBeNegative(left) && !mayBeNegative(right)) return;
  let isExact = result.kind === "constant";
  forEachKnownLane(result, (value) => (isExact &&= isZero(value)));
  if (isExact) return;
  fail(
    span,
    `remainder division with ${operands}: signed integers and floats must use @rem or @mod`,
  );
}

export function arithmetic(
  frame: Frame,
  operation: Operation,
  left: Expression,
  right: Expression,
  span: Span,
): Expression {
  let { type } = left;
  if (type.kind === "pointer") return pointerArithmetic(frame, operation, left, right, span);
  if (right.type !== type) {
    rejectMixedShapes(left, right, span);
    type = resolvePeers([left, right], span);
  }
  const scalar = scalarOf(type);
  validateOperands(operation, scalar, left.type, right.type, span);
  const first = coerce(frame, left, type);
  const second = coerce(frame, right, type);
  const isPlain =
    first.kind === "constant" &&
    first.value.kind === "integer" &&
    second.kind === "constant" &&
    second.value.kind === "integer" &&
    second.value.value !== 0n;
  if (!isPlain) rejectKnownFaults(operation, scalar, first, second);
  let result: Expression;
  if (first.kind === "constant" && second.kind === "constant") {
    const value = isPlain
      ? foldScalars(operation, first.value, second.value, span, null)
      : mapLanes(type, [first.value, second.value], ([one, other], lane) =>
          foldScalars(operation, one!, other!, span, lane),
        );
    result = constant(value, span);
    const isMixed = left.type !== right.type && type.kind === "comptime_float";
    if (operation === "/" && isMixed && !frame.session.options.dialect?.dividesMixedLiterals) {
      rejectMixedDivision(
        left,
        right,
        foldScalars("rem", first.value, second.value, span, null),
        span,
      );
    }
  } else if (isDivisionBuiltin(operation))
    result = builtinNode(operation, type, span, [first, second]);
  else if (
    operation === "/" &&
    type.kind === "vector" &&
    scalar.kind === "integer" &&
    scalar.signed
  ) {
    result = builtinNode("divTrunc", type, span, [first, second]);
  } else result = { kind: "binary", type, span, operator: operation, left: first, right: second };
  if (operation === "/" || operation === "%") rejectAmbiguity(operation, left, right, result);
  return result;
}

function rejectMixedDivision(
  left: Expression,
  right: Expression,
  remainder: Value,
  span: Span,
): void {
  const isMixed = left.type.kind === "comptime_int" || right.type.kind === "comptime_int";
  if (!isMixed || isZero(remainder)) return;
  const operands = `${quoted(left.type)} and ${quoted(right.type)}`;
  fail(
    span,
    `ambiguous coercion of division operands ${operands}; non-zero remainder '${valueText(remainder)}'`,
  );
}
