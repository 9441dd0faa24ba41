/**
 * Operations on vectors, lane by lane. Nested ones share one loop, so only the last makes a vector.
 *
 *     p + v * @splat(k)     lanes(F32Slice.blank(3), (lane) => f32(p.get(lane) + f32(v.get(lane) * k)))
 */
import type { Expression } from "../../check/model/nodes.js";
import type { Type, VectorType } from "../../check/model/types.js";
import { constant } from "../../ir/build.js";
import * as js from "../../output/build.js";
import { blankArray } from "../support/arrays.js";
import type { Body, Code, Lanes } from "./body.js";
import { emitConstantValue } from "./constants.js";
import type { Emitted } from "./convert.js";
import { nameFor } from "./values.js";

/** Null once the vector has been made and put in a constant. */
function lanesOf(body: Body, node: Expression | null, code: Code): Lanes | null {
  const found = node === null ? undefined : body.lanes.get(node);
  return found?.code === code ? found : null;
}

export function splat(body: Body, scalar: Code, node: Expression, wide: boolean): Code {
  const code = js.helper("fill", blankArray(body.emitter, node.type as VectorType, wide), scalar);
  body.lanes.set(node, { code, scalar });
  return code;
}

/**
 * Evaluates the operands, and gives a function from a lane's index to their lanes. Without
 * `mayShare`, each vector is made in full, as it must be when a lane might not be asked for.
 */
export function holdLanes(
  body: Body,
  operands: readonly Emitted[],
  mayShare = true,
): (index: Code) => Emitted[] {
  const isQuiet = ({ code, node }: Emitted): boolean =>
    "laneAt" in (lanesOf(body, node, code) ?? {}) ||
    js.isSimple(code) ||
    (node !== null && !body.lowered.order.hasEffects(node));
  const readers = operands.map((operand, position) =>
    laneReader(body, operand, mayShare && operands.slice(position + 1).every(isQuiet)),
  );
  return (index) => readers.map((read) => read(index));
}

/** `mayWait`: no later operand can change what this one reads. */
function laneReader(body: Body, operand: Emitted, mayWait: boolean): (index: Code) => Emitted {
  const { code, type, wide, node } = operand;
  const hold = (value: Code): Code =>
    mayWait && js.isSimple(value)
      ? value
      : body.hold(value, node === null ? "vector" : nameFor(body, node));
  if (type.kind !== "vector") {
    const held = hold(code);
    return () => ({ ...operand, code: held });
  }
  const lane = (value: Code): Emitted => ({ code: value, type: type.child, wide, node: null });
  if (node?.kind === "constant" && node.value.kind === "repeated") {
    const { element } = node.value;
    const scalar = emitConstantValue(body.emitter, element, wide);
    return () => ({ ...lane(scalar), node: constant(element, node.span) });
  }
  const lanes = lanesOf(body, node, code);
  if (lanes !== null && "scalar" in lanes) {
    const held = hold(lanes.scalar);
    return () => lane(held);
  }
  if (lanes !== null && mayWait) return (index) => lane(lanes.laneAt(index));
  const held = hold(code);
  return (index) => lane(js.method(held, "get", index));
}

/** Applies a scalar operation, to each lane if the result is a vector. */
export function eachLane(
  body: Body,
  operands: readonly Emitted[],
  node: Expression,
  wide: boolean,
  operate: (operands: Emitted[], type: Type) => Code,
  mayShare = true,
): Code {
  const { type } = node;
  if (type.kind !== "vector") return operate([...operands], type);
  const lanesAt = holdLanes(body, operands, mayShare);
  const laneAt = (index: Code): Code =>
    body.asExpression(() => operate(lanesAt(index), type.child));
  const code = js.helper(
    "lanes",
    blankArray(body.emitter, type, wide),
    js.lambda(["lane"], laneAt),
  );
  body.lanes.set(node, { code, laneAt });
  return code;
}

/** A variable's vector takes new lanes in place, since each depends only on its own old value. */
export function refillLanes(body: Body, node: Expression, code: Code, variable: Code): Code | null {
  const lanes = lanesOf(body, node, code);
  if (lanes === null || "scalar" in lanes) return null;
  return js.helper("lanes", variable, js.lambda(["lane"], lanes.laneAt));
}
