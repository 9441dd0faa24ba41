/** The builtins that work on scalars. */
import type { BuiltinName } from "../../check/model/nodes.js";
import type { Expression } from "../../output/tree.js";
import { absolute, division, exactly, extreme } from "./arithmetic.js";
import {
  countBits,
  reorderBits,
  shiftLeftChecked,
  shiftLeftExactly,
  shiftRightChecked,
} from "./bitwise.js";
import type { Operand, Result } from "./contract.js";
import { bitCast, bitsOf, intFromFloat, isFloat, toFloat } from "./conversions.js";
import { check, deliver, integerOf, withOverflow, wrap } from "./fit.js";
import { floatFunction, floatMulAdd, floatPair, heldBits } from "./floats.js";
import { termOf } from "./term.js";

const OVERFLOWING = { addWithOverflow: "+", subWithOverflow: "-", mulWithOverflow: "*" } as const;

export function numericBuiltin(
  name: BuiltinName,
  operands: readonly Operand[],
  result: Result,
): Expression {
  const [first, second = first] = operands;
  if (!first || !second) throw new Error(`@${name} has no operand`);
  if (name === "bitCast") return bitCast(first, result);
  if (name === "intFromBool") return deliver(bitsOf(first), result);
  if (isFloat(result.type)) return floatBuiltin(name, operands, result);
  if (isFloat(first.type)) {
    // `@round`, `@floor` and `@ceil` may give an integer too.
    const isPlain = name === "intFromFloat" || name === "trunc";
    const code = isPlain ? first.code : floatFunction(heldBits(first.type), name, first.code);
    return intFromFloat({ ...first, code, constant: isPlain ? first.constant : null }, result);
  }
  const a = termOf(first);
  const b = termOf(second);
  switch (name) {
    case "intCast":
      return check(a, result, "cast");
    case "truncate":
      return wrap(a, result);
    case "clz":
    case "ctz":
    case "popCount":
      return countBits(name, a, integerOf(first.type));
    case "byteSwap":
    case "bitReverse":
      return reorderBits(name, a, result);
    case "abs":
      return absolute(a, result);
    case "divTrunc":
    case "divFloor":
    case "divExact":
    case "mod":
    case "rem":
      return division(name, a, b, result);
    case "shlExact":
      return shiftLeftChecked(a, b, result);
    case "shrExact":
      return shiftRightChecked(a, b, result);
    case "min":
    case "max":
      return extreme(name, operands.map(termOf), result);
    case "addWithOverflow":
    case "subWithOverflow":
    case "mulWithOverflow":
      return withOverflow(exactly(OVERFLOWING[name], a, b, result), result);
    case "shlWithOverflow":
      return withOverflow(shiftLeftExactly(a, b, result), result);
    default:
      throw new Error(`@${name} is not an operation on integers`);
  }
}

function floatBuiltin(name: BuiltinName, operands: readonly Operand[], result: Result): Expression {
  const bits = heldBits(result.type);
  const codes = operands.map((operand) => toFloat(operand, result.type));
  switch (name) {
    case "floatCast":
    case "floatFromInt":
      return codes[0]!;
    case "mulAdd":
      return floatMulAdd(bits, codes);
    case "divTrunc":
    case "divFloor":
    case "divExact":
    case "mod":
    case "rem":
    case "min":
    case "max":
      return codes.reduce((left, right) => floatPair(bits, name, left, right));
    default:
      return floatFunction(bits, name, codes[0]!);
  }
}
