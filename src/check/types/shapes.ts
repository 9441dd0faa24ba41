/** The rules that a container's fields must keep, whether written out or given to a builtin. */
import type { Span } from "../../syntax/source.js";
import { declaredHere, fail, failExpected, note, quoted } from "../core/errors.js";
import { bitSizeOf } from "../layout.js";
import { integerType } from "../model/intern.js";
import type { ContainerLayout, EnumType, Field, IntegerType, Type } from "../model/types.js";
import { fitsInteger } from "../numeric/index.js";
import {
  type EnumShape,
  type StructShape,
  type UnionShape,
  fieldIndexOf,
  resolveLayout,
} from "./container-types.js";
import { validateFieldType } from "./validity.js";

export interface PlacedField extends Field {
  readonly typeSpan: Span;
}

const WIDEST_INTEGER = 65535;

function validateFields(
  fields: readonly PlacedField[],
  keyword: "struct" | "union",
  layout: ContainerLayout,
): void {
  for (const { type, typeSpan } of fields) {
    resolveLayout(type, typeSpan, " for field declared");
    validateFieldType(type, keyword, layout, typeSpan);
  }
}

function backingInteger(written: Type | null, bits: number, span: Span, at: Span): IntegerType {
  if (written === null) {
    if (bits <= WIDEST_INTEGER) return integerType(false, bits);
    fail(span, `packed struct bit width '${bits}' exceeds maximum bit width of ${WIDEST_INTEGER}`);
  }
  if (written.kind !== "integer") failExpected(at, "backing integer type", written);
  if (written.bits === bits) return written;
  return fail(span, "backing integer bit width does not match total bit width of fields", [
    note(at, `backing integer ${quoted(written)} has bit width '${written.bits}'`),
    note(span, `struct fields have total bit width '${bits}'`),
  ]);
}

export function structShape(
  layout: ContainerLayout,
  fields: readonly PlacedField[],
  backing: Type | null,
  span: Span,
  backingSpan: Span,
): StructShape {
  validateFields(fields, "struct", layout);
  if (layout !== "packed") return { fields, backingInteger: null, isBackingWritten: false };
  const bits = fields.reduce((sum, field) => sum + bitSizeOf(field.type), 0);
  const integer = backingInteger(backing, bits, span, backingSpan);
  return { fields, backingInteger: integer, isBackingWritten: backing !== null };
}

export function unionShape(
  layout: ContainerLayout,
  fields: readonly PlacedField[],
  tagType: EnumType | null,
  backing: Type | null,
  span: Span,
  backingSpan: Span,
): UnionShape {
  if (tagType !== null) matchTags(fields, tagType, span);
  validateFields(fields, "union", layout);
  if (layout !== "auto" && fields.length === 0) fail(span, `${layout} union has no fields`);
  if (layout !== "packed") {
    return { fields, tagType, backingInteger: null, isBackingWritten: false };
  }
  if (backing !== null && backing.kind !== "integer") {
    failExpected(backingSpan, "backing integer type", backing);
  }
  const first = fields[0]!;
  const bits = backing?.bits ?? bitSizeOf(first.type);
  for (const { type, typeSpan } of fields) {
    if (bitSizeOf(type) === bits) continue;
    const other = backing === null ? "other field type" : "backing integer";
    fail(typeSpan, `field bit width does not match ${backing ? other : "earlier field"}`, [
      note(typeSpan, `field type ${quoted(type)} has bit width '${bitSizeOf(type)}'`),
      note(
        backing === null ? first.typeSpan : backingSpan,
        `${other} ${quoted(backing ?? first.type)} has bit width '${bits}'`,
      ),
      note(typeSpan, "all fields in a packed union must have the same bit width"),
    ]);
  }
  const integer = backing ?? integerType(false, bits);
  return { fields, tagType, backingInteger: integer, isBackingWritten: backing !== null };
}

function matchTags(fields: readonly PlacedField[], tagType: EnumType, span: Span): void {
  for (const field of fields) {
    if (fieldIndexOf(tagType, field.name) !== -1) continue;
    const message = `no field named '${field.name}' in enum ${quoted(tagType)}`;
    fail(field.span ?? span, message, declaredHere(tagType));
  }
  if (fields.length < tagType.fields.length) {
    const names = new Set(fields.map((field) => field.name));
    const missing = tagType.fields.find((tag) => !names.has(tag.name))!;
    fail(span, `enum field '${missing.name}' missing from union`, [
      note(missing.span ?? tagType.namespace.span, "enum field here"),
    ]);
  }
  fields.forEach(({ name, span: fieldSpan }, index) => {
    const position = fieldIndexOf(tagType, name);
    if (position === index) return;
    fail(span, "union field order does not match tag enum field order", [
      note(fieldSpan ?? span, `union field '${name}' is index ${index}`),
      note(tagType.fields[position]!.span, `enum field '${name}' is index ${position}`),
    ]);
  });
}

export function enumShape(
  fields: readonly (EnumType["fields"][number] & { readonly valueSpan: Span })[],
  tagType: Type,
  isExhaustive: boolean,
  isTagWritten: boolean,
  span: Span,
): EnumShape {
  const taken = new Map<bigint, (typeof fields)[number]>();
  for (const field of fields) {
    const { name, value, valueSpan } = field;
    if (tagType.kind === "integer" && !fitsInteger(tagType, value)) {
      fail(valueSpan, `enum tag value '${value}' too large for type ${quoted(tagType)}`);
    }
    const earlier = taken.get(value);
    if (earlier !== undefined) {
      fail(valueSpan, `enum tag value '${value}' for field '${name}' already taken`, [
        note(earlier.valueSpan, `previous occurrence in field '${earlier.name}'`),
      ]);
    }
    taken.set(value, field);
  }
  const isFull = tagType.kind === "integer" && fields.length === 2 ** tagType.bits;
  if (!isExhaustive && isFull) fail(span, "non-exhaustive enum specifies every value");
  return { fields, tagType, isExhaustive, isTagWritten };
}
