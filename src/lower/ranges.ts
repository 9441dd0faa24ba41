/** Bounds on the values of integer expressions, which let the emitter leave checks out. */
import type { Expression } from "../check/model/nodes.js";

export interface Range {
  readonly minimum: bigint;
  readonly maximum: bigint;
}

export interface Ranges {
  /** Null when only the expression's type bounds it. */
  of(expression: Expression): Range | null;
}

export function findRanges(): Ranges {
  return {
    of(expression) {
      if (expression.kind !== "constant" || expression.value.kind !== "integer") return null;
      return { minimum: expression.value.value, maximum: expression.value.value };
    },
  };
}
