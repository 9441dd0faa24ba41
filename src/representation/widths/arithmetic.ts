/** How large the result of each operation on a `usize` or `isize` is taken to be. */
import type { BuiltinName } from "../../check/model/nodes.js";
import type { ArithmeticOperator } from "../../syntax/tree.js";
import { HUGE, NARROW_LIMIT, Slot, Use, type Graph } from "./slots.js";

export interface Operation {
  readonly name: ArithmeticOperator | BuiltinName;
  readonly isSigned: boolean;
  readonly operands: readonly Slot[];
  /** The least magnitude of the last operand: of a divisor, or of a shift's amount. */
  readonly leastOfLast: number;
  /** A bound on the result that the ranges prove. */
  readonly limit: number;
}

/** Sizes are rounded up to powers of two, so adding them all would double a count at every step. */
function sumOf(a: number, b: number): number {
  const isNearLimit = Math.min(a, b) > NARROW_LIMIT / 2 ** 8 || Math.max(a, b) > NARROW_LIMIT / 4;
  return isNearLimit ? a + b : Math.max(a, b);
}

export function estimateOperation(graph: Graph, operation: Operation): Slot {
  const { name, isSigned, operands, leastOfLast, limit } = operation;
  const first = operands.slice(0, 1);
  const reduction = (estimate: (...sizes: number[]) => number): Slot =>
    graph.derive("reduction", operands, limit, estimate);
  const unbounded = (): Slot => reduction(() => HUGE);
  const difference = (): Slot => {
    if (isSigned) return graph.derive("sum", operands, limit, sumOf);
    operands[1]?.use(Use.compared);
    return graph.derive("copy", first, limit, Math.max);
  };
  if (name === "&" || name === "|" || name === "^")
    for (const each of operands) each.use(Use.bitwise);
  switch (name) {
    case "+":
    case "+%":
    case "+|":
    case "addWithOverflow":
      return graph.derive("sum", operands, limit, sumOf);
    case "-":
    case "-|":
      return difference();
    case "-%":
    case "subWithOverflow":
      return isSigned ? difference() : unbounded();
    case "*":
      return graph.derive("product", operands, limit, (a, b) => a * b);
    case "*%":
    case "*|":
    case "mulWithOverflow":
      return reduction((a, b) => a * b);
    case "<<":
    case "shlExact": {
      // What is always shifted this far is no index, wherever it goes.
      const kind = leastOfLast >= 32 ? "reduction" : "product";
      return graph.derive(kind, operands, limit, (a, b) => a * 2 ** Math.min(b, 64));
    }
    case "/":
    case "divTrunc":
    case "divFloor":
    case "divExact":
      return reduction((a) => a / Math.max(leastOfLast, 1));
    case ">>":
    case "shrExact":
      return reduction((a) => a / 2 ** leastOfLast);
    case "%":
    case "rem":
      return reduction(Math.min);
    case "mod":
      return reduction(isSigned ? (_, b) => b : Math.min);
    case "&":
    case "min":
      return reduction(isSigned ? Math.max : Math.min);
    case "|":
    case "^":
      return graph.derive("copy", operands, limit, sumOf);
    case "max":
    case "abs":
    case "intCast":
      return graph.derive("copy", operands, limit, Math.max);
    case "truncate":
      return reduction(Math.max);
    case "bitCast":
      return isSigned ? reduction(Math.max) : unbounded();
    default:
      return unbounded();
  }
}

/** A slot for an operand of another type, whose size is all that matters. */
export function sized(size: number): Slot {
  return new Slot("value").raise(size);
}
