/** Integer bit operations, shifts and bit counts. */
import { integerType } from "../../check/model/intern.js";
import type { IntegerType } from "../../check/model/types.js";
import {
  clampRange,
  combineRanges,
  INT32,
  isWithin,
  isWord,
  range,
  rangeOfType,
  SAFE,
  UINT32,
  UINT64,
} from "../../ir/intervals.js";
import { binary, helper, literal, number, unary } from "../../output/build.js";
import type { Expression } from "../../output/tree.js";
import { exactly, workingForm } from "./arithmetic.js";
import type { Result } from "./contract.js";
import {
  boundsOf,
  deliver,
  integerOf,
  looseCode,
  saturate,
  wordOperation,
  wrap,
  wrapBigint,
  wrapOperation,
} from "./fit.js";
import { integerLiteral } from "./literals.js";
import {
  codeIn,
  constantTerm,
  helperFor,
  isNumber,
  isWrappedTo64,
  looseBigint,
  math,
  termIn,
  type Term,
} from "./term.js";
import { capitalize } from "../../output/prelude-names.js";

const BIT_NAMES = { "&": "And", "|": "Or", "^": "Xor" } as const;

export function bitwise(
  operator: "&" | "|" | "^",
  left: Term,
  right: Term,
  result: Result,
): Expression {
  const bounds = combineRanges(operator, left.range, right.range);
  const form = workingForm(result, true, left, right);
  if (form === "bigint") {
    const type = integerOf(result.type);
    if (type.bits <= 64) return wordOperation(left, operator, right, type);
    return binary(codeIn(form, left), operator, codeIn(form, right));
  }
  if (isWithin(bounds, INT32) || isWithin(bounds, UINT32)) {
    const code = binary(looseCode(left), operator, looseCode(right));
    return isWithin(bounds, INT32) ? code : wrapOperation(code, integerType(false, 32));
  }
  const isPlain = form === "number" && (isWithin(bounds, SAFE) || !result.wide);
  const working = isPlain ? "number" : "wide";
  const name = `${isPlain ? "bit" : "wide"}${BIT_NAMES[operator]}` as const;
  const code = helper(name, codeIn(working, left), codeIn(working, right));
  return deliver({ code, form: working, range: bounds }, result);
}

export function complement(operand: Term, result: Result): Expression {
  const type = integerOf(result.type);
  if (isWord(type)) {
    const allOnes = constantTerm(type.signed ? -1n : rangeOfType(type).maximum);
    return deliver(exactly("-", allOnes, operand, result), result);
  }
  if (type.bits <= 32) {
    const code = unary("~", looseCode(operand));
    return type.signed && type.bits > 0 ? code : wrapOperation(code, type);
  }
  const allOnes = constantTerm(type.signed ? -1n : rangeOfType(type).maximum);
  if (type.bits <= 64) return wordOperation(operand, "^", allOnes, type);
  const code = unary("~", codeIn("bigint", operand));
  return type.signed ? code : wrapBigint(code, type);
}

/** The amount as a number, checked where its type can hold more than the width allows. */
export function shiftAmount(amount: Term, result: Result): Term {
  const { bits } = integerOf(result.type);
  const allowed = range(0n, BigInt(Math.max(bits - 1, 0)));
  const term = termIn("number", amount);
  if (isWithin(term.range, allowed)) return term;
  const code = result.safe ? helper("shiftAmount", term.code, number(bits)) : term.code;
  return { code, form: "number", range: clampRange(term.range, allowed) };
}

/** With no bits dropped. */
export function shiftLeftExactly(value: Term, amount: Term, result: Result): Term {
  const bounds = combineRanges("<<", value.range, amount.range);
  const form = workingForm(result, isWithin(bounds, SAFE), value);
  const operand = codeIn(form, value);
  const count = codeIn(form === "bigint" ? form : "number", amount);
  if (form === "wide") return { code: helper("wideShl", operand, count), form, range: bounds };
  const isNative = form === "bigint" || isWithin(bounds, INT32);
  const code = isNative ? binary(operand, "<<", count) : binary(operand, "*", powerOfTwo(amount));
  return { code, form, range: bounds };
}

function powerOfTwo(amount: Term): Expression {
  if (amount.constant !== undefined) return integerLiteral(1n << amount.constant, "number");
  const count = codeIn("number", amount);
  if (amount.range.maximum < 31n) return binary(literal("1"), "<<", count);
  return helper("twoToThe", count);
}

