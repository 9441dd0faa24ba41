/** A `u32` and the `i32` with the same bits. */
import * as js from "../../output/build.js";
import type { Expression } from "../../output/tree.js";

/** A `u32` as the `i32` with the same bits. */
export function asSigned(value: Expression): Expression {
  const isWrapped =
    value.kind === "binary" &&
    value.operator === ">>>" &&
    value.right.kind === "literal" &&
    value.right.text === "0";
  return js.binary(isWrapped ? value.left : value, "|", js.number(0));
}

export function asUnsigned(value: Expression): Expression {
  return js.binary(value, ">>>", js.number(0));
}
