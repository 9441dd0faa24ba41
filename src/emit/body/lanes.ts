/**
 * Operations on vectors, lane by lane. Nested ones share one loop, so only the last makes a vector.
 *
 *     p + v * @splat(k)     lanes(F32Slice.blank(3), (lane) => f32(p.get(lane) + f32(v.get(lane) * k)))
 */
import type { Type, VectorType } from "../../check/model/types.js";
import { constant } from "../../ir/build.js";
import * as js from "../../output/build.js";
import { blankArray } from "../support/arrays.js";
import type { Body, Code, Place } from "./body.js";
import { emitConstantValue } from "./constants.js";
import type { Emitted } from "./convert.js";
import { nameFor } from "./values.js";

/** For code that would make a vector: how to get one lane without making it. */
const laneCodes = new WeakMap<Code, (index: Code) => Code>();
const splatted = new WeakMap<Code, Code>();

export function splat(body: Body, scalar: Code, type: VectorType, wide: boolean): Code {
  const code = js.helper("fill", blankArray(body.emitter, type, wide), scalar);
  splatted.set(code, scalar);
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
    laneCodes.has(code) ||
    js.isSimple(code) ||
    (node !== null && !body.lowered.effects.hasEffects(node));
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
      : body.hold(value, node === null ? "vector" : nameFor(node));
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
  const scalar = splatted.get(code);
  if (scalar) {
    const held = hold(scalar);
    return () => lane(held);
  }
  const shared = mayWait && laneCodes.get(code);
  if (shared) return (index) => lane(shared(index));
  const held = hold(code);
  return (index) => lane(js.method(held, "get", index));
}

/** Applies a scalar operation, to each lane if the result is a vector. */
export function eachLane(
  body: Body,
  operands: readonly Emitted[],
  type: Type,
  wide: boolean,
  operate: (operands: Emitted[], type: Type) => Code,
  mayShare = true,
): Code {
  if (type.kind !== "vector") return operate([...operands], type);
  const lanesAt = holdLanes(body, operands, mayShare);
  const laneAt = (index: Code): Code =>
    body.asExpression(() => operate(lanesAt(index), type.child));
  const code = js.helper(
    "lanes",
    blankArray(body.emitter, type, wide),
    js.lambda(["lane"], laneAt),
  );
  laneCodes.set(code, laneAt);
  return code;
}

/** A variable's vector takes new lanes in place, since each depends only on its own old value. */
export function reusingLanes(variable: Place): Place {
  return {
    read: () => variable.read(),
    write: (value) =>
      value.kind === "call" && laneCodes.has(value)
        ? js.helper("lanes", variable.read(), value.arguments[1]!)
        : variable.write(value),
  };
}
