/** `@splat`, `@reduce`, `@select` and `@shuffle`. */
import type { Span } from "../../syntax/source.js";
import { coerce } from "../coercion/coerce.js";
import { fail, failExpected, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { builtinNode, constant } from "../core/nodes.js";
import { partOf, partsOf, undefinedValue } from "../core/values.js";
import { check, checkAs, checkComptime, evaluateType, knownValue } from "../evaluate.js";
import { arithmetic } from "../expressions/arithmetic.js";
import { mapLanes } from "../expressions/lanes.js";
import { types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { isInteger, isNumber, pointerIn } from "../types/properties.js";
import { evaluateOption } from "../types/type-expressions.js";
import { extremeOf } from "./extrema.js";
import { type Handlers, OPERAND_REASON, argumentOf, castType } from "./shared.js";
import { vectorIn } from "../types/vectors.js";

export function validateLaneType(type: Type, span: Span): void {
  const pointer = pointerIn(type);
  if (
    ["integer", "float", "bool"].includes(type.kind) ||
    (pointer !== null && pointer.size !== "slice")
  )
    return;
  fail(
    span,
    `expected integer, float, bool, or pointer for the vector element type; found ${quoted(type)}`,
  );
}

function lengthOf({ type, span }: Expression, what: string): number {
  if (type.kind === "array" || type.kind === "vector") return type.length;
  return type.kind === "struct" && type.isTuple
    ? type.fields.length
    : failExpected(span, what, type);
}

function reduceValues(frame: Frame, operation: string, lanes: readonly Value[], span: Span): Value {
  return lanes.reduce((left, right) => {
    if (operation === "Min" || operation === "Max")
      return extremeOf(operation === "Min" ? "min" : "max", left, right);
    const wraps = isInteger(left.type);
    const operators = {
      And: "&",
      Or: "|",
      Xor: "^",
      Add: wraps ? "+%" : "+",
      Mul: wraps ? "*%" : "*",
    } as const;
    const operator = operators[operation as keyof typeof operators];
    return knownValue(
      arithmetic(frame, operator, constant(left, span), constant(right, span), span),
      OPERAND_REASON,
    );
  });
}

export const vectorBuiltins: Handlers = {
  splat(frame, node, expected) {
    const type = castType(node, expected);
    if (type.kind !== "array" && type.kind !== "vector")
      failExpected(node, "array or vector type", type);
    const element = checkAs(frame, argumentOf(node, 0), type.child);
    if (type.length === 0) return constant({ kind: "aggregate", type, elements: [] }, node);
    if (element.kind !== "constant") return builtinNode("splat", type, node, [element]);
    return constant({ kind: "repeated", type, element: element.value }, node);
  },

  reduce(frame, node) {
    const operation = evaluateOption(frame, argumentOf(node, 0), "ReduceOp");
    const written = argumentOf(node, 1);
    const operand = check(frame, written);
    const { type } = operand;
    if (type.kind !== "vector") failExpected(written, "vector", type);
    const isBitwise = ["And", "Or", "Xor"].includes(operation);
    if (isBitwise ? !isInteger(type.child) && type.child.kind !== "bool" : !isNumber(type.child)) {
      const requirement = `requires integer or ${isBitwise ? "boolean" : "float"} operand`;
      fail(written, `@reduce operation '${operation}' ${requirement}; found ${quoted(type)}`);
    }
    if (type.length === 0) fail(written, "@reduce operation requires a vector with nonzero length");
    if (operand.kind !== "constant")
      return builtinNode("reduce", type.child, node, [operand], operation);
    return constant(reduceValues(frame, operation, partsOf(operand.value), node), node);
  },

  select(frame, node) {
    const child = evaluateType(frame, argumentOf(node, 0));
    validateLaneType(child, argumentOf(node, 0));
    const written = check(frame, argumentOf(node, 1));
    const length = lengthOf(written, "vector or array");
    const type = vectorIn(frame, length, child);
    const predicate = coerce(frame, written, vectorIn(frame, length, types.bool));
    const operands = [
      predicate,
      checkAs(frame, argumentOf(node, 2), type),
      checkAs(frame, argumentOf(node, 3), type),
    ];
    if (!operands.every((operand) => operand.kind === "constant"))
      return builtinNode("select", type, node, operands);
    const value = mapLanes(
      type,
      operands.map((operand) => operand.value),
      ([choice, first, second]) =>
        choice?.kind === "bool" ? (choice.value ? first! : second!) : undefinedValue(child),
    );
    return constant(value, node);
  },

  shuffle(frame, node) {
    const child = evaluateType(frame, argumentOf(node, 0));
    validateLaneType(child, argumentOf(node, 0));
    const written = [check(frame, argumentOf(node, 1)), check(frame, argumentOf(node, 2))];
    const reason = because("'@shuffle' mask must be comptime-known");
    const given = checkComptime(frame, argumentOf(node, 3), null, reason);
    const mask = coerce(
      frame,
      given,
      vectorIn(frame, lengthOf(given, "vector or array"), types.i32),
    );
    const lengths = written.map((each) =>
      each.type.kind === "undefined" ? null : lengthOf(each, "vector or array"),
    );
    const sources = written.map((each, at) =>
      coerce(frame, each, vectorIn(frame, lengths[at] ?? lengths[1 - at] ?? 0, child)),
    );
    const picks = partsOf(knownValue(mask, reason)).map((lane, position) => {
      if (lane.kind !== "integer") return null;
      const [side, index] = lane.value < 0n ? [1, Number(~lane.value)] : [0, Number(lane.value)];
      const source = sources[side]!;
      if (index < lengthOf(source, "vector")) return { source, index };
      const notes = [
        note(source.span, `index '${index}' exceeds bounds of ${quoted(source.type)} given here`),
      ];
      if (side === 0 && index < lengthOf(sources[1]!, "vector")) {
        notes.push(
          note(
            sources[1]!.span,
            `use '~@as(u32, ${index})' to index into second vector given here`,
          ),
        );
      }
      return fail(
        mask.span,
        `mask element at index '${position}' selects out-of-bounds index`,
        notes,
      );
    });
    const type = vectorIn(frame, picks.length, child);
    const elements: Value[] = [];
    for (const pick of picks) {
      if (pick === null) elements.push(undefinedValue(child));
      else if (pick.source.kind === "constant")
        elements.push(partOf(pick.source.value, pick.index));
      else return builtinNode("shuffle", type, node, [...sources, mask]);
    }
    return constant({ kind: "aggregate", type, elements }, node);
  },
};
