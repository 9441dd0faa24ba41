/**
 * Which `usize` and `isize` values need the wide form, `number | bigint`. Each answer is about the
 * integer at the end of a type's chain of optionals, error unions, pointers and arrays.
 *
 * The pass estimates how large each value can get. An estimate that is too low is never silent:
 * every way into a narrow place is checked, and the panic names `--wide-usize`.
 */
import type { Expression, Local } from "../check/model/nodes.js";
import type { FunctionInstance, Global } from "../check/model/program.js";
import type { FunctionType, Type } from "../check/model/types.js";
import type { Ranges } from "../ir/intervals.js";
import type { Reachable, Roots } from "../ir/program.js";
import type { Span } from "../syntax/source.js";
import { FlowBuilder } from "./widths/flows.js";
import { Places } from "./widths/places.js";
import { NARROW_LIMIT, type Slot } from "./widths/slots.js";
import { solve } from "./widths/solve.js";

export interface Widths {
  ofExpression(node: Expression): boolean;
  ofLocal(local: Local): boolean;
  ofGlobal(global: Global): boolean;
  ofResult(instance: FunctionInstance): boolean;
  /** Of a struct, tuple or union. */
  ofField(type: Type, index: number): boolean;
  /** Of the functions behind pointers of this type. Index -1 is the result. */
  ofSignature(type: FunctionType, index: number): boolean;
  /** The code that makes a variable, a result or a field wide. Null if no one place does. */
  causeOf(subject: Local | Global | FunctionInstance | [Type, number]): Span | null;
}

export function findWidths(
  reachable: Reachable,
  roots: Roots,
  ranges: Ranges,
  wideUsize: boolean,
): Widths {
  const places = new Places();
  const flows = new FlowBuilder(places, ranges);
  flows.addProgram(reachable, roots);
  solve(places.graph);
  const isWide = (slot: Slot | null): boolean => {
    const shared = slot?.representative;
    return shared !== undefined && !shared.isPinned && (wideUsize || shared.size > NARROW_LIMIT);
  };
  return {
    ofExpression: (node) => isWide(flows.slotOf(node)),
    ofLocal: (local) => isWide(places.variable(local)),
    ofGlobal: (global) => isWide(places.variable(global)),
    ofResult: (instance) => isWide(places.result(instance)),
    ofField: (type, index) => isWide(places.field(type, index)),
    ofSignature: (type, index) => isWide(places.signature(type, index)),
    causeOf(subject) {
      const slot = Array.isArray(subject)
        ? places.field(...subject)
        : "returnType" in subject
          ? places.result(subject)
          : places.variable(subject);
      return slot?.representative.cause ?? null;
    },
  };
}
