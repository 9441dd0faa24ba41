/** Brings an exact result into its type: by a check, a wrap or a clamp, and only if it may need one. */
import type { IntegerType, Type } from "../../check/model/types.js";
import { clampRange, isWithin, isWord, NARROW, rangeOfType } from "../../ir/intervals.js";
import { binary, helper, isSimple, literal, number } from "../../output/build.js";
import type { BinaryOperator, Expression } from "../../output/tree.js";
import type { Result } from "./contract.js";
import { boundLiteral } from "./literals.js";
import {
  codeIn,
  formOf,
  helperFor,
  isNumber,
  looseBigint,
  math,
  type Form,
  type Term,
} from "./term.js";
import { capitalize } from "../../output/prelude-names.js";

export function integerOf(type: Type): IntegerType {
  if (type.kind !== "integer") throw new Error(`a ${type.kind} is not an integer type`);
  return type;
}

/** For a term that is known, or assumed, to be a value of the result's type. */
export function deliver(term: Term, result: Result): Expression {
  const form = formOf(result.type, result.wide);
  const bounded = { ...term, range: clampRange(term.range, rangeOfType(result.type)) };
  if (form !== "number" || isWithin(bounded.range, NARROW)) return codeIn(form, bounded);
  if (term.form !== "number") return helper("narrow", term.code);
  return helper(integerOf(result.type).signed ? "isize" : "usize", codeIn("number", term));
}

type CheckedInteger = `${"i" | "u"}${8 | 16 | 32 | 64}` | "usize" | "wideIsize" | "wideUsize";

/** `u32(a + b)` for arithmetic, `toU32(x)` for a cast, or no check when safety is off. */
export function check(term: Term, result: Result, purpose: "arithmetic" | "cast"): Expression {
  const type = integerOf(result.type);
  const limits = rangeOfType(type);
  if (!result.safe || isWithin(term.range, limits)) return deliver(term, result);
  const named = (name: CheckedInteger, operand: Expression): Expression =>
    helper(purpose === "cast" ? `to${capitalize(name)}` : name, operand);
  const form = formOf(type, result.wide);
  if (isWord(type)) {
    if (term.form === "number" && !type.signed && (form === "number" || fitsNarrow(term))) {
      return named("usize", codeIn("number", term));
    }
    if (term.form === "number" && form === "number") return deliver(term, result);
    const code = named(type.signed ? "wideIsize" : "wideUsize", codeIn("wide", term));
    return deliver({ code, form: "wide", range: term.range }, result);
  }
  // Each check on numbers turns -0 into 0.
  const operand = codeIn(form, { ...term, negativeZero: false });
  const [sign, bits] = [type.signed ? "i" : "u", type.bits] as const;
  if (bits === 8 || bits === 16 || bits === 32 || bits === 64)
    return named(`${sign}${bits}`, operand);
  if (bits === 128 && purpose === "arithmetic") return helper(`${sign}128`, operand);
  const name = purpose === "cast" ? "intCast" : "checked";
  return helperFor(form, name, operand, ...boundsOf(type, form));
}

function fitsNarrow(term: Term): boolean {
  return term.range.maximum <= NARROW.maximum;
}

export function boundsOf(type: IntegerType, form: Form): [Expression, Expression] {
  const { minimum, maximum } = rangeOfType(type);
  return [boundLiteral(minimum, form), boundLiteral(maximum, form)];
}

export function saturate(term: Term, result: Result): Expression {
  const type = integerOf(result.type);
  const limits = rangeOfType(type);
  const needsFloor = term.range.minimum < limits.minimum;
  const needsCeiling = term.range.maximum > limits.maximum;
  if (!needsFloor && !needsCeiling) return deliver(term, result);
  const { form } = term;
  const operand = codeIn(form, term);
  const [floor, ceiling] = boundsOf(type, form);
  const [name, bound] = needsFloor ? (["max", floor] as const) : (["min", ceiling] as const);
  let code = form === "number" ? math(name, operand, bound) : helperFor(form, name, operand, bound);
  if (needsFloor && needsCeiling) code = helperFor(form, "clamp", operand, floor, ceiling);
  return deliver({ code, form, range: term.range }, result);
}

