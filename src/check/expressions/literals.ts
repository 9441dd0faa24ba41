/** Struct, union, array and tuple literals. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { assemble } from "../coercion/aggregates.js";
import { declaredHere, fail, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { constant, nothing } from "../core/nodes.js";
import { check, checkAs, checkComptime, evaluateType, failNotKnown } from "../evaluate.js";
import { isUninstantiable } from "../layout.js";
import { findMutableMemory } from "../memory/allocations.js";
import { arrayType, tupleType, types } from "../model/intern.js";
import type { Aggregate, Expression } from "../model/nodes.js";
import { isComptimeOnly, valueKey } from "../model/queries.js";
import { typeName } from "../model/type-name.js";
import type { ArrayType, Field, StructType, Type, UnionType, VectorType } from "../model/types.js";
import type { Value } from "../model/values.js";
import { Struct, fieldIndexOf, resolveLayout } from "../types/container-types.js";
import { internContainer } from "../types/containers.js";
import { innermostPayload } from "../types/properties.js";
import { checkArrayType } from "../types/type-expressions.js";
import { explainComptimeOnly } from "../types/validity.js";
import { failNoField } from "./fields.js";
import { buildPart, isBuiltInPlace } from "./result-locations.js";

type Entry = Aggregate["entries"][number];

/** The length in the result type under `&` when a slice is wanted, and any length will do. */
export const ANY_LENGTH = -1;

export function isOpenList(type: Type | null): type is ArrayType {
  return type?.kind === "array" && type.length === ANY_LENGTH;
}

/** The result type of a destructured value: only the parts that have a type are held to it. */
export function openTuple(parts: readonly (Type | null)[]): Type {
  return tupleType(
    [...parts, null].map((type) => ({ type: type ?? types.anyopaque, value: null })),
  );
}

function isOpenTuple(type: Type | null): type is StructType {
  return type?.kind === "struct" && type.isTuple && type.fields.at(-1)?.type === types.anyopaque;
}

/** A result type that guides a literal, but is no type that a value could be coerced to. */
export function isPartialType(type: Type): boolean {
  return isOpenList(type) || isOpenTuple(type) || type === types.anyopaque;
}

export function rejectComptimeFieldMismatch(
  field: Field,
  value: Expression,
  span: Span = value.span,
): void {
  if (value.kind !== "constant") {
    failNotKnown(span, because("value stored to a comptime field must be comptime-known"));
  }
  if (valueKey(value.value) === valueKey(field.defaultValue!)) return;
  const notes = field.span === null ? [] : [note(field.span, "default value set here")];
  fail(span, "value stored in comptime field does not match the default value of the field", notes);
}

function literalType(
  frame: Frame,
  written: syntax.Node | null,
  expected: Type | null,
  length: number,
): Type | null {
  if (written === null) {
    const type = expected && innermostPayload(expected);
    if (isOpenList(type)) return arrayType(length, type.child, type.sentinel);
    return type === null || isPartialType(type) ? null : type;
  }
  const isInferred =
    written.kind === "array_type" &&
    written.length.kind === "identifier" &&
    written.length.name === "_";
  return isInferred
    ? checkArrayType(frame, written, length)
    : innermostPayload(evaluateType(frame, written));
}

/** A part of a comptime-only value must be comptime-known, whatever its own type. */
function checkPart(frame: Frame, node: syntax.Node, type: Type, owner: Type): Expression {
  if (frame.comptime !== null || !isComptimeOnly(owner)) return checkAs(frame, node, type);
  const subject = `initializer of comptime-only ${owner.kind} ${quoted(owner)}`;
  const reason = because(`${subject} must be comptime-known`, null, () =>
    explainComptimeOnly(owner, node),
  );
  if (isComptimeOnly(type)) return checkComptime(frame, node, type, reason);
  const part = checkAs(frame, node, type);
  return part.kind === "constant" ? part : failNotKnown(node, reason);
}

