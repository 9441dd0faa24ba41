/** Comparisons, which are exact whatever the mix of types. */
import { isWithin, SAFE } from "../../ir/intervals.js";
import type { ComparisonOperator } from "../../syntax/tree.js";
import { binary, cast, helper, keywordType, literal, method, not } from "../../output/build.js";
import type { BinaryOperator, Expression } from "../../output/tree.js";
import type { Operand } from "./contract.js";
import { isFloat, toFloat } from "./conversions.js";
import { heldBits, softFormat } from "./floats.js";
import { codeIn, termOf } from "./term.js";

export function numericComparison(
  written: ComparisonOperator,
  left: Operand,
  right: Operand,
): Expression {
  const operator = written === "==" ? "===" : written === "!=" ? "!==" : written;
  if (left.type.kind === "bool") return binary(left.code, operator, right.code);
  if (isFloat(left.type) && isFloat(right.type)) return compareFloats(operator, left, right);
  if (isFloat(left.type) || isFloat(right.type)) return compareMixed(operator, left, right);
  return compareIntegers(operator, left, right);
}

function compareIntegers(operator: BinaryOperator, left: Operand, right: Operand): Expression {
  const a = termOf(left);
  const b = termOf(right);
  const variable = a.constant === undefined ? a : b;
  const hasConstant = a.constant !== undefined || b.constant !== undefined;
  const isEquality = operator === "===" || operator === "!==";
  // A narrow `usize` may be compared with `maxInt(usize)`, which TypeScript takes for a mistake.
  const other = variable === a ? b : a;
  const isHuge = other.constant !== undefined && !isWithin(other.range, SAFE);
  if (isEquality && isHuge && variable.form === "number")
    return binary(cast(variable.code, keywordType("unknown")), operator, codeIn("wide", other));
  if (hasConstant && variable.form !== "bigint") {
    return binary(codeIn("wide", a), operator, codeIn("wide", b));
  }
  // JavaScript orders numbers among bigints, but never finds the two identical.
  const needsOneForm = hasConstant || isEquality;
  if (needsOneForm && (a.form === "bigint" || b.form === "bigint")) {
    return binary(codeIn("bigint", a), operator, codeIn("bigint", b));
  }
  return binary(a.code, operator, b.code);
}

function compareFloats(operator: BinaryOperator, left: Operand, right: Operand): Expression {
  const rank = ({ type }: Operand): number => (type.kind === "float" ? type.bits : 0);
  const { type } = rank(left) >= rank(right) ? left : right;
  const a = toFloat(left, type);
  const b = toFloat(right, type);
  if (heldBits(type) <= 64) return binary(a, operator, b);
  return binary(method(softFormat(heldBits(type)), "compare", a, b), operator, literal("0"));
}

function compareMixed(operator: BinaryOperator, left: Operand, right: Operand): Expression {
  const [float, integer] = isFloat(left.type) ? [left, right] : [right, left];
  const bits = heldBits(float.type);
  if (bits > 64) {
    const name = float === left ? "compareToInt" : "compareFromInt";
    return binary(method(softFormat(bits), name, left.code, right.code), operator, literal("0"));
  }
  if (termOf(integer).form === "number" || (operator !== "===" && operator !== "!==")) {
    return binary(left.code, operator, right.code);
  }
  const same = helper("sameNumber", left.code, right.code);
  return operator === "===" ? same : not(same);
}
