/** Casts among numbers, and `@as` and `@bitCast`. */
import type { Note } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { holdsEveryValue } from "../coercion/in-memory.js";
import { checkedInteger, truncatedFloat } from "../coercion/numbers.js";
import { declaredHere, fail, failExpected, failUndefined, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { builtinNode, constant, diverges, sequence } from "../core/nodes.js";
import { integerValue } from "../core/values.js";
import { check, checkFlow, evaluateType, failNotKnown } from "../evaluate.js";
import { forEachKnownLane } from "../expressions/lanes.js";
import { bitSizeOf, hasDefinedLayout, sizeOf } from "../layout.js";
import { read } from "../memory/access.js";
import { constantTarget } from "../memory/allocations.js";
import { types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import type { BoolValue, FloatValue, IntegerValue } from "../model/values.js";
import {
  bitCastValue,
  convertFloat,
  floatBitsOf,
  floatFromInteger,
  wrapInteger,
} from "../numeric/index.js";
import {
  inShapeOf,
  isFloat,
  isInteger,
  isNumber,
  onlyValueOf,
  scalarOf,
} from "../types/properties.js";
import { type Handlers, argumentOf, castType, unaryBuiltin } from "./shared.js";
import { castLogicalBits } from "./backing.js";

type Family = "integer" | "float";

export function requireFamily(type: Type, family: Family, span: Span): void {
  const scalar = scalarOf(type);
  if (!(family === "integer" ? isInteger : isFloat)(scalar))
    failExpected(span, `${family} type`, scalar);
}

function requireSameShape(type: Type, operand: Expression, node: syntax.BuiltinCall): void {
  const source = operand.type;
  if (type.kind !== "vector" && source.kind !== "vector") return;
  if (type.kind === "vector" && source.kind === "vector") {
    if (type.length === source.length) return;
    fail(node, "vector length mismatch", [
      note(node, `length ${type.length} here`),
      note(operand.span, `length ${source.length} here`),
    ]);
  }
  fail(node, `mixed scalar and vector operands: ${quoted(type)} and ${quoted(source)}`);
}

function checkCast(
  frame: Frame,
  node: syntax.BuiltinCall,
  expected: Type | null,
  to: Family,
  from: Family,
): [Type, Expression] {
  const type = castType(node, expected);
  const written = argumentOf(node, 0);
  const operand = check(frame, written);
  if (node.name === "floatCast") {
    if (!isFloat(scalarOf(type))) failExpected(node, "float or vector type", type);
    if (!isNumber(scalarOf(operand.type)) || scalarOf(operand.type).kind === "integer") {
      failExpected(written, "float or vector type", operand.type);
    }
  } else if (to === from) {
    if (!isInteger(scalarOf(type))) failExpected(node, "integer or vector", type);
    if (!isInteger(scalarOf(operand.type)))
      failExpected(written, "integer or vector", operand.type);
  } else {
    requireFamily(type, to, node);
    if (operand.type.kind !== "comptime_int") requireFamily(operand.type, from, written);
  }
  requireSameShape(type, operand, node);
  if (
    operand.kind !== "constant" &&
    (type.kind === "comptime_int" || type.kind === "comptime_float")
  ) {
    if (to === from) fail(written, `unable to cast runtime value to ${quoted(type)}`);
    failNotKnown(written, because(`value casted to ${quoted(type)} must be comptime-known`));
  }
  return [type, operand];
}

export function integerFromFloatNode(
  type: Type,
  operand: Expression,
  node: syntax.BuiltinCall,
): Expression {
  const at = argumentOf(node, 0);
  forEachKnownLane(operand, (value, lane) => {
    if (value.kind === "undefined") failUndefined(at, lane);
  });
  return unaryBuiltin("intFromFloat", type, node, operand, (value, scalar) =>
    value.kind === "integer"
      ? truncatedFloat(
          { kind: "float", type: types.comptimeFloat, value: floatFromInteger(128, value.value) },
          scalar,
          at,
        )
      : truncatedFloat(value as FloatValue, scalar, at),
  );
}

function validateBitCast(type: Type, other: Type, direction: "to" | "from", span: Span): void {
  const isPlain =
    type.kind !== "pointer" &&
    type.kind !== "enum" &&
    type.kind !== "optional" &&
    type.kind !== "void";
  if (!isPlain || !hasDefinedLayout(type)) failBitCast(type, other, direction, span, true);
}

export function failBitCast(
  type: Type,
  other: Type,
  direction: "to" | "from",
  span: Span,
  blamesLayout: boolean,
): never {
  const notes: Note[] = [];
  const advise = (builtin: string): number =>
    notes.push(
      note(span, `use @${builtin} to cast ${direction === "to" ? "from" : "to"} ${quoted(other)}`),
    );
  if (blamesLayout && type.kind === "enum" && isInteger(other))
    advise(direction === "to" ? "enumFromInt" : "intFromEnum");
  if (type.kind === "pointer" && isInteger(other))
    advise(direction === "to" ? "ptrFromInt" : "intFromPtr");
  if (type.kind === "pointer" && other.kind === "pointer") advise("ptrCast");
  if (blamesLayout && type.kind === "array") {
    notes.push(
      note(
        span,
        `array element type ${quoted(type.child)} does not have a guaranteed in-memory layout`,
      ),
    );
  }
  const isAuto = blamesLayout && (type.kind === "struct" || type.kind === "union");
  const suffix = isAuto ? `; ${type.kind} does not have a guaranteed in-memory layout` : "";
  fail(span, `cannot @bitCast ${direction} ${quoted(type)}${suffix}`, [
    ...notes,
    ...declaredHere(type),
  ]);
}

export function requireSameBitSize(type: Type, source: Type, span: Span): void {
  const [wanted, found] = [bitSizeOf(type), bitSizeOf(source)];
  if (wanted === found) return;
  const destination = `destination type ${quoted(type)} has ${wanted} bits`;
  fail(
    span,
    `@bitCast size mismatch: ${destination} but source type ${quoted(source)} has ${found} bits`,
  );
}

export function bitCastNode(type: Type, operand: Expression, node: syntax.BuiltinCall): Expression {
  const source = operand.type;
  if (source === type) return operand;
  const value = operand.kind === "constant" ? bitCastValue(operand.value, type) : onlyValueOf(type);
  if (value !== null) return constant(value, node);
  const holdsPointers = operand.kind === "constant" && sizeOf(type) === sizeOf(source);
  const moved = holdsPointers ? read(constantTarget(operand.value), type, node) : null;
  if (moved !== null && moved.kind !== "unreadable") return constant(moved, node);
  return builtinNode("bitCast", type, node, [operand]);
}

export const castBuiltins: Handlers = {
  as(frame, node) {
    const type = evaluateType(frame, argumentOf(node, 0));
    if (type.kind === "noreturn") fail(node, "cannot cast to noreturn");
    const operand = checkFlow(frame, argumentOf(node, 1), type);
    if (type.kind === "opaque" && !diverges(operand)) {
      fail(node, `cannot cast to opaque type ${quoted(type)}`, declaredHere(type));
    }
    return coerce(frame, operand, type, argumentOf(node, 1));
  },

  intCast(frame, node, expected) {
    const [type, operand] = checkCast(frame, node, expected, "integer", "integer");
    if (operand.type === type) return operand;
    const at = argumentOf(node, 0);
    if (operand.kind === "constant" && type.kind !== "vector")
      return coerce(frame, operand, type, at);
    const cast = unaryBuiltin("intCast", type, node, operand, (value, scalar) =>
      checkedInteger(scalar, (value as IntegerValue).value, at),
    );
    const only = onlyValueOf(type);
    return only === null || cast.kind === "constant"
      ? cast
      : sequence([cast], constant(only, node));
  },

  truncate(frame, node, expected) {
    const [type, operand] = checkCast(frame, node, expected, "integer", "integer");
    const [to, from] = [scalarOf(type), scalarOf(operand.type)];
    if (to.kind !== "integer") return coerce(frame, operand, type);
    const only = onlyValueOf(type);
    if (only !== null) return constant(only, node);
    if (from.kind === "integer") {
      if (from.signed !== to.signed && from.bits > 0) {
        failExpected(
          argumentOf(node, 0),
          `${to.signed ? "signed" : "unsigned"} integer type`,
          operand.type,
        );
      }
      if (holdsEveryValue(to, from)) return coerce(frame, operand, type);
    }
    return unaryBuiltin("truncate", type, node, operand, (value) =>
      integerValue(to, wrapInteger(to, (value as IntegerValue).value)),
    );
  },

  floatCast(frame, node, expected) {
    const [type, operand] = checkCast(frame, node, expected, "float", "float");
    if (operand.type === type || operand.type.kind === "comptime_int")
      return coerce(frame, operand, type);
    return unaryBuiltin("floatCast", type, node, operand, (value, scalar) => {
      const bits = convertFloat(
        floatBitsOf(value.type),
        floatBitsOf(scalar),
        (value as FloatValue).value,
      );
      return { kind: "float", type: scalar, value: bits };
    });
  },

  intFromFloat(frame, node, expected) {
    const [type, operand] = checkCast(frame, node, expected, "integer", "float");
    return integerFromFloatNode(type, operand, node);
  },

  floatFromInt(frame, node, expected) {
    const [type, operand] = checkCast(frame, node, expected, "float", "integer");
    return unaryBuiltin("floatFromInt", type, node, operand, (value, scalar) => {
      const bits = floatFromInteger(floatBitsOf(scalar), (value as IntegerValue).value);
      return { kind: "float", type: scalar, value: bits };
    });
  },

  intFromBool(frame, node) {
    const operand = check(frame, argumentOf(node, 0));
    if (scalarOf(operand.type).kind !== "bool")
      failExpected(argumentOf(node, 0), "bool", operand.type);
    return unaryBuiltin("intFromBool", inShapeOf(operand.type, types.u1), node, operand, (value) =>
      integerValue(types.u1, BigInt((value as BoolValue).value)),
    );
  },

  bitCast(frame, node, expected) {
    const type = castType(node, expected);
    const operand = check(frame, argumentOf(node, 0));
    if (frame.session.release.rules.castsLogicalBits)
      return castLogicalBits(frame, type, operand, node);
    validateBitCast(type, operand.type, "to", node);
    validateBitCast(operand.type, type, "from", argumentOf(node, 0));
    requireSameBitSize(type, operand.type, node);
    return bitCastNode(type, operand, node);
  },
};
