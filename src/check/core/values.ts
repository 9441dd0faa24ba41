/** Makes comptime values and takes them apart. */
import type { ByteString } from "../../syntax/source.js";
import { types } from "../model/intern.js";
import type { ArrayType, Type, VectorType } from "../model/types.js";
import type { BoolValue, IntegerValue, TypeValue, Value } from "../model/values.js";
import { reserveElements } from "./limits.js";

export const VOID: Value = { kind: "void", type: types.void };
export const NULL: Value = { kind: "null", type: types.null };
const TRUE: BoolValue = { kind: "bool", type: types.bool, value: true };
const FALSE: BoolValue = { kind: "bool", type: types.bool, value: false };

export function boolValue(value: boolean): BoolValue {
  return value ? TRUE : FALSE;
}

export function integerValue(type: Type, value: bigint): IntegerValue {
  return { kind: "integer", type, value };
}

export function usizeValue(value: number): IntegerValue {
  return integerValue(types.usize, BigInt(value));
}

export function comptimeInteger(value: number | bigint): IntegerValue {
  return integerValue(types.comptimeInt, BigInt(value));
}

export function typeValue(value: Type): TypeValue {
  return { kind: "type", type: types.type, value };
}

export function undefinedValue(type: Type): Value {
  return { kind: "undefined", type };
}

export function optionalValue(type: Type, payload: Value | null): Value {
  return payload === null ? { kind: "null", type } : { kind: "payload", type, payload };
}

const BYTES = Array.from({ length: 256 }, (_, byte) => integerValue(types.u8, BigInt(byte)));

/** An element of an array or vector, its sentinel included, or a field of a struct or tuple. */
export function partOf(value: Value, index: number): Value {
  const { type } = value;
  if (type.kind === "array" && index === type.length && type.sentinel !== null) {
    return type.sentinel;
  }
  switch (value.kind) {
    case "aggregate":
      return value.elements[index]!;
    case "bytes":
      return BYTES[value.bytes.charCodeAt(index)]!;
    case "repeated":
      return value.element;
    default: {
      if (type.kind !== "struct") return undefinedValue((type as ArrayType).child);
      const field = type.fields[index]!;
      return field.isComptime ? field.defaultValue! : undefinedValue(field.type);
    }
  }
}

/** Every element or field, without a sentinel. */
export function partsOf(value: Value): readonly Value[] {
  if (value.kind === "aggregate") return value.elements;
  const { type } = value;
  const length = type.kind === "struct" ? type.fields.length : (type as ArrayType).length;
  reserveElements(length);
  if (type.kind !== "struct" && value.kind !== "bytes") {
    return length === 0 ? [] : new Array<Value>(length).fill(partOf(value, 0));
  }
  const parts: Value[] = [];
  for (let index = 0; index < length; index++) parts.push(partOf(value, index));
  return parts;
}

/** Null when an element is undefined. */
export function bytesOfElements(elements: readonly Value[]): ByteString | null {
  let bytes = "";
  for (const element of elements) {
    if (element.kind !== "integer") return null;
    bytes += String.fromCharCode(Number(element.value));
  }
  return bytes;
}

export function arrayValue(type: ArrayType | VectorType, elements: readonly Value[]): Value {
  const bytes = type.kind === "array" && type.child === types.u8 ? bytesOfElements(elements) : null;
  return bytes === null ? { kind: "aggregate", type, elements } : { kind: "bytes", type, bytes };
}

/** The same value under a type that has the same form in memory. */
export function retype(value: Value, type: Type): Value {
  if (value.type === type) return value;
  switch (value.kind) {
    case "payload": {
      if (type.kind !== "optional" && type.kind !== "error_union") {
        return retype(value.payload, type);
      }
      const inner = type.kind === "optional" ? type.child : type.payload;
      return { kind: "payload", type, payload: retype(value.payload, inner) };
    }
    case "null":
      if (type.kind !== "pointer") return { kind: "null", type };
      return { kind: "pointer", type, target: { kind: "address", type: type.child, address: 0n } };
    case "pointer":
    case "slice": {
      if (type.kind !== "optional") return { ...value, type };
      const isNull = value.target.kind === "address" && value.target.address === 0n;
      return optionalValue(type, isNull ? null : retype(value, type.child));
    }
    case "aggregate":
    case "bytes":
    case "repeated": {
      if (type.kind === "struct") {
        const elements = partsOf(value).map((part, at) => retype(part, type.fields[at]!.type));
        return { kind: "aggregate", type, elements };
      }
      const { child } = type as ArrayType;
      if (value.kind === "repeated") {
        return { kind: "repeated", type, element: retype(value.element, child) };
      }
      if (value.kind === "bytes" && type.kind === "array" && child === types.u8) {
        return { kind: "bytes", type, bytes: value.bytes };
      }
      return { kind: "aggregate", type, elements: partsOf(value).map((p) => retype(p, child)) };
    }
    default:
      return { ...value, type };
  }
}
