/** Integer sums, products and quotients: the exact result first, then what makes it fit. */
import {
  absoluteRange,
  combineRanges,
  includesZero,
  INT64,
  isWithin,
  isWord,
  NARROW,
  rangeOfType,
  SAFE,
  type Range,
} from "../../ir/intervals.js";
import { binary, helper, unary } from "../../output/build.js";
import type { Expression } from "../../output/tree.js";
import type { Result } from "./contract.js";
import {
  check,
  deliver,
  integerOf,
  looseCode,
  saturate,
  wordOperation,
  wrap,
  wrapOperation,
} from "./fit.js";
import {
  codeIn,
  constantTerm,
  formOf,
  helperFor,
  isNumber,
  math,
  termIn,
  type Form,
  type Term,
} from "./term.js";

export type Operation = "+" | "-" | "*";
export type Division = "divTrunc" | "divFloor" | "divExact" | "rem" | "mod";

const WIDE_HELPERS = { "+": "wideAdd", "-": "wideSub", "*": "wideMul" } as const;

/**
 * A narrow value has 2^52 of room above its limit. Steps this small would have to run for days on
 * end, with no other operation on the value, to use that up.
 */
const SMALL_STEP: Range = { minimum: -8n, maximum: 8n };

/** The cheapest form in which an operation on these operands can be carried out. */
export function workingForm(result: Result, isExactAsNumber: boolean, ...operands: Term[]): Form {
  if (formOf(result.type, result.wide) === "bigint") return "bigint";
  return isExactAsNumber && operands.every(isNumber) ? "number" : "wide";
}

/** With `mayRound`, the caller will reject or clamp whatever lies beyond the safe integers. */
export function exactly(
  operation: Operation,
  left: Term,
  right: Term,
  result: Result,
  mayRound = false,
): Term {
  const range = combineRanges(operation, left.range, right.range);
  const form = workingForm(result, mayRound || isWithin(range, SAFE), left, right);
  const a = codeIn(form, left);
  const b = codeIn(form, right);
  if (form === "wide") return { code: helper(WIDE_HELPERS[operation], a, b), form, range };
  const negativeZero =
    form === "number" &&
    operation === "*" &&
    (timesNegative(left.range, right.range) || timesNegative(right.range, left.range));
  return { code: binary(a, operation, b), form, range, negativeZero };
}

function timesNegative(zero: Range, negative: Range): boolean {
  return includesZero(zero) && negative.minimum < 0n;
}

export function checked(operation: Operation, left: Term, right: Term, result: Result): Expression {
  const form = formOf(result.type, result.wide);
  const term = exactly(operation, left, right, result, form === "number");
  if (isWord(result.type) && term.form === "number" && operation !== "*") {
    const isStep = [left, right].some((operand) => isWithin(operand.range, SMALL_STEP));
    const mayUnderflow = result.safe && term.range.minimum < rangeOfType(result.type).minimum;
    const areNarrow = isWithin(left.range, NARROW) && isWithin(right.range, NARROW);
    if (isStep && areNarrow && !mayUnderflow) return term.code;
  }
  if (term.negativeZero && !result.safe && integerOf(result.type).bits <= 32) {
    return math("imul", codeIn("number", left), codeIn("number", right));
  }
  return check(term, result, "arithmetic");
}

export function wrapping(
  operation: Operation,
  left: Term,
  right: Term,
  result: Result,
): Expression {
  const type = integerOf(result.type);
  const term = exactly(operation, left, right, result);
  if (term.form === "bigint" && type.bits <= 64) {
    return wordOperation(left, operation, right, type);
  }
  if (type.bits > 32 || isWithin(term.range, rangeOfType(type))) return wrap(term, result);
  const a = looseCode(left);
  const b = looseCode(right);
  return wrapOperation(operation === "*" ? math("imul", a, b) : binary(a, operation, b), type);
}

export function saturating(
  operation: Operation,
  left: Term,
  right: Term,
  result: Result,
): Expression {
  return saturate(exactly(operation, left, right, result, !isWord(result.type)), result);
}

