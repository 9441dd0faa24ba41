/** `@min` and `@max`, whose integer result has the narrowest type that its operands allow. */
import { coerce } from "../coercion/coerce.js";
import { resolvePeers } from "../coercion/peers.js";
import { failExpected } from "../core/errors.js";
import { builtinNode, constant } from "../core/nodes.js";
import { undefinedValue } from "../core/values.js";
import { check } from "../evaluate.js";
import { forEachKnownLane, mapLanes, rejectMixedShapes } from "../expressions/lanes.js";
import { types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { IntegerType, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { floatArithmetic, floatBitsOf, maximumOf, minimumOf } from "../numeric/index.js";
import { fittingInteger, inShapeOf, isInteger, isNumber, scalarOf } from "../types/properties.js";
import type { Handler, Handlers } from "./shared.js";

export type Extremum = "min" | "max";

export function extremeOf(name: Extremum, left: Value, right: Value): Value {
  if (left.kind === "integer" && right.kind === "integer") {
    return left.value < right.value === (name === "min") ? left : right;
  }
  if (left.kind !== "float" || right.kind !== "float") return undefinedValue(left.type);
  return { ...left, value: floatArithmetic(floatBitsOf(left.type), name, left.value, right.value) };
}

const lesser = (first: bigint, second: bigint): bigint => (first < second ? first : second);
const greater = (first: bigint, second: bigint): bigint => (first > second ? first : second);

function rangeOf(operand: Expression): [bigint, bigint] {
  const scalar = scalarOf(operand.type);
  const known: bigint[] = [];
  let isExact = operand.kind === "constant";
  forEachKnownLane(operand, (value) => {
    if (value.kind === "integer") known.push(value.value);
    else isExact = false;
  });
  if (isExact && known.length > 0) return [known.reduce(lesser), known.reduce(greater)];
  return scalar.kind === "integer" ? [minimumOf(scalar), maximumOf(scalar)] : [0n, 0n];
}

/** The result's scalar type, and the one in which the operands are compared. */
function integerTypes(name: Extremum, operands: readonly Expression[]): [Type, Type] {
  const scalars = operands.map((operand) => scalarOf(operand.type));
  if (scalars.every((scalar) => scalar.kind === "comptime_int"))
    return [types.comptimeInt, types.comptimeInt];
  const ranges = operands.map(rangeOf);
  const [lows, highs] = [ranges.map(([low]) => low), ranges.map(([, high]) => high)];
  const pick = name === "min" ? lesser : greater;
  // Zig turns `usize` into `u64` here; keeping it lets a length stay a plain number later on.
  const named = (type: IntegerType): Type =>
    scalars.find(
      (each) =>
        (each === types.usize || each === types.isize) &&
        each.signed === type.signed &&
        each.bits === type.bits,
    ) ?? type;
  return [
    named(fittingInteger(lows.reduce(pick), highs.reduce(pick))),
    named(fittingInteger(lows.reduce(lesser), highs.reduce(greater))),
  ];
}

const checkExtremum: Handler = (frame, node) => {
  const name = node.name as Extremum;
  const written = node.arguments.map((argument) => check(frame, argument));
  const first = written[0]!;
  for (const operand of written) {
    if (!isNumber(scalarOf(operand.type)))
      failExpected(operand.span, "number", scalarOf(operand.type));
    rejectMixedShapes(first, operand, node);
  }
  const isIntegral = written.every((operand) => isInteger(scalarOf(operand.type)));
  const peer = isIntegral ? null : scalarOf(resolvePeers(written, node));
  const [result, working] = (peer === null ? integerTypes(name, written) : [peer, peer]).map(
    (scalar) => inShapeOf(first.type, scalar),
  ) as [Type, Type];
  const operands = written.map((operand) => coerce(frame, operand, working));
  if (operands.every((operand) => operand.kind === "constant")) {
    const values = operands.map((operand) => operand.value);
    const value = mapLanes(working, values, (lanes) =>
      lanes.reduce((left, right) => extremeOf(name, left, right)),
    );
    return coerce(frame, constant(value, node), result);
  }
  if (
    operands.some((operand) => operand.kind === "constant" && operand.value.kind === "undefined")
  ) {
    return constant(undefinedValue(result), node);
  }
  return operands.reduce((left, right, index) =>
    builtinNode(name, index === operands.length - 1 ? result : working, node, [left, right]),
  );
};

export const extremumBuiltins: Handlers = { min: checkExtremum, max: checkExtremum };
