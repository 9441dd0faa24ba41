/** Operations on numbers apply to vectors lane by lane. */
import type { Span } from "../../syntax/source.js";
import { fail, note, quoted } from "../core/errors.js";
import { BYTES_IN_A_VALUE, reserveElements } from "../core/limits.js";
import { partOf } from "../core/values.js";
import type { Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import type { Value } from "../model/values.js";

/** `compute` gets a scalar from each operand, and the lane, which is null outside a vector. */
export function mapLanes(
  type: Type,
  operands: readonly Value[],
  compute: (scalars: readonly Value[], lane: number | null) => Value,
): Value {
  if (type.kind !== "vector") return compute(operands, null);
  reserveElements(type.length, BYTES_IN_A_VALUE);
  const elements: Value[] = [];
  for (let lane = 0; lane < type.length; lane++) {
    elements.push(
      compute(
        operands.map((operand) => partOf(operand, lane)),
        lane,
      ),
    );
  }
  return { kind: "aggregate", type, elements };
}

/** Visits the scalars of a constant operand, for the checks that need only one side. */
export function forEachKnownLane(
  operand: Expression,
  visit: (scalar: Value, lane: number | null) => void,
): void {
  if (operand.kind !== "constant") return;
  const { type, value } = operand;
  if (type.kind !== "vector" || value.kind === "undefined") return visit(value, null);
  for (let lane = 0; lane < type.length; lane++) visit(partOf(value, lane), lane);
}

export function rejectMixedShapes(left: Expression, right: Expression, span: Span): void {
  const [first, second] = [left.type, right.type];
  if (first.kind !== "vector" && second.kind !== "vector") return;
  if ("length" in first && "length" in second) {
    if (first.length === second.length) return;
    fail(span, "vector length mismatch", [
      note(left.span, `length ${first.length} here`),
      note(right.span, `length ${second.length} here`),
    ]);
  }
  const isOpen = (type: Type): boolean => type.kind === "undefined" || type.kind === "struct";
  if (isOpen(first) || isOpen(second)) return;
  const shape = (type: Type): string => (type.kind === "vector" ? "vector" : "scalar");
  fail(span, `mixed scalar and vector operands: ${quoted(first)} and ${quoted(second)}`, [
    note(left.span, `${shape(first)} here`),
    note(right.span, `${shape(second)} here`),
  ]);
}
