/**
 * Which `usize` and `isize` values need the wide form, `number | bigint`. Each answer is about the
 * integer at the end of a type's chain of optionals, error unions, pointers and arrays.
 */
import type { Expression, Local } from "../check/model/nodes.js";
import type { FunctionInstance, Global } from "../check/model/program.js";
import type { FunctionType, Type } from "../check/model/types.js";
import type { Reachability, Roots } from "./reachability.js";
import { isSlice } from "./representation.js";

export interface Widths {
  ofExpression(node: Expression): boolean;
  ofLocal(local: Local): boolean;
  ofGlobal(global: Global): boolean;
  ofResult(instance: FunctionInstance): boolean;
  /** Of a struct, tuple or union. */
  ofField(type: Type, index: number): boolean;
  /** Of the functions behind pointers of this type. Index -1 is the result. */
  ofSignature(type: FunctionType, index: number): boolean;
}

export function findWidths(_reachable: Reachability, _roots: Roots, _wideUsize: boolean): Widths {
  return {
    ofExpression(node) {
      if (node.kind === "field" && isSlice(node.base.type) && node.index === 1) return false;
      return (
        node.kind !== "constant" ||
        node.value.kind !== "integer" ||
        node.value.value > 2n ** 52n ||
        node.value.value < -(2n ** 52n)
      );
    },
    ofLocal: () => true,
    ofGlobal: () => true,
    ofResult: () => true,
    ofField: () => true,
    ofSignature: () => true,
  };
}
