/** Coercion among arrays, vectors and tuples, which goes part by part. */
import type { Span } from "../../syntax/source.js";
import { fail, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { constant, usizeConstant, withTemporary } from "../core/nodes.js";
import { arrayValue, partOf, partsOf, undefinedValue } from "../core/values.js";
import { rejectComptimeFieldMismatch } from "../expressions/literals.js";
import type { Aggregate, Expression } from "../model/nodes.js";
import type { ArrayType, StructType, Type, VectorType } from "../model/types.js";
import { type Outcome, coerce, coerceValue, relabelled, tryCoerce } from "./coerce.js";
import { mismatchInMemory, sentinelMismatch } from "./in-memory.js";

/** A part of a tuple, array or vector that can be read again and again. */
export function partAt(whole: Expression, index: number, span: Span): Expression {
  if (whole.kind === "constant") return constant(partOf(whole.value, index), span);
  const { type } = whole;
  if (type.kind !== "struct") {
    const { child } = type as ArrayType;
    return { kind: "element", type: child, span, base: whole, index: usizeConstant(index, span) };
  }
  const field = type.fields[index]!;
  if (field.isComptime) return constant(field.defaultValue!, span);
  return { kind: "field", type: field.type, span, base: whole, index };
}

/** Builds a tuple, array or vector from all of its parts, already of their types. */
export function assemble(type: Type, parts: readonly Expression[], span: Span): Expression {
  if (parts.every((part) => part.kind === "constant")) {
    const elements = parts.map((part) => part.value);
    if (type.kind !== "struct") return constant(arrayValue(type as ArrayType, elements), span);
    return constant({ kind: "aggregate", type, elements }, span);
  }
  const entries = parts
    .map((value, index) => ({ index, value, isDefault: false }))
    .filter(({ index }) => type.kind !== "struct" || !type.fields[index]!.isComptime);
  return { kind: "aggregate", type, span, entries, inPlace: false };
}

/** Converts each part of a tuple; a literal is rebuilt where it stands. */
function convertParts(
  tuple: Expression,
  type: Type,
  convert: (part: Expression, index: number) => Expression,
): Expression {
  const { span } = tuple;
  const { fields } = tuple.type as StructType;
  if (tuple.kind !== "aggregate") {
    return withTemporary(tuple, (read) => {
      const parts = fields.map((_, index) => convert(partAt(read(), index, span), index));
      return assemble(type, parts, span);
    });
  }
  const written = new Map(tuple.entries.map((entry) => [entry.index, entry.value]));
  const parts = fields.map((field, index) =>
    convert(written.get(index) ?? constant(field.defaultValue!, span), index),
  );
  // The frame's trail may hold the old node, so the new one takes its place.
  return Object.assign(tuple, assemble(type, parts, span) as Aggregate);
}

function failLength(type: Type, source: Type, wanted: number, found: number, span: Span): never {
  fail(span, `expected type ${quoted(type)}, found ${quoted(source)}`, [
    note(span, `destination has length ${wanted}`),
    note(span, `source has length ${found}`),
  ]);
}

export function coerceToList(
  frame: Frame,
  expression: Expression,
  type: ArrayType | VectorType,
  span: Span,
): Outcome | null {
  const source = expression.type;
  if (source.kind === "struct" && source.isTuple) {
    const { length } = source.fields;
    if (length !== type.length) failLength(type, source, type.length, length, span);
    return convertParts(expression, type, (part) => coerce(frame, part, type.child, span));
  }
  if (source.kind !== "array" && source.kind !== "vector") return null;
  if (source.length !== type.length) {
    return source.kind === type.kind
      ? null
      : failLength(type, source, type.length, source.length, span);
  }
  if (source.kind === "array" && type.kind === "array" && source.sentinel !== null) {
    if (sentinelMismatch("array", type.sentinel, source.sentinel) !== null) return null;
  } else if (source.kind === "array" && type.kind === "array" && type.sentinel !== null)
    return null;
  if (mismatchInMemory(type.child, source.child, false) === null)
    return relabelled(expression, type);
  if (expression.kind === "constant") {
    const probe = tryCoerce(frame, constant(undefinedValue(source.child), span), type.child, span);
    if (typeof probe === "function" && source.child.kind !== "enum_literal") return null;
    const parts = partsOf(expression.value).map((part) =>
      coerceValue(frame, part, type.child, span),
    );
    return constant(arrayValue(type, parts), expression.span);
  }
  if (source.kind === "array" && type.kind === "array") return null;
  const probe = tryCoerce(frame, partAt(expression, 0, span), type.child, span);
  if (typeof probe === "function") return null;
  return { kind: "coerce", type, span: expression.span, operand: expression };
}

export function coerceToTuple(
  frame: Frame,
  expression: Expression,
  type: StructType,
  span: Span,
): Outcome | null {
  const source = expression.type;
  if (source.kind !== "struct" || !source.isTuple) return null;
  if (!type.isTuple || source.fields.length !== type.fields.length) return null;
  return convertParts(expression, type, (part, index) => {
    const field = type.fields[index]!;
    const value = coerce(frame, part, field.type, span);
    if (field.isComptime) rejectComptimeFieldMismatch(field, value);
    return value;
  });
}
