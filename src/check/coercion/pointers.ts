/** Coercions to a pointer that change its size or what it is taken to point at. */
import type { Span } from "../../syntax/source.js";
import { fail, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { builtinNode } from "../core/nodes.js";
import { retype } from "../core/values.js";
import { addressOf, dereferencePlace, load, valuePlace } from "../expressions/places.js";
import { addressTarget, isNullAddress, stepTarget } from "../memory/targets.js";
import { arrayType, pointerType, types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { ArrayType, PointerType, StructType } from "../model/types.js";
import type { IntegerValue, PointerValue, Value } from "../model/values.js";
import { isInteger, isTuple } from "../types/properties.js";
import { type Outcome, coerce, converted, relabelled, tryCoerce } from "./coerce.js";
import {
  attributeMismatch,
  childMismatch,
  mismatchInMemory,
  sentinelMismatch,
} from "./in-memory.js";
import { coerceSliceToArray } from "./slices.js";

function decayArray(
  expression: Expression,
  type: PointerType,
  source: PointerType,
  array: ArrayType,
): Outcome {
  // Nothing can be stored through a pointer to no elements, nor misaligned.
  const isEmpty = array.length === 0 && (!array.sentinel || !type.sentinel) && type.size !== "c";
  const seen = isEmpty ? { ...source, isConst: false, alignment: type.alignment } : source;
  const mismatch =
    childMismatch(type, array.child) ??
    attributeMismatch(type, { ...seen, child: array.child }) ??
    (type.size === "c" ? null : sentinelMismatch("pointer", type.sentinel, array.sentinel));
  if (mismatch !== null) return mismatch;
  return converted(expression, type, (value) => {
    const target = stepTarget((value as PointerValue).target, array.child, 0);
    if (type.size !== "slice") return { kind: "pointer", type, target };
    return { kind: "slice", type, target, length: array.length };
  });
}

function decayTuple(
  frame: Frame,
  expression: Expression,
  type: PointerType,
  span: Span,
): Outcome | null {
  const source = expression.type as PointerType;
  const { length } = (source.child as StructType).fields;
  const array = type.size === "one" ? type.child : arrayType(length, type.child, type.sentinel);
  if (array.kind !== "array" && array.kind !== "vector" && !isTuple(array)) return null;
  if (!type.isConst && length > 0) {
    fail(span, `cannot cast pointer to tuple to ${quoted(type)}`, [
      note(span, "pointers to tuples can only coerce to constant pointers"),
    ]);
  }
  const tuple = load(frame, dereferencePlace(expression, span));
  const pointer = addressOf(frame, valuePlace(coerce(frame, tuple, array, span)), span);
  const { isConst, alignment } = type;
  const placed = relabelled(
    pointer,
    pointerType({ size: "one", child: array, isConst, alignment }),
  );
  return tryCoerce(frame, placed, type, span);
}

function coerceToCPointer(
  frame: Frame,
  expression: Expression,
  type: PointerType,
  span: Span,
): Outcome | null {
  const source = expression.type;
  if (source.kind === "null") return relabelled(expression, type);
  if (!isInteger(source)) return null;
  const isSigned = source.kind === "integer" && source.signed;
  const address = tryCoerce(frame, expression, isSigned ? types.isize : types.usize, span);
  if (typeof address === "function") return address;
  if (address.kind !== "constant") {
    const bits = isSigned ? builtinNode("bitCast", types.usize, span, [address]) : address;
    return builtinNode("ptrFromInt", type, span, [bits]);
  }
  return converted(address, type, (value) => {
    const target = addressTarget((value as IntegerValue).value, type.child);
    return { kind: "pointer", type, target };
  });
}

export function coerceToPointer(
  frame: Frame,
  expression: Expression,
  type: PointerType,
  span: Span,
): Outcome | null {
  const source = expression.type;
  if (
    source.kind === "function" &&
    expression.kind === "constant" &&
    type.child.kind === "function"
  ) {
    return coerce(frame, addressOf(frame, valuePlace(expression), expression.span), type, span);
  }
  if (source.kind === "array" && type.size === "slice") {
    fail(
      span,
      `array literal requires address-of operator (&) to coerce to slice type ${quoted(type)}`,
    );
  }
  if (source.kind !== "pointer") {
    return type.size === "c" ? coerceToCPointer(frame, expression, type, span) : null;
  }
  const { child } = source;
  if (type.size === "one" && type.child.kind === "anyopaque") {
    const into = `to anyopaque pointer ${quoted(type)}`;
    if (source.size === "slice")
      return () => [
        `cannot implicitly cast slice ${quoted(source)} ${into}`,
        "consider using '.ptr'",
      ];
    const pointee = child.kind === "optional" ? child.child : child;
    // Zig counts an optional slice as a struct, though a plain slice counts as a pointer.
    if (pointee.kind === "pointer" && (pointee === child || pointee.size !== "slice")) {
      return () => [`cannot implicitly cast double pointer ${quoted(source)} ${into}`];
    }
    return attributeMismatch(type, source) ?? nonNull(expression, type, span);
  }
  if (source.size === "one") {
    if (type.size !== "one" && child.kind === "array") {
      return decayArray(expression, type, source, child);
    }
    const single = type.child;
    const isArrayOfOne =
      type.size === "one" && single.kind === "array" && single.length === 1 && !single.sentinel;
    // A pointer to one tuple is also a pointer to an array of that one, as for any other type.
    if (isTuple(child) && type.size !== "c" && !(isArrayOfOne && single.child === child))
      return decayTuple(frame, expression, type, span);
    if (isArrayOfOne) {
      if (mismatchInMemory(single.child, child, !type.isConst) !== null) return null;
      return attributeMismatch(type, source) ?? relabelled(expression, type);
    }
  }
  if (
    source.size === "slice" &&
    type.size === "one" &&
    type.child.kind === "array" &&
    frame.session.release.rules.takesSlicesAsArrays
  )
    return coerceSliceToArray(frame, expression, type, type.child, span);
  if (source.size === "c" && type.size !== "slice") {
    const mismatch = childMismatch(type, child) ?? attributeMismatch(type, source);
    return mismatch ?? nonNull(expression, type, span);
  }
  if (source.size === "slice" && (type.size === "many" || type.size === "c")) {
    const sentinel = sentinelMismatch("pointer", type.sentinel, source.sentinel);
    if (source.sentinel === null || sentinel !== null) return sentinel;
    if (type.size === "many" && type.sentinel === null) return null;
    return (
      childMismatch(type, child) ??
      attributeMismatch(type, source) ??
      converted(expression, type, (value) => {
        return { kind: "pointer", type, target: (value as PointerValue).target };
      })
    );
  }
  return null;
}

function nonNull(expression: Expression, type: PointerType, span: Span): Expression {
  return converted(expression, type, (value: Value) => {
    if (value.kind === "pointer" && isNullAddress(value.target) && !type.allowsZero) {
      fail(span, `null pointer casted to type ${quoted(type)}`);
    }
    return retype(value, type);
  });
}
