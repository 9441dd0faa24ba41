/** Coercion between numbers: a constant must keep its value, and a run-time type must widen. */
import type { Span } from "../../syntax/source.js";
import { fail, note, quoted } from "../core/errors.js";
import { constant } from "../core/nodes.js";
import { integerValue, undefinedValue } from "../core/values.js";
import type { Expression } from "../model/nodes.js";
import { valueText } from "../model/type-name.js";
import type { FloatType, IntegerType, Type } from "../model/types.js";
import type { FloatValue, IntegerValue, Value } from "../model/values.js";
import {
  convertFloat,
  fitsInteger,
  floatBitsOf,
  floatFromInteger,
  integerFromFloat,
  isFloatNaN,
  isFloatWhole,
  orderNumbers,
} from "../numeric/index.js";
import { isInteger, isNumber } from "../types/properties.js";
import { holdsEveryValue } from "./in-memory.js";

const SIGNIFICAND_BITS = { 16: 11, 32: 24, 64: 53, 80: 64, 128: 113 } as const;

export function floatHoldsEveryValue(float: FloatType, integer: IntegerType): boolean {
  return integer.bits - (integer.signed ? 1 : 0) <= SIGNIFICAND_BITS[float.bits];
}

export function checkedInteger(type: Type, value: bigint, span: Span): IntegerValue {
  if (type.kind === "integer" && !fitsInteger(type, value)) {
    fail(span, `type ${quoted(type)} cannot represent integer value '${value}'`);
  }
  return integerValue(type, value);
}

export function truncatedFloat(value: FloatValue, type: Type, span: Span): IntegerValue {
  const integer = integerFromFloat(floatBitsOf(value.type), value.value);
  if (integer === null || (type.kind === "integer" && !fitsInteger(type, integer))) {
    const text = valueText(value).replace("nan", "NaN").replace("inf", "Inf");
    fail(span, `float value '${text}' cannot be stored in integer type ${quoted(type)}`);
  }
  return integerValue(type, integer);
}

function convertNumber(value: Value, type: Type, span: Span): Value {
  if (value.kind === "integer") {
    if (isInteger(type)) return checkedInteger(type, value.value, span);
    const float: FloatValue = {
      kind: "float",
      type,
      value: floatFromInteger(floatBitsOf(type), value.value),
    };
    if (orderNumbers(float, value) === 0) return float;
    fail(span, `type ${quoted(type)} cannot represent integer value '${value.value}'`);
  }
  if (value.kind !== "float") return undefinedValue(type);
  const bits = floatBitsOf(value.type);
  if (isInteger(type)) {
    if (integerFromFloat(bits, value.value) !== null && !isFloatWhole(bits, value.value)) {
      const subject = `float value '${valueText(value)}'`;
      fail(span, `fractional component prevents ${subject} from coercion to type ${quoted(type)}`);
    }
    return truncatedFloat(value, type, span);
  }
  const float: FloatValue = {
    kind: "float",
    type,
    value: convertFloat(bits, floatBitsOf(type), value.value),
  };
  const mayRound = value.type.kind === "comptime_float" || isFloatNaN(bits, value.value);
  if (mayRound || orderNumbers(float, value) === 0) return float;
  return fail(span, `type ${quoted(type)} cannot represent float value '${valueText(value)}'`);
}

export function coerceToNumber(expression: Expression, type: Type, span: Span): Expression | null {
  const source = expression.type;
  if (!isNumber(source)) return null;
  if (expression.kind === "constant") {
    return constant(
      convertNumber(expression.value, type, span),
      expression.span,
      expression.origin,
    );
  }
  if (type.kind === "comptime_int" || type.kind === "comptime_float") {
    const cause = note(span, `value casted to ${quoted(type)} must be comptime-known`);
    fail(span, "unable to resolve comptime value", [cause]);
  }
  const widens =
    source.kind === "integer"
      ? type.kind === "integer"
        ? holdsEveryValue(type, source)
        : floatHoldsEveryValue(type as FloatType, source)
      : type.kind === "float" && type.bits >= (source as FloatType).bits;
  return widens ? { kind: "coerce", type, span: expression.span, operand: expression } : null;
}