function finishStruct(
  type: StructType,
  entries: Entry[],
  span: Span,
  inPlace: boolean,
): Expression {
  const { fields } = type;
  if (entries.length < fields.length) {
    const given = new Set(entries.map((entry) => entry.index));
    const missing: string[] = [];
    fields.forEach((field, index) => {
      if (given.has(index)) return;
      const { defaultValue } = field;
      if (defaultValue !== null)
        entries.push({ index, value: constant(defaultValue, span), isDefault: true });
      else if (type.isTuple) missing.push(`missing tuple field with index ${index}`);
      else missing.push(`missing struct field: ${field.name}`);
    });
    const others = missing.slice(1).map((message) => note(span, message));
    if (missing.length > 0) fail(span, missing[0]!, [...others, ...declaredHere(type)]);
  }
  const elements = new Array<Value>(fields.length);
  for (const { index, value } of entries) {
    if (value.kind !== "constant") {
      const stored = entries.filter((entry) => !fields[entry.index]!.isComptime);
      return { kind: "aggregate", type, span, entries: stored, inPlace };
    }
    elements[index] = value.value;
  }
  return constant({ kind: "aggregate", type, elements }, span);
}

function checkStructPart(
  frame: Frame,
  type: StructType,
  index: number,
  node: syntax.Node,
  literal: syntax.Node,
): Entry {
  const field = type.fields[index]!;
  const value = buildPart(frame, literal, type, index, node, () =>
    checkPart(frame, node, field.type, type),
  );
  if (field.isComptime) rejectComptimeFieldMismatch(field, value);
  return { index, value, isDefault: false };
}

export function checkUnionPart(
  frame: Frame,
  type: UnionType,
  index: number,
  node: syntax.Node,
  span: syntax.Node,
): Expression {
  const field = type.fields[index]!;
  const value = buildPart(frame, span, type, index, node, () =>
    field.type.kind === "noreturn" ? check(frame, node) : checkPart(frame, node, field.type, type),
  );
  if (isUninstantiable(field.type)) {
    fail(span, `cannot initialize union field with uninstantiable type ${quoted(field.type)}`, [
      note(field.span, `field '${field.name}' declared here`),
      ...declaredHere(type),
    ]);
  }
  if (value.kind === "constant") {
    return constant({ kind: "union", type, fieldIndex: index, payload: value.value }, span);
  }
  const entries = [{ index, value, isDefault: false }];
  return { kind: "aggregate", type, span, entries, inPlace: isBuiltInPlace(frame, span) };
}

/** A constant becomes a comptime field, unless it points at memory that may yet change. */
export function anonymousElement(part: Expression): { type: Type; value: Value | null } {
  const isFixed = part.kind === "constant" && findMutableMemory(part.value) === null;
  return { type: part.type, value: isFixed ? part.value : null };
}

export function anonymousTuple(parts: readonly Expression[], span: Span): Expression {
  return assemble(tupleType(parts.map(anonymousElement)), parts, span);
}

export function anonymousStruct(
  frame: Frame,
  node: syntax.StructLiteral,
  parts: readonly Expression[],
): Expression {
  const elements = parts.map(anonymousElement);
  const key = elements
    .map(({ type, value }) => (value ? valueKey(value) : `R${type.id}`))
    .join(";");
  const type = internContainer(frame, node, "struct", key, (namespace) => {
    const fields = elements.map(({ type, value }, index): Field => {
      const { name } = node.fields[index]!;
      const isComptime = value !== null;
      return {
        name: name.text,
        type,
        alignment: null,
        isComptime,
        defaultValue: value,
        span: name,
      };
    });
    return new Struct(namespace, "auto", () => ({
      fields,
      backingInteger: null,
      isBackingWritten: false,
    }));
  });
  return assemble(type, parts, node);
}

function failUnsupported(
  type: Type,
  node: syntax.StructLiteral | syntax.ArrayLiteral,
  syntaxName: string,
): never {
  const span = node.type ?? node;
  const isWritten = node.type !== null;
  if (syntaxName === "array" && !isWritten && type.kind === "pointer" && type.size === "slice") {
    fail(
      span,
      `array literal requires address-of operator (&) to coerce to slice type ${quoted(type)}`,
    );
  }
  const notes = declaredHere(type);
  if (type.kind === "pointer" && type.size === "slice" && syntaxName === "array") {
    notes.push(
      note(
        span,
        `inferred array length is specified with an underscore: '[_]${typeName(type.child)}'`,
      ),
    );
  }
  fail(span, `type ${quoted(type)} does not support ${syntaxName} initialization syntax`, notes);
}