export function negation(operand: Term, result: Result, wraps: boolean): Expression {
  const term = exactly("-", constantTerm(0n), operand, result);
  // `0 - x` is never -0, so `-x` is written only where something else sees to that.
  const isCleaned = wraps || (result.safe && !isWithin(term.range, rangeOfType(result.type)));
  const isPlain = term.form === "bigint" || (isCleaned && integerOf(result.type).bits <= 32);
  const code = isPlain ? unary("-", codeIn(term.form, operand)) : term.code;
  const negated = { ...term, code, negativeZero: isPlain && term.form === "number" };
  return wraps ? wrap(negated, result) : check(negated, result, "arithmetic");
}

export function division(
  name: Division,
  left: Term,
  right: Term,
  result: Result,
  isFullWidth = false,
): Expression {
  const range = combineRanges(name, left.range, right.range);
  const form = workingForm(result, true, left, right);
  const a = codeIn(form, left);
  let b = codeIn(form, right);
  // A bigint division by zero would throw a RangeError, so that is checked in every mode.
  if (includesZero(right.range) && (result.safe || form !== "number")) {
    b = helperFor(form, "nonZero", b);
  }
  const isSigned = left.range.minimum < 0n || right.range.minimum < 0n;
  const operation = simplestDivision(name, isSigned, result.safe);
  if (operation === "rem" && !isSigned && form === "bigint" && isPowerOfTwo(right.constant)) {
    const mask = constantTerm(right.constant - 1n);
    const type = integerOf(result.type);
    return type.bits > 64
      ? binary(a, "&", codeIn(form, mask))
      : wordOperation(left, "&", mask, type);
  }
  if (isFullWidth && form === "bigint" && !isWithin(left.range, INT64))
    return helper("rem64", a, b);
  const isNative = form !== "wide" && (operation === "divTrunc" || operation === "rem");
  let code = isNative
    ? binary(a, operation === "rem" ? "%" : "/", b)
    : helperFor(form, operation, a, b);
  const isRounded = form === "number" && (operation === "divTrunc" || operation === "divFloor");
  if (isRounded) code = math(operation === "divTrunc" ? "trunc" : "floor", binary(a, "/", b));
  const negativeZero = isSigned && form === "number" && (isNative || isRounded);
  return check({ code, form, range, negativeZero }, result, "arithmetic");
}

function isPowerOfTwo(value: bigint | undefined): value is bigint {
  return value !== undefined && value > 0n && (value & (value - 1n)) === 0n;
}

function simplestDivision(name: Division, isSigned: boolean, safe: boolean): Division {
  if (name === "mod" && !isSigned) return "rem";
  if (name === "divFloor" && !isSigned) return "divTrunc";
  return name === "divExact" && !safe ? "divTrunc" : name;
}

export function extreme(name: "min" | "max", operands: Term[], result: Result): Expression {
  const range = operands.map((each) => each.range).reduce((a, b) => combineRanges(name, a, b));
  const resultForm = formOf(result.type, result.wide);
  // Rounding keeps the order, so an operand too big to be exact is also too big to be chosen.
  if (resultForm !== "bigint" && isWithin(range, SAFE)) {
    const code = math(name, ...operands.map((each) => codeIn("number", each)));
    return deliver({ code, form: "number", range }, result);
  }
  const form = resultForm === "bigint" ? "bigint" : "wide";
  const code = operands
    .map((each) => codeIn(form, each))
    .reduce((a, b) => helperFor(form, name, a, b));
  return deliver({ code, form, range }, result);
}

export function absolute(operand: Term, result: Result): Expression {
  if (operand.range.minimum >= 0n) return deliver(operand, result);
  const { code, form } = isNumber(operand) ? termIn("number", operand) : operand;
  const magnitude = form === "number" ? math("abs", code) : helperFor(form, "abs", code);
  return deliver({ code: magnitude, form, range: absoluteRange(operand.range) }, result);
}
