/** Float arithmetic: JavaScript's own, rounded to the type, or the prelude's for `f80` and `f128`. */
import type { Type } from "../../check/model/types.js";
import type { FloatBits } from "../../check/numeric/floats.js";
import {
  binary,
  helper,
  literal,
  method,
  number,
  prelude,
  string,
  unary,
} from "../../output/build.js";
import type { Expression } from "../../output/tree.js";
import { math } from "./term.js";

const SOFT_METHODS = { "+": "add", "-": "sub", "*": "mul", "/": "div" } as const;
const SOFT_FORMATS = {
  16: "softF16",
  32: "softF32",
  64: "softF64",
  80: "f80",
  128: "f128",
} as const;

/** A `comptime_float` that reaches run time is held as an `f64`. */
export function heldBits(type: Type): FloatBits {
  return type.kind === "float" ? type.bits : 64;
}

export function softFormat(bits: FloatBits): Expression {
  return prelude(SOFT_FORMATS[bits]);
}

/** A number has over twice the precision of `f32`, so rounding its result is never rounding twice. */
export function roundTo(bits: FloatBits, code: Expression): Expression {
  return bits === 16 || bits === 32 ? helper(`f${bits}`, code) : code;
}

export function floatOperator(
  bits: FloatBits,
  operator: "+" | "-" | "*" | "/",
  left: Expression,
  right: Expression,
): Expression {
  if (bits > 64) return method(softFormat(bits), SOFT_METHODS[operator], left, right);
  return roundTo(bits, binary(left, operator, right));
}

export function floatPair(
  bits: FloatBits,
  name: "divTrunc" | "divFloor" | "divExact" | "rem" | "mod" | "min" | "max",
  left: Expression,
  right: Expression,
): Expression {
  if (name === "divTrunc" || name === "divFloor" || name === "divExact") {
    const quotient = floatOperator(bits, "/", left, right);
    return floatFunction(bits, name === "divFloor" ? "floor" : "trunc", quotient);
  }
  if (bits > 64) return method(softFormat(bits), name, left, right);
  if (name === "rem") return binary(left, "%", right);
  if (name === "mod") return roundTo(bits, helper("floatMod", left, right));
  return helper(name === "min" ? "floatMin" : "floatMax", left, right);
}

export function floatMulAdd(bits: FloatBits, operands: readonly Expression[]): Expression {
  if (bits > 64) return method(softFormat(bits), "mulAdd", ...operands);
  return helper("mulAdd", number(bits), ...operands);
}

/** Negation, or a builtin of one operand. */
export function floatFunction(bits: FloatBits, name: string, operand: Expression): Expression {
  const isExact = ["neg", "abs", "floor", "ceil", "trunc", "round"].includes(name);
  if (bits > 64) {
    if (isExact || name === "sqrt") return method(softFormat(bits), name, operand);
    return helper("softMath", softFormat(bits), string(name), operand);
  }
  if (name === "neg") return unary("-", operand);
  if (name === "round") return helper("round", operand);
  if (isExact) return math(name, operand);
  return roundTo(bits, name === "exp2" ? binary(literal("2"), "**", operand) : math(name, operand));
}
