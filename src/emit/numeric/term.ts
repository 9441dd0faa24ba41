/** An integer on its way through a calculation, and the conversions among its three forms. */
import type { Type } from "../../check/model/types.js";
import {
  clampRange,
  INT32,
  INT64,
  isWithin,
  isWord,
  NARROW,
  range,
  rangeOfType,
  SAFE,
  UINT32,
  UINT64,
  type Range,
} from "../../ir/intervals.js";
import {
  binary,
  call,
  cast,
  helper,
  keywordType,
  literal,
  method,
  preludeBinding,
} from "../../output/build.js";
import type { Expression } from "../../output/tree.js";
import type { Operand } from "./contract.js";
import { integerLiteral, relabel } from "./literals.js";
import { capitalize, type PreludeValue } from "../../output/prelude-names.js";

/** `wide` is `number | bigint`, and a number whenever the value is a safe integer. */
export type Form = "number" | "bigint" | "wide";

export interface Term {
  readonly code: Expression;
  readonly form: Form;
  /** A number whose range goes beyond `SAFE` is rounded out there, and must still be checked. */
  readonly range: Range;
  /** Set only when the code has no effects. */
  readonly constant?: bigint;
  /** The code may give -0, which must not get out. */
  readonly negativeZero?: boolean;
}

export function formOf(type: Type, wide: boolean): Form {
  if (isWord(type)) return wide ? "wide" : "number";
  return type.kind === "integer" && type.bits > 32 ? "bigint" : "number";
}

export function termOf(operand: Operand): Term {
  const { code, type, wide } = operand;
  if (operand.constant?.kind === "integer") {
    const constant = operand.constant.value;
    const bounds = range(constant);
    const form = isWithin(bounds, SAFE) ? formOf(type, wide) : "bigint";
    const isPlain = form === "wide" && code.kind === "literal";
    return { code, form: isPlain ? "number" : form, range: bounds, constant };
  }
  const form = formOf(type, wide);
  const limits = form === "number" ? clampRange(rangeOfType(type), NARROW) : rangeOfType(type);
  return { code, form, range: operand.range ? clampRange(operand.range, limits) : limits };
}

export function constantTerm(constant: bigint): Term {
  const form = isWithin(range(constant), SAFE) ? "number" : "bigint";
  return { code: integerLiteral(constant, form), form, range: range(constant), constant };
}

/** Whether the term is a number at run time, whatever its TypeScript type. */
export function isNumber(term: Term): boolean {
  return term.form === "number" || (term.form === "wide" && isWithin(term.range, SAFE));
}

/** Exact, except that a number is rounded beyond the safe integers. */
export function codeIn(form: Form, term: Term): Expression {
  const code = withoutNegativeZero(term);
  if (term.form === form || (form === "wide" && term.form === "number")) return code;
  if (term.constant !== undefined) return relabel(code, term.constant, form);
  if (form === "bigint") return widened(code, term);
  const isSafe = isWithin(term.range, SAFE);
  if (form === "wide" && !isSafe) return helper("normalizeWide", code);
  if (term.form === "wide" && isSafe) return cast(code, keywordType("number"));
  if (term.form === "bigint") {
    if (isWithin(term.range, UINT32)) return helper("low32", code);
    if (isWithin(term.range, UINT64)) return helper("fromU64", code);
    if (isWithin(term.range, INT64)) return helper("fromI64", code);
  }
  return call(literal("Number"), code);
}

function widened(code: Expression, { form, range: bounds }: Term): Expression {
  if (form !== "number") return call(literal("BigInt"), code);
  if (isWithin(bounds, UINT32)) return helper("widen", code);
  return helper(isWithin(bounds, INT32) ? "widenSigned" : "widenWord", code);
}

export function termIn(form: Form, term: Term): Term {
  return { ...term, code: codeIn(form, term), form, negativeZero: false };
}

function withoutNegativeZero({ code, range: bounds, negativeZero }: Term): Expression {
  if (!negativeZero) return code;
  const fitsInt32 = bounds.minimum >= -(2n ** 31n) && bounds.maximum < 2n ** 31n;
  return binary(code, fitsInt32 ? "|" : "+", literal("0"));
}

export function math(name: string, ...operands: Expression[]): Expression {
  return method(literal("Math"), name, ...operands);
}

type WithoutPrefix<Name> = Name extends `${"big" | "wide"}${infer Rest}`
  ? Uncapitalize<Rest>
  : never;
type FormHelper = WithoutPrefix<PreludeValue>;

/** A call of the prelude's `name`, `bigName` or `wideName`, whichever takes that form. */
export function helperFor(form: Form, name: FormHelper, ...operands: Expression[]): Expression {
  // Not every helper has every form: a caller asks only for those that its operation can have.
  if (form === "number") return helper(name as PreludeValue, ...operands);
  const prefix = form === "bigint" ? "big" : "wide";
  return helper(`${prefix}${capitalize(name)}` as PreludeValue, ...operands);
}

/** Whether the code is `asUintN(64, …)` or `asIntN(64, …)`. */
export function isWrappedTo64(code: Expression): code is Expression & { kind: "call" } {
  if (code.kind !== "call" || code.callee.kind !== "reference") return false;
  const { binding } = code.callee;
  const [bits] = code.arguments;
  const isWrap = binding === preludeBinding("asUintN") || binding === preludeBinding("asIntN");
  return isWrap && bits?.kind === "literal" && bits.text === "64";
}

/** The term as a bigint, where only its low 64 bits matter: one outer wrap does for all within. */
export function looseBigint(term: Term): Expression {
  const code = codeIn("bigint", term);
  return isWrappedTo64(code) ? code.arguments[1]! : code;
}
