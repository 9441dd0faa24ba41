/** Small facts about types that the checker's topics share. */
import { VOID, integerValue } from "../core/values.js";
import { alignOf, isUninstantiable } from "../layout.js";
import { integerType, vectorType } from "../model/intern.js";
import { isComptimeOnly } from "../model/queries.js";
import type { EnumType, IntegerType, PointerType, Type, UnionType } from "../model/types.js";
import type { EnumValue, Value } from "../model/values.js";
import { bitsNeeded } from "../numeric/index.js";

export function scalarOf(type: Type): Type {
  return type.kind === "vector" ? type.child : type;
}

/** `scalar`, or a vector of it when `shape` is a vector. */
export function inShapeOf(shape: Type, scalar: Type): Type {
  return shape.kind === "vector" ? vectorType(shape.length, scalar, shape.isDense) : scalar;
}

export function isInteger(type: Type): boolean {
  return type.kind === "integer" || type.kind === "comptime_int";
}

export function isFloat(type: Type): boolean {
  return type.kind === "float" || type.kind === "comptime_float";
}

export function isNumber(type: Type): boolean {
  return isInteger(type) || isFloat(type);
}

export function isPointer(type: Type, size: PointerType["size"]): type is PointerType {
  return type.kind === "pointer" && type.size === size;
}

export function isTuple(type: Type): boolean {
  return type.kind === "struct" && type.isTuple;
}

/** The pointer in a pointer type or an optional one. */
export function pointerIn(type: Type): PointerType | null {
  const inner = type.kind === "optional" ? type.child : type;
  return inner.kind === "pointer" ? inner : null;
}

/** The type that a literal takes its shape from, under any optionals and error unions. */
export function innermostPayload(type: Type): Type {
  if (type.kind === "optional") return innermostPayload(type.child);
  return type.kind === "error_union" ? innermostPayload(type.payload) : type;
}

export function shiftAmountType({ bits }: IntegerType): IntegerType {
  return integerType(false, bits === 0 ? 0 : bitsNeeded(false, BigInt(bits - 1)));
}

/** The smallest integer type that holds the whole range. */
export function fittingInteger(least: bigint, most: bigint): IntegerType {
  const signed = least < 0n;
  return integerType(signed, Math.max(bitsNeeded(signed, least), bitsNeeded(signed, most)));
}

export function naturalAlignment(type: Type): number {
  const hasNone = type.kind === "opaque" || type.kind === "anyopaque" || type.kind === "function";
  return hasNone ? 1 : Math.max(alignOf(type), 1);
}

export function pointerAlignment(type: Pick<PointerType, "alignment" | "child">): number {
  return type.alignment ?? naturalAlignment(type.child);
}

export function enumValueAt(type: EnumType, index: number): EnumValue {
  return { kind: "enum", type, value: type.fields[index]!.value };
}

export function tagOfUnion(value: Value): Value {
  const tagType = (value.type as UnionType).tagType!;
  if (value.kind !== "union") return { kind: "undefined", type: tagType };
  return enumValueAt(tagType, value.fieldIndex);
}

/** Whether a constant of the type can be given to run-time code, pointees included. */
export function isEmittable(type: Type): boolean {
  const pointer = pointerIn(type);
  if (pointer === null) return !isComptimeOnly(type);
  const { child } = pointer;
  if (child.kind === "function") return child.callingConvention !== "inline";
  return isEmittable(child);
}

const onlyValues = new WeakMap<Type, Value | null>();

/** The value of a type that has just one, and so is comptime-known even at run time. */
export function onlyValueOf(type: Type): Value | null {
  switch (type.kind) {
    case "void":
      return VOID;
    case "integer":
      return type.bits === 0 ? integerValue(type, 0n) : null;
    case "null":
    case "undefined":
      return { kind: type.kind, type };
    case "array":
    case "vector":
    case "optional":
    case "enum":
    case "struct":
    case "union": {
      let value = onlyValues.get(type);
      if (value === undefined) onlyValues.set(type, (value = findOnlyValue(type)));
      return value;
    }
    default:
      return null;
  }
}

function findOnlyValue(type: Type): Value | null {
  switch (type.kind) {
    case "array":
    case "vector": {
      if (type.length === 0) return { kind: "aggregate", type, elements: [] };
      const element = onlyValueOf(type.child);
      return element && { kind: "repeated", type, element };
    }
    case "optional":
      return isUninstantiable(type.child) ? { kind: "null", type } : null;
    case "enum": {
      const hasNoBits = type.tagType.kind === "integer" && type.tagType.bits === 0;
      const isInhabited = type.fields.length === 1 || !type.isExhaustive;
      return hasNoBits && isInhabited ? { kind: "enum", type, value: 0n } : null;
    }
    case "struct": {
      if (!type.fields.every((field) => field.isComptime || onlyValueOf(field.type))) return null;
      const elements = type.fields.map(
        (field) => (field.isComptime ? field.defaultValue : onlyValueOf(field.type))!,
      );
      return { kind: "aggregate", type, elements };
    }
    case "union": {
      if (type.tagType !== null && onlyValueOf(type.tagType) === null) return null;
      const isSingle = type.fields.length === 1 || type.backingInteger?.bits === 0;
      const payload = isSingle ? onlyValueOf(type.fields[0]!.type) : null;
      return payload && { kind: "union", type, fieldIndex: 0, payload };
    }
    default:
      return null;
  }
}
