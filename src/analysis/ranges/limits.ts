/**
 * What is known of an integer beside the length of a slice, which no range of numbers can say.
 *
 *     while (i < text.len) : (i += 2) sum += text[i];      text.get(i), with no check
 */
import type { Expression, For, Local } from "../../check/model/nodes.js";
import { constantSlice } from "../../ir/walk.js";

/** The integer is below `slice.len + excess`. The slice is a constant, so its length stays. */
export interface Limit {
  readonly slice: Local;
  readonly excess: bigint;
}

/** The expression as `term + offset`. */
export function splitOffset(node: Expression): { term: Expression; offset: bigint } {
  if (node.kind === "coerce" && node.operand.type.kind === "integer")
    return splitOffset(node.operand);
  if (node.kind !== "binary" || !["+", "-"].includes(node.operator))
    return { term: node, offset: 0n };
  const step = integerIn(node.right);
  if (step === null) return { term: node, offset: 0n };
  const { term, offset } = splitOffset(node.left);
  return { term, offset: node.operator === "+" ? offset + step : offset - step };
}

function integerIn(node: Expression): bigint | null {
  return node.kind === "constant" && node.value.kind === "integer" ? node.value.value : null;
}

/** What follows from being below `bound + excess`. */
export function limitBelow(bound: Expression, excess: bigint): Limit[] {
  const { term, offset } = splitOffset(bound);
  const slice = term.kind === "field" && term.index === 1 ? constantSlice(term.base) : null;
  return slice === null ? [] : [{ slice, excess: excess + offset }];
}

/** The limits of a loop's counter that runs from `from`, up to `to` or beside the other inputs. */
export function counterLimits(loop: For, from: Expression, to: Expression | null): Limit[] {
  if (to !== null) return limitBelow(to, 0n);
  const excess = integerIn(from);
  return loop.inputs.flatMap((input) => {
    const slice = input.kind === "elements" ? constantSlice(input.operand) : null;
    return slice === null || excess === null ? [] : [{ slice, excess }];
  });
}
