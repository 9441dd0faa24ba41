/** What the scalar arithmetic in this folder is given, and what `index.ts` offers. */
import type { BuiltinName } from "../../check/model/nodes.js";
import type { Type } from "../../check/model/types.js";
import type { Value } from "../../check/model/values.js";
import type { Range } from "../../ir/intervals.js";
import type { Expression, TypeNode } from "../../output/tree.js";
import type { ArithmeticOperator, ComparisonOperator } from "../../syntax/tree.js";

/** An integer, float or bool that has been emitted. */
export interface Operand {
  /** May have effects: write it twice only if `isSimple` says so. */
  readonly code: Expression;
  /** A `u64` that is likely to use all its bits. Known only of a dividend. */
  readonly isFullWidth?: boolean;
  readonly type: Type;
  /** A `usize` or `isize` held as `number | bigint`. */
  readonly wide: boolean;
  /** Bounds that an integer is known to keep; null when only its type bounds it. */
  readonly range: Range | null;
  readonly constant: Value | null;
}

/** What the operation must give. */
export interface Result {
  /** For `…WithOverflow`, the type of the pair's first element. */
  readonly type: Type;
  /** A `usize` or `isize` may be given as `number | bigint`; otherwise it must be a number. */
  readonly wide: boolean;
  /** Safety checks are on. */
  readonly safe: boolean;
}

export interface NumericEmitter {
  /** The TypeScript type of an integer or float. */
  numericType(type: Type, wide: boolean): TypeNode;
  /** `written` is the Zig literal when there is one, so that hexadecimal and characters survive. */
  numericLiteral(value: Value, written: string | null): Expression;
  numericBinary(
    operator: ArithmeticOperator,
    left: Operand,
    right: Operand,
    result: Result,
  ): Expression;
  numericUnary(operator: "-" | "-%" | "~" | "!", operand: Operand, result: Result): Expression;
  numericComparison(operator: ComparisonOperator, left: Operand, right: Operand): Expression;
  /** A conversion that cannot fail, between any two numeric types or the two forms of `usize`. */
  numericCoercion(operand: Operand, result: Result): Expression;
  /** Every builtin on numbers, `bitCast` among integers, floats and bools included. */
  numericBuiltin(name: BuiltinName, operands: readonly Operand[], result: Result): Expression;
}
