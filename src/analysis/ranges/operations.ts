/** The range of one node, given those of its operands. */
import type { Builtin, Expression } from "../../check/model/nodes.js";
import type { Type } from "../../check/model/types.js";
import type { ArithmeticOperator } from "../../syntax/tree.js";
import {
  absoluteRange,
  clampRange,
  combineRanges,
  isWithin,
  range,
  rangeOfType,
  unionRange,
  type Range,
  type RangeOperation,
} from "../../ir/intervals.js";
import { isSlice } from "../../ir/forms.js";

/** No allocator hands out more, and no typed array holds more. */
export const LENGTH = range(0n, 2n ** 48n);

export type RangeOf = (integer: Expression) => Range;

/** Of a node of integer type. Null when nothing is known. */
export function rangeOfOperation(node: Expression, of: RangeOf): Range | null {
  switch (node.kind) {
    case "field":
      return isSlice(node.base.type) ? LENGTH : null;
    case "coerce":
      return node.operand.type.kind === "integer" ? of(node.operand) : null;
    case "sequence":
      return of(node.result);
    case "if":
      return node.otherwise && rangeOfBranches([node.then, node.otherwise], of);
    case "switch":
      if (node.label !== null) return null;
      return rangeOfBranches(
        node.prongs.map((prong) => prong.body),
        of,
      );
    case "unary":
      if (node.operator !== "-") return null;
      return clampRange(combineRanges("-", range(0n), of(node.operand)), rangeOfType(node.type));
    case "binary":
      if (node.left.type.kind === "pointer") return null;
      return rangeOfOperator(node.operator, of(node.left), of(node.right), node.type);
    case "builtin":
      return rangeOfBuiltin(node, of);
    default:
      return null;
  }
}

export function rangeOfOperator(
  operator: ArithmeticOperator,
  left: Range,
  right: Range,
  type: Type,
): Range {
  const plain = operator.length > 1 ? operator.replace(/[%|]$/, "") : operator;
  const operation = plain === "/" ? "divTrunc" : plain === "%" ? "rem" : (plain as RangeOperation);
  const exact = combineRanges(operation, left, right);
  const wraps = operator === "<<" || (operator !== "%" && operator.endsWith("%"));
  return wraps ? wrapped(exact, type) : clampRange(exact, rangeOfType(type));
}

function wrapped(exact: Range, type: Type): Range {
  return isWithin(exact, rangeOfType(type)) ? exact : rangeOfType(type);
}

function rangeOfBranches(branches: readonly Expression[], of: RangeOf): Range | null {
  const ranges = branches.filter((branch) => branch.type.kind !== "noreturn").map(of);
  return ranges.length > 0 ? ranges.reduce(unionRange) : null;
}

function rangeOfBuiltin({ name, operands, type }: Builtin, of: RangeOf): Range | null {
  const first = operands[0];
  if (name === "intFromBool") return range(0n, 1n);
  if (!first || !operands.every((operand) => operand.type.kind === "integer")) return null;
  const combined = (operation: RangeOperation): Range =>
    clampRange(
      operands.map(of).reduce((a, b) => combineRanges(operation, a, b)),
      rangeOfType(type),
    );
  switch (name) {
    case "intCast":
      return clampRange(of(first), rangeOfType(type));
    case "truncate":
    case "bitCast":
      return wrapped(of(first), type);
    case "abs":
      return absoluteRange(of(first));
    case "clz":
    case "ctz":
    case "popCount":
      return first.type.kind === "integer" ? range(0n, BigInt(first.type.bits)) : null;
    case "divTrunc":
    case "divFloor":
    case "divExact":
    case "mod":
    case "rem":
    case "min":
    case "max":
      return combined(name);
    case "shlExact":
      return combined("<<");
    case "shrExact":
      return combined(">>");
    default:
      return null;
  }
}