export function checkStructLiteral(
  frame: Frame,
  node: syntax.StructLiteral,
  expected: Type | null,
): Expression {
  const { fields } = node;
  const type = literalType(frame, node.type, expected, 0);
  if (type === null) {
    const parts = fields.map((field) => check(frame, field.value));
    return parts.length === 0 ? anonymousTuple([], node) : anonymousStruct(frame, node, parts);
  }
  resolveLayout(type, node, " for initialization performed");
  const older = frame.session.options.dialect?.structLiteral(frame, type, node);
  if (older) return older;
  if (type.kind === "struct") {
    const entries = fields.map(({ name, value }) => {
      const index = fieldIndexOf(type, name.text);
      if (index === -1) failNoField(type, name.text, name);
      return checkStructPart(frame, type, index, value, node);
    });
    return finishStruct(type, entries, node, isBuiltInPlace(frame, node));
  }
  if (type.kind === "union") {
    const [first, ...others] = fields;
    if (first === undefined) fail(node, "union initializer must initialize one field");
    const index = fieldIndexOf(type, first.name.text);
    if (index === -1) failNoField(type, first.name.text, first.name);
    if (others.length === 0) return checkUnionPart(frame, type, index, first.value, node);
    fail(
      node,
      "cannot initialize multiple union fields at once; unions can only have one active field",
      [
        ...others.map((other) => note(other.name, "additional initializer here")),
        ...declaredHere(type),
      ],
    );
  }
  const isList = type.kind === "array" || type.kind === "vector";
  if (fields.length > 0) {
    if (isList && node.type !== null) fail(node.type, "initializing array with struct syntax");
    failUnsupported(type, node, "struct");
  }
  if (type.kind === "void") return nothing(node);
  if (!isList) failUnsupported(type, node, "array");
  return checkElements(frame, type, [], node);
}

function checkElements(
  frame: Frame,
  type: ArrayType | VectorType,
  nodes: readonly syntax.Node[],
  span: syntax.Node,
): Expression {
  if (nodes.length !== type.length) {
    fail(span, `expected ${type.length} ${type.kind} elements; found ${nodes.length}`);
  }
  const parts = nodes.map((node, index) =>
    buildPart(frame, span, type, index, node, () => checkPart(frame, node, type.child, type)),
  );
  const inPlace = isBuiltInPlace(frame, span);
  const result = assemble(type, parts, span);
  return result.kind === "aggregate" ? { ...result, inPlace } : result;
}

export function checkArrayLiteral(
  frame: Frame,
  node: syntax.ArrayLiteral,
  expected: Type | null,
): Expression {
  const { elements } = node;
  const type = literalType(frame, node.type, expected, elements.length);
  if (type === null) {
    const parts = elements.map((element, index) => {
      const wanted = isOpenTuple(expected) ? expected.fields[index]?.type : undefined;
      return wanted && wanted !== types.anyopaque
        ? checkAs(frame, element, wanted)
        : check(frame, element);
    });
    const tuple = anonymousTuple(parts, node);
    return tuple.kind === "aggregate" ? { ...tuple, inPlace: isBuiltInPlace(frame, node) } : tuple;
  }
  if (type.kind === "array" || type.kind === "vector") {
    return checkElements(frame, type, elements, node);
  }
  if (type.kind !== "struct" || !type.isTuple) failUnsupported(type, node, "array");
  if (elements.length > type.fields.length) {
    fail(node, `expected at most ${type.fields.length} tuple fields; found ${elements.length}`);
  }
  const entries = elements.map((element, at) => checkStructPart(frame, type, at, element, node));
  return finishStruct(type, entries, node, isBuiltInPlace(frame, node));
}
