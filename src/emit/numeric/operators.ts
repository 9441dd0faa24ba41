/** Zig's unary and binary operators on scalars. */
import type { ArithmeticOperator } from "../../syntax/tree.js";
import { binary, helper, isSimple, not } from "../../output/build.js";
import type { Expression } from "../../output/tree.js";
import { checked, division, negation, saturating, wrapping, type Operation } from "./arithmetic.js";
import { bitwise, complement, shiftLeft, shiftLeftSaturating, shiftRight } from "./bitwise.js";
import type { Operand, Result } from "./contract.js";
import { isFloat, toFloat } from "./conversions.js";
import { floatFunction, floatOperator, floatPair, heldBits } from "./floats.js";
import { termOf } from "./term.js";

export function numericBinary(
  operator: ArithmeticOperator,
  left: Operand,
  right: Operand,
  result: Result,
): Expression {
  if (result.type.kind === "bool") return boolBinary(operator, left.code, right.code);
  if (isFloat(result.type)) return floatBinary(operator, left, right, result);
  const a = termOf(left);
  const b = termOf(right);
  switch (operator) {
    case "+":
    case "-":
    case "*":
      return checked(operator, a, b, result);
    case "+%":
    case "-%":
    case "*%":
      return wrapping(operator.charAt(0) as Operation, a, b, result);
    case "+|":
    case "-|":
    case "*|":
      return saturating(operator.charAt(0) as Operation, a, b, result);
    case "/":
      return division("divTrunc", a, b, result);
    case "%":
      return division("rem", a, b, result, left.isFullWidth);
    case "<<":
      return shiftLeft(a, b, result);
    case "<<|":
      return shiftLeftSaturating(a, b, result);
    case ">>":
      return shiftRight(a, b, result);
    case "&":
    case "|":
    case "^":
      return bitwise(operator, a, b, result);
  }
}

function boolBinary(operator: ArithmeticOperator, left: Expression, right: Expression): Expression {
  if (operator === "^") return binary(left, "!==", right);
  if (isSimple(right)) return binary(left, operator === "&" ? "&&" : "||", right);
  return helper(operator === "&" ? "both" : "either", left, right);
}

function floatBinary(
  operator: ArithmeticOperator,
  left: Operand,
  right: Operand,
  { type }: Result,
): Expression {
  const a = toFloat(left, type);
  const b = toFloat(right, type);
  if (operator === "%") return floatPair(heldBits(type), "rem", a, b);
  return floatOperator(heldBits(type), operator as Operation | "/", a, b);
}

export function numericUnary(
  operator: "-" | "-%" | "~" | "!",
  operand: Operand,
  result: Result,
): Expression {
  if (result.type.kind === "bool") return not(operand.code);
  if (isFloat(result.type)) return floatFunction(heldBits(result.type), "neg", operand.code);
  if (operator === "~" || operator === "!") return complement(termOf(operand), result);
  return negation(termOf(operand), result, operator === "-%");
}
