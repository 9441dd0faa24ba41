/**
 * Comptime arithmetic on floats. A `Float` is what `FloatValue.value` holds: a number for 16, 32
 * and 64 bits, and the bit pattern for 80 and 128. `comptime_float` has 128 bits.
 */
import { f16 } from "../../../prelude/numbers/floats.js";
import { softMath, type Transcendental } from "../../../prelude/numbers/soft-float-math.js";
import { f128, softFloat } from "../../../prelude/numbers/soft-float.js";
import type { ComparisonOperator } from "../../syntax/tree.js";
import type { Type } from "../model/types.js";
import type { FloatValue, IntegerValue } from "../model/values.js";

export type FloatBits = 16 | 32 | 64 | 80 | 128;
export type Float = number | bigint;
export type FloatOperation =
  "+" | "-" | "*" | "/" | "rem" | "mod" | "divTrunc" | "divFloor" | "min" | "max";
export type FloatFunction =
  Transcendental | "neg" | "abs" | "sqrt" | "floor" | "ceil" | "trunc" | "round";

/** Of a float type or `comptime_float`. */
export function floatBitsOf(type: Type): FloatBits {
  return type.kind === "float" ? type.bits : 128;
}

export function floatToBits(bits: FloatBits, value: Float): bigint {
  return typeof value === "bigint" ? value : softFloat(bits).fromNumber(value);
}

export function floatFromBits(bits: FloatBits, pattern: bigint): Float {
  return bits > 64 ? pattern : softFloat(bits).toNumber(pattern);
}

/** Rounds to the nearest. */
export function convertFloat(from: FloatBits, to: FloatBits, value: Float): Float {
  if (from === to) return value;
  if (typeof value === "number" && to <= 64 && !Number.isNaN(value)) return roundTo(to, value);
  return floatFromBits(to, softFloat(to).convert(softFloat(from), floatToBits(from, value)));
}

function roundTo(bits: FloatBits, value: number): number {
  return bits === 64 ? value : bits === 32 ? Math.fround(value) : f16(value);
}

export function floatFromNumber(bits: FloatBits, value: number): Float {
  return convertFloat(64, bits, value);
}

/** Rounds to the nearest. */
export function floatFromInteger(bits: FloatBits, value: bigint): Float {
  return floatFromBits(bits, softFloat(bits).fromInt(value));
}

/** Rounds toward zero. Null for a NaN or an infinity. */
export function integerFromFloat(bits: FloatBits, value: Float): bigint | null {
  const pattern = floatToBits(bits, value);
  return softFloat(bits).isFinite(pattern) ? softFloat(bits).toInt(pattern) : null;
}

export function isFloatNaN(bits: FloatBits, value: Float): boolean {
  return softFloat(bits).isNaN(floatToBits(bits, value));
}

export function isFloatInfinite(bits: FloatBits, value: Float): boolean {
  return softFloat(bits).abs(floatToBits(bits, value)) === softFloat(bits).infinity;
}

export function isFloatZero(bits: FloatBits, value: Float): boolean {
  return softFloat(bits).isZero(floatToBits(bits, value));
}

/** Finite, with no fractional part. */
export function isFloatWhole(bits: FloatBits, value: Float): boolean {
  const format = softFloat(bits);
  const pattern = floatToBits(bits, value);
  return format.isFinite(pattern) && format.trunc(pattern) === pattern;
}

/** IEEE results throughout: the caller reports a division by zero, where Zig makes it an error. */
export function floatArithmetic(bits: FloatBits, name: FloatOperation, a: Float, b: Float): Float {
  if (typeof a === "number" && typeof b === "number") {
    if (name === "+") return roundTo(bits, a + b);
    if (name === "-") return roundTo(bits, a - b);
    if (name === "*") return roundTo(bits, a * b);
    if (name === "/") return roundTo(bits, a / b);
  }
  const format = softFloat(bits);
  const left = floatToBits(bits, a);
  const right = floatToBits(bits, b);
  switch (name) {
    case "+":
      return floatFromBits(bits, format.add(left, right));
    case "-":
      return floatFromBits(bits, format.sub(left, right));
    case "*":
      return floatFromBits(bits, format.mul(left, right));
    case "/":
      return floatFromBits(bits, format.div(left, right));
    case "divTrunc":
      return floatFromBits(bits, format.trunc(format.div(left, right)));
    case "divFloor":
      return floatFromBits(bits, format.floor(format.div(left, right)));
    case "mod": {
      // At comptime, unlike run time, only a negative dividend is adjusted.
      const remainder = format.rem(left, right);
      if (!(format.compare(left, 0n) < 0)) return floatFromBits(bits, remainder);
      return floatFromBits(bits, format.rem(format.add(remainder, right), right));
    }
    default:
      return floatFromBits(bits, format[name](left, right));
  }
}

export function floatMulAdd(bits: FloatBits, a: Float, b: Float, c: Float): Float {
  const pattern = (value: Float): bigint => floatToBits(bits, value);
  return floatFromBits(bits, softFloat(bits).mulAdd(pattern(a), pattern(b), pattern(c)));
}

/** Negation, and the builtins of one operand. */
export function floatFunction(bits: FloatBits, name: FloatFunction, value: Float): Float {
  const format = softFloat(bits);
  const pattern = floatToBits(bits, value);
  switch (name) {
    case "neg":
    case "abs":
    case "sqrt":
    case "floor":
    case "ceil":
    case "trunc":
    case "round":
      return floatFromBits(bits, format[name](pattern));
    default:
      return floatFromBits(bits, softMath(format, name, pattern));
  }
}

/** The exact order of any two numbers, of any types: -1, 0 or 1, or NaN when they have none. */
export function orderNumbers(a: IntegerValue | FloatValue, b: IntegerValue | FloatValue): number {
  if (typeof a.value === "number" && typeof b.value === "number") {
    return a.value === b.value ? 0 : Math.sign(a.value - b.value);
  }
  if (a.kind === "float") {
    return b.kind === "float"
      ? f128.compare(widened(a), widened(b))
      : f128.compareToInt(widened(a), b.value);
  }
  if (b.kind === "float") return 0 - orderNumbers(b, a);
  return a.value < b.value ? -1 : a.value > b.value ? 1 : 0;
}

export function compareNumbers(
  operator: ComparisonOperator,
  a: IntegerValue | FloatValue,
  b: IntegerValue | FloatValue,
): boolean {
  const order = orderNumbers(a, b);
  switch (operator) {
    case "==":
      return order === 0;
    case "!=":
      return order !== 0;
    case "<":
      return order < 0;
    case "<=":
      return order <= 0;
    case ">":
      return order > 0;
    case ">=":
      return order >= 0;
  }
}

function widened({ type, value }: FloatValue): bigint {
  return floatToBits(128, convertFloat(floatBitsOf(type), 128, value));
}