export function shiftLeft(value: Term, written: Term, result: Result): Expression {
  const type = integerOf(result.type);
  const amount = shiftAmount(written, result);
  const term = shiftLeftExactly(value, amount, result);
  if (term.form === "bigint" && type.bits <= 64) {
    const operand = looseBigint(value);
    if (amount.constant === undefined) {
      return wrap(
        { ...term, code: helper("shl64", codeIn("bigint", value), amount.code), range: UINT64 },
        result,
      );
    }
    return wrapBigint(binary(operand, "<<", codeIn("bigint", amount)), type);
  }
  if (type.bits > 32 || isWithin(term.range, clampRange(rangeOfType(type), INT32))) {
    return wrap(term, result);
  }
  return wrapOperation(binary(looseCode(value), "<<", amount.code), type);
}

export function shiftLeftSaturating(value: Term, amount: Term, result: Result): Expression {
  const bits = BigInt(integerOf(result.type).bits);
  // A shift by the whole width already saturates everything but zero.
  const capped: Term =
    amount.range.maximum <= bits
      ? amount
      : {
          code: math("min", codeIn("number", amount), number(Number(bits))),
          form: "number",
          range: range(0n, bits),
        };
  return saturate(shiftLeftExactly(value, capped, result), result);
}

export function shiftLeftChecked(value: Term, written: Term, result: Result): Expression {
  const type = integerOf(result.type);
  if (!result.safe) return shiftLeft(value, written, result);
  const term = shiftLeftExactly(value, shiftAmount(written, result), result);
  if (isWithin(term.range, rangeOfType(type))) return deliver(term, result);
  const code = helper("shiftedExactly", term.code, ...boundsOf(type, "wide"));
  return deliver({ ...term, code }, result);
}

export function shiftRight(value: Term, written: Term, result: Result): Expression {
  const amount = shiftAmount(written, result);
  const bounds = combineRanges(">>", value.range, amount.range);
  const form = workingForm(result, true, value);
  const operand = codeIn(form, value);
  if (form === "bigint") return bigintShiftRight(value, amount, integerOf(result.type));
  if (form === "number" && amount.range.maximum < 32n) {
    if (isWithin(value.range, INT32)) return binary(operand, ">>", amount.code);
    if (isWithin(value.range, UINT32)) return binary(looseCode(value), ">>>", amount.code);
  }
  const code = helper(form === "wide" ? "wideShr" : "shiftRight", operand, amount.code);
  return deliver({ code, form, range: bounds }, result);
}

/**
 * The inner wrap changes no value. It lets the engine shift a machine word, and it keeps Node 20's
 * optimiser from aborting the process on a shift of a value that came from two branches.
 */
function bigintShiftRight(value: Term, amount: Term, type: IntegerType): Expression {
  if (amount.constant === undefined && type.bits <= 64 && !type.signed) {
    return helper("shr64", codeIn("bigint", value), amount.code);
  }
  const code = codeIn("bigint", value);
  const isFresh = type.bits > 64 ? code.kind === "binary" : isWrappedTo64(code);
  const word = integerType(type.signed, Math.max(type.bits, 64));
  const shifted = binary(isFresh ? code : wrapBigint(code, word), ">>", codeIn("bigint", amount));
  return type.bits > 64 ? shifted : wrapBigint(shifted, word);
}

export function shiftRightChecked(value: Term, written: Term, result: Result): Expression {
  if (!result.safe) return shiftRight(value, written, result);
  const amount = shiftAmount(written, result);
  const form = isNumber(value) ? "number" : "bigint";
  const code = helperFor(form, "shrExact", codeIn(form, value), amount.code);
  return deliver({ code, form, range: combineRanges(">>", value.range, amount.range) }, result);
}

/** The operand's bits, as a value that is not negative. */
function unsignedBits(operand: Term, { bits }: IntegerType): Expression {
  return wrap(operand, { type: integerType(false, bits), wide: false, safe: false });
}

export function countBits(
  name: "clz" | "ctz" | "popCount",
  operand: Term,
  type: IntegerType,
): Expression {
  const { bits } = type;
  if (bits === 64 && isNumber(operand) && operand.range.minimum >= 0n)
    return helper(`narrow${capitalize(name)}`, codeIn("number", operand));
  const value = unsignedBits(operand, type);
  if (bits > 32) return helperFor("bigint", name, value, number(bits));
  if (name === "ctz") return helper(name, value, number(bits));
  if (name === "popCount") return helper(name, value);
  return bits === 32 ? math("clz32", value) : binary(math("clz32", value), "-", number(32 - bits));
}

export function reorderBits(
  name: "byteSwap" | "bitReverse",
  operand: Term,
  result: Result,
): Expression {
  const type = integerOf(result.type);
  if (type.bits <= (name === "byteSwap" ? 8 : 1)) return deliver(operand, result);
  const form = type.bits > 32 ? "bigint" : "number";
  const code = helperFor(form, name, unsignedBits(operand, type), number(type.bits));
  return wrap({ code, form, range: rangeOfType(integerType(false, type.bits)) }, result);
}