/** Keeps the low bits, as `+%` and `@truncate` do. */
export function wrap(term: Term, result: Result): Expression {
  const type = integerOf(result.type);
  const limits = rangeOfType(type);
  if (isWithin(term.range, limits)) return deliver(term, result);
  if (type.bits <= 32) return wrapNumber(lowBits(term), type);
  if (isWord(type)) {
    const operand = term.form === "bigint" ? term.code : codeIn("wide", term);
    const code = helper(type.signed ? "wrapIsize" : "wrapUsize", operand);
    return deliver({ code, form: "wide", range: limits }, result);
  }
  return wrapBigint(type.bits <= 64 ? looseBigint(term) : codeIn("bigint", term), type);
}

export function wrapBigint(code: Expression, { signed, bits }: IntegerType): Expression {
  return helper(signed ? "asIntN" : "asUintN", number(bits), code);
}

/**
 * An operation on bigints of up to 64 bits. Under a wrap the engine does it in a machine word, over
 * ten times as fast; so even `&` gets one. Operands share that wrap, but a value that must wait for
 * a call needs its own.
 */
export function wordOperation(
  left: Term,
  operator: BinaryOperator,
  right: Term,
  type: IntegerType,
): Expression {
  const second = looseBigint(right);
  const first = isSimple(second) ? looseBigint(left) : codeIn("bigint", left);
  return wrapBigint(binary(first, operator, second), type);
}

/** A number that has the term's lowest 32 bits. */
export function lowBits(term: Term): Expression {
  if (isNumber(term)) return codeIn("number", { ...term, negativeZero: false });
  if (term.constant !== undefined) return number(Number(BigInt.asIntN(32, term.constant)));
  if (term.form === "wide") return helper("wideLow32", term.code);
  return helper("low32", term.code);
}

/** Of a safe integer, to at most 32 bits. */
export function wrapNumber(code: Expression, { signed, bits }: IntegerType): Expression {
  if (bits === 32) return binary(code, signed ? "|" : ">>>", literal("0"));
  if (!signed || bits === 0) return binary(code, "&", literal(`0x${(2 ** bits - 1).toString(16)}`));
  return binary(binary(code, "<<", number(32 - bits)), ">>", number(32 - bits));
}

/**
 * Sums and bit operations that are right only in their low 32 bits, and are small enough to add
 * to again. The next wrapping operation may take one from under its wrap:
 *
 *     (((a + b) >>> 0) + c) >>> 0    becomes    (a + b + c) >>> 0
 */
const unwrapped = new WeakSet<Expression>();

/** As `wrapNumber`, for the result of an operation on two 32-bit values. */
export function wrapOperation(code: Expression, type: IntegerType): Expression {
  unwrapped.add(code);
  const isInt32 = code.kind !== "binary" || (code.operator !== "+" && code.operator !== "-");
  return type.signed && type.bits === 32 && isInt32 ? code : wrapNumber(code, type);
}

/** The term's code, where only its low 32 bits matter. */
export function looseCode(term: Term): Expression {
  const code = lowBits(term);
  if (code.kind !== "binary" || !unwrapped.has(code.left)) return code;
  const isWrap = code.operator === ">>>" || code.operator === "|";
  return isWrap && code.right.kind === "literal" && code.right.text === "0" ? code.left : code;
}

/** The pair that `@addWithOverflow` and its kin give. */
export function withOverflow(term: Term, result: Result): Expression {
  const type = integerOf(result.type);
  const signed = literal(String(type.signed));
  if (isWord(type)) {
    const name = result.wide ? "wideWithOverflow" : "narrowWithOverflow";
    return helper(name, codeIn("wide", term), signed);
  }
  const form = formOf(type, false);
  const exact = codeIn(form === "number" ? "wide" : form, term);
  return helperFor(form, "withOverflow", exact, number(type.bits), signed);
}
