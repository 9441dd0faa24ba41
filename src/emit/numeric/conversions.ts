/** Conversions between integers, floats and bools. */
import { integerType } from "../../check/model/intern.js";
import type { Type } from "../../check/model/types.js";
import type { FloatValue, IntegerValue } from "../../check/model/values.js";
import {
  convertFloat,
  floatBitsOf,
  floatFromInteger,
  integerFromFloat,
  orderNumbers,
  type FloatBits,
} from "../../check/numeric/floats.js";
import { isWithin, isWord, range, rangeOfType, SAFE } from "../../ir/intervals.js";
import { binary, conditional, helper, literal, method } from "../../output/build.js";
import type { Expression } from "../../output/tree.js";
import type { Operand, Result } from "./contract.js";
import { boundsOf, deliver, integerOf, wrap } from "./fit.js";
import { heldBits, roundTo, softFormat } from "./floats.js";
import { nameOf, numericLiteral } from "./literals.js";
import { codeIn, constantTerm, formOf, helperFor, termOf, type Term } from "./term.js";

const PRECISION = { 16: 11n, 32: 24n } as const;
const TO_BITS = { 16: "halfToBits", 32: "bitsFromF32", 64: "bitsFromF64" } as const;
const FROM_BITS = { 16: "halfFromBits", 32: "f32FromBits", 64: "f64FromBits" } as const;

export function isFloat(type: Type): boolean {
  return type.kind === "float" || type.kind === "comptime_float";
}

export function numericCoercion(operand: Operand, result: Result): Expression {
  if (result.type.kind === "bool") return operand.code;
  if (isFloat(result.type)) return toFloat(operand, result.type);
  if (isFloat(operand.type)) return intFromFloat(operand, result);
  return result.type.kind === "integer" ? deliver(termOf(operand), result) : operand.code;
}

/** From an integer or another float, rounding to the nearest. */
export function toFloat(operand: Operand, type: Type): Expression {
  const { constant, code } = operand;
  if (operand.type === type) return code;
  if (constant?.kind === "integer" || constant?.kind === "float") {
    return constantToFloat(operand, constant, type);
  }
  const to = heldBits(type);
  if (!isFloat(operand.type)) return floatFromInt(termOf(operand), to);
  const from = heldBits(operand.type);
  if (from === to) return code;
  if (from <= 64) {
    if (to > 64) return method(softFormat(to), "fromNumber", code);
    return to < from ? roundTo(to, code) : code;
  }
  if (to === 64) return method(softFormat(from), "toNumber", code);
  const pattern = method(softFormat(to), "convert", softFormat(from), code);
  return to > 64 ? pattern : method(softFormat(to), "toNumber", pattern);
}

/** A named constant keeps its name wherever the number that it holds leads to the right value. */
function constantToFloat(
  operand: Operand,
  from: IntegerValue | FloatValue,
  type: Type,
): Expression {
  const bits = floatBitsOf(type);
  const convert = (to: FloatBits): number | bigint =>
    from.kind === "integer"
      ? floatFromInteger(to, from.value)
      : convertFloat(floatBitsOf(from.type), to, from.value);
  const converted: FloatValue = { kind: "float", type, value: convert(bits) };
  const isNumber =
    from.kind === "integer" ? termOf(operand).form === "number" : heldBits(from.type) <= 64;
  if (isNumber && bits <= 64 && convertFloat(64, bits, convert(64)) === converted.value) {
    const isExact = bits === 64 || orderNumbers(from, converted) === 0;
    return isExact ? operand.code : roundTo(bits, operand.code);
  }
  const code = numericLiteral(converted, null);
  const name = nameOf(operand.code);
  return code.kind === "literal" && name !== undefined ? literal(code.text, name) : code;
}

function floatFromInt(term: Term, bits: FloatBits): Expression {
  if (bits === 80 || bits === 128) return method(softFormat(bits), "fromInt", term.code);
  if (bits === 32 && !isWithin(term.range, SAFE)) return helper("f32FromInt", term.code);
  const code = codeIn("number", term);
  if (bits === 64) return code;
  const limit = 1n << PRECISION[bits];
  return isWithin(term.range, range(-limit, limit)) ? code : roundTo(bits, code);
}

export function intFromFloat(operand: Operand, result: Result): Expression {
  const { code, constant } = operand;
  if (constant?.kind === "float") {
    const whole = integerFromFloat(floatBitsOf(constant.type), constant.value);
    const fits = whole !== null && isWithin(range(whole), rangeOfType(result.type));
    if (fits) return deliver(constantTerm(whole), result);
  }
  const type = integerOf(result.type);
  const limits = rangeOfType(type);
  const bits = heldBits(operand.type);
  if (bits > 64) {
    const whole = helper("intFromSoftFloat", softFormat(bits), code, ...boundsOf(type, "bigint"));
    return deliver({ code: whole, form: "bigint", range: limits }, result);
  }
  if (isWord(type)) {
    const whole = helper("wideIntFromFloat", code, literal(String(type.signed)));
    return deliver({ code: whole, form: "wide", range: limits }, result);
  }
  const form = formOf(type, false);
  if (form === "number" && !result.safe) {
    return binary(code, type.signed || type.bits < 32 ? "|" : ">>>", literal("0"));
  }
  return helperFor(form, "intFromFloat", code, ...boundsOf(type, form));
}

export function bitCast(operand: Operand, result: Result): Expression {
  const { type } = result;
  if (operand.type === type && type.kind !== "integer") return operand.code;
  const bits = bitsOf(operand);
  if (type.kind === "bool") return binary(codeIn("number", bits), "!==", literal("0"));
  if (type.kind !== "float") return wrap(bits, result);
  const pattern = wrap(bits, { type: integerType(false, type.bits), wide: false, safe: false });
  return type.bits === 80 || type.bits === 128 ? pattern : helper(FROM_BITS[type.bits], pattern);
}

/** An integer that has the operand's bits. */
export function bitsOf(operand: Operand): Term {
  const { code, type } = operand;
  if (type.kind === "bool") {
    const bit = conditional(code, literal("1"), literal("0"));
    return { code: bit, form: "number", range: range(0n, 1n) };
  }
  if (type.kind !== "float") return termOf(operand);
  const pattern = integerType(false, type.bits);
  return {
    code: type.bits === 80 || type.bits === 128 ? code : helper(TO_BITS[type.bits], code),
    form: formOf(pattern, false),
    range: rangeOfType(pattern),
  };
}
