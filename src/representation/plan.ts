/**
 * How each value is held. `plan-representation` makes the plan, with the choices that are always
 * right, and the optional passes after it put cheaper ones in their place.
 */
import { TypeUsage } from "../analysis/type-usage.js";
import type { Expression, Local } from "../check/model/nodes.js";
import type { CheckedProgram, FunctionInstance, Global } from "../check/model/program.js";
import type { Field, StructType, Type } from "../check/model/types.js";
import type { Ranges } from "../ir/intervals.js";
import type { Order } from "../ir/order.js";
import type { Definition, Obstacle, Reachable } from "../ir/program.js";
import type { Entries, Goal } from "../ir/roots.js";
import { Variables } from "../ir/variables.js";
import type { Widths } from "./widths.js";

export interface Plan {
  readonly types: TypeUsage;
  readonly widths: Widths;
  readonly variables: Variables;
  /** Whether some loop leads to the function. */
  isHot(instance: FunctionInstance): boolean;
  /** Whether JavaScript may call the function, and so pass values that Zig never would. */
  isCalledByJavaScript(instance: FunctionInstance): boolean;
  /** Whether a call of this function, or through a pointer of this type, may run the user's JavaScript. */
  isForeign(callee: FunctionInstance | Type): boolean;
  /** Whether each variable of this type needs an object of its own. */
  needsCopy(type: Type): boolean;
  /** Whether allocated elements of this type stay in the allocator's bytes. */
  isFlat(type: Type): boolean;
  /** Whether the constant is a getter that makes a new value each time, which then needs no copy. */
  isMadeAtEachUse(global: Global): boolean;
  /** Whether the function reads and writes typed arrays itself, where others call `get` and `put`. */
  indexesBuffers(instance: FunctionInstance): boolean;
  signedWords: SignedWords;
  /** The parameters that a function copies as it starts. */
  readonly copiedParameters: Set<Local>;
  /** The constants and captures that share the object that they were read from. */
  readonly borrowers: Set<Local>;
}

/** The places that hold a `u32` or a `u64` as signed 32-bit words. */
export interface SignedWords {
  isSignedParameter(instance: FunctionInstance, parameter: Local | undefined): boolean;
  isSignedResult(instance: FunctionInstance): boolean;
  /** The fields that are accessors of signed words. */
  fieldsOf(type: StructType): readonly Field[];
  /** Whether the value is likely to use all its bits, as a hash does. */
  isFullWidth(value: Expression): boolean;
}

export const NO_SIGNED_WORDS: SignedWords = {
  isSignedParameter: () => false,
  isSignedResult: () => false,
  fieldsOf: () => [],
  isFullWidth: () => false,
};

/** What the passes hand to the emitter. */
export interface LoweredProgram {
  readonly checked: CheckedProgram;
  readonly goal: Goal;
  readonly roots: Entries;
  readonly reachable: Reachable;
  readonly plan: Plan;
  readonly ranges: Ranges;
  readonly order: Order;
  /** Whether the stack may grow with the program's input. */
  mayRecurse(): boolean;
  /** `isSupplied` says whether something defines a function that has no body. */
  findObstacles(isSupplied: (instance: FunctionInstance) => boolean): Map<Definition, Obstacle>;
}

/** The positions of the fields that exist at run time. */
export function presentFields(reachable: Reachable, type: StructType): number[] {
  return type.fields.map((_, index) => index).filter((index) => reachable.hasField(type, index));
}
