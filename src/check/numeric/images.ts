/**
 * Values as raw bits (`@bitCast`, packed types) and as bytes in memory (reinterpreting pointers).
 * Each function gives null for what has no such form at comptime: a type without a defined
 * layout, or a pointer to anything but a plain address.
 */
import { bitSizeOf, hasDefinedLayout, offsetOf, sizeOf } from "../layout.js";
import type { ArrayType, Type, UnionType, VectorType } from "../model/types.js";
import type { Value } from "../model/values.js";
import { floatFromBits, floatToBits } from "./floats.js";
import { wrapInteger } from "./integers.js";

/** `bitSizeOf(type)` bits. The first field or element is in the lowest. */
export interface BitImage {
  readonly bits: bigint;
  /** Has a one for each undefined bit. */
  readonly undefinedMask: bigint;
}

/** `sizeOf(type)` bytes, little-endian. Padding is undefined. */
export interface ByteImage {
  readonly bytes: Uint8Array;
  /** For each byte, has a one for each undefined bit. */
  readonly undefinedMask: Uint8Array;
}

/** `@bitCast`, between types of one bit size. */
export function bitCastValue(value: Value, type: Type): Value | null {
  const image = valueToBits(value);
  return image && valueFromBits(type, image);
}

export function valueToBits(value: Value): BitImage | null {
  const { type } = value;
  const size = bitSizeOf(type);
  const defined = (bits: bigint): BitImage => ({
    bits: BigInt.asUintN(size, bits),
    undefinedMask: 0n,
  });
  if (value.kind === "undefined") return { bits: 0n, undefinedMask: BigInt.asUintN(size, -1n) };
  if (isExtern(type)) {
    const image = valueToBytes(value);
    return image && readBits(image, 0, size);
  }
  if (!hasDefinedLayout(type)) return null;
  switch (value.kind) {
    case "void":
    case "null":
      return defined(0n);
    case "bool":
      return defined(value.value ? 1n : 0n);
    case "integer":
    case "enum":
      return defined(value.value);
    case "float":
      return type.kind === "float" ? defined(floatToBits(type.bits, value.value)) : null;
    case "pointer":
      return value.target.kind === "address" ? defined(value.target.address) : null;
    case "payload":
    case "union":
      return valueToBits(value.payload);
    default:
      return concatenate(partsOf(value));
  }
}

/** A scalar with any undefined bit is undefined. */
export function valueFromBits(type: Type, image: BitImage): Value | null {
  if (!hasDefinedLayout(type)) return null;
  const size = bitSizeOf(type);
  const bits = BigInt.asUintN(size, image.bits);
  const undefinedMask = BigInt.asUintN(size, image.undefinedMask);
  if (size > 0 && undefinedMask === BigInt.asUintN(size, -1n)) return { kind: "undefined", type };
  if (isExtern(type)) {
    const memory = undefinedImage(sizeOf(type));
    writeBits(memory, 0, size, image);
    return valueFromBytes(type, memory);
  }
  if (type.kind === "union") return unionOf(type, (field) => valueFromBits(field, image));
  if (type.kind === "struct" || type.kind === "array" || type.kind === "vector") {
    let offset = 0n;
    const partTypes = type.kind === "struct" ? type.fields.map((f) => f.type) : elementTypes(type);
    return aggregateOf(type, partTypes, (partType) => {
      const part = { bits: bits >> offset, undefinedMask: undefinedMask >> offset };
      offset += BigInt(bitSizeOf(partType));
      return valueFromBits(partType, part);
    });
  }
  return undefinedMask === 0n ? scalarFromBits(type, bits) : { kind: "undefined", type };
}

export function valueToBytes(value: Value): ByteImage | null {
  const image = undefinedImage(sizeOf(value.type));
  return writeValue(image, 0, value) ? image : null;
}

/** Stores over the bytes at `offset`. False when the value has no byte form. */
export function writeValue(image: ByteImage, offset: number, value: Value): boolean {
  const { type } = value;
  if (value.kind === "undefined") {
    image.undefinedMask.fill(0xff, offset, offset + sizeOf(type));
    return true;
  }
  if (value.kind === "union" && isExtern(type)) return writeValue(image, offset, value.payload);
  if (type.kind === "struct" && isExtern(type)) {
    return partsOf(value).every((part, i) => writeValue(image, offset + offsetOf(type, i), part));
  }
  if (isSpaced(type)) {
    const stride = sizeOf(type.child);
    return partsOf(value).every((part, i) => writeValue(image, offset + i * stride, part));
  }
  const bits = valueToBits(value);
  if (bits) writeBits(image, offset, bitSizeOf(type), bits);
  return bits !== null;
}

/** Bytes beyond the end of the image read as undefined. */
export function valueFromBytes(type: Type, image: ByteImage, offset = 0): Value | null {
  if (type.kind === "union" && isExtern(type)) {
    return unionOf(type, (field) => valueFromBytes(field, image, offset));
  }
  if (type.kind === "struct" && isExtern(type)) {
    const fieldTypes = type.fields.map((field) => field.type);
    return aggregateOf(type, fieldTypes, (field, i) =>
      valueFromBytes(field, image, offset + offsetOf(type, i)),
    );
  }
  if (isSpaced(type)) {
    const stride = sizeOf(type.child);
    return aggregateOf(type, elementTypes(type), (child, i) =>
      valueFromBytes(child, image, offset + i * stride),
    );
  }
  return valueFromBits(type, readBits(image, offset, bitSizeOf(type)));
}

export function undefinedImage(size: number): ByteImage {
  return { bytes: new Uint8Array(size), undefinedMask: new Uint8Array(size).fill(0xff) };
}

function scalarFromBits(type: Type, bits: bigint): Value | null {
  switch (type.kind) {
    case "void":
      return { kind: "void", type };
    case "bool":
      return { kind: "bool", type, value: bits !== 0n };
    case "integer":
      return { kind: "integer", type, value: wrapInteger(type, bits) };
    case "float":
      return { kind: "float", type, value: floatFromBits(type.bits, bits) };
    case "enum":
      if (type.tagType.kind !== "integer") return null;
      return { kind: "enum", type, value: wrapInteger(type.tagType, bits) };
    case "pointer":
      return {
        kind: "pointer",
        type,
        target: { kind: "address", address: bits, type: type.child },
      };
    case "optional": {
      if (bits === 0n) return { kind: "null", type };
      const payload = scalarFromBits(type.child, bits);
      return payload && { kind: "payload", type, payload };
    }
    default:
      return null;
  }
}

function isExtern(type: Type): boolean {
  return (type.kind === "struct" || type.kind === "union") && type.layout === "extern";
}

/** Whether each element has bytes of its own; the lanes of a bool vector are single bits. */
function isSpaced(type: Type): type is ArrayType | VectorType {
  return type.kind === "array" || (type.kind === "vector" && type.child.kind !== "bool");
}

function elementTypes(type: ArrayType | VectorType): Type[] {
  return new Array<Type>(type.length).fill(type.child);
}

/** The fields or elements, a sentinel included. */
function partsOf(value: Value): readonly Value[] {
  const { type } = value;
  const listed = value.kind === "aggregate" ? value.elements : [];
  if (type.kind !== "array" && type.kind !== "vector") return listed;
  const elements = Array.from({ length: type.length }, (_, index): Value => {
    if (value.kind === "repeated") return value.element;
    if (value.kind !== "bytes") return listed[index] ?? { kind: "undefined", type: type.child };
    return { kind: "integer", type: type.child, value: BigInt(value.bytes.charCodeAt(index)) };
  });
  return type.kind === "array" && type.sentinel ? [...elements, type.sentinel] : elements;
}

function concatenate(parts: readonly Value[]): BitImage | null {
  let bits = 0n;
  let undefinedMask = 0n;
  for (const part of parts.toReversed()) {
    const image = valueToBits(part);
    if (!image) return null;
    const size = BigInt(bitSizeOf(part.type));
    bits = (bits << size) | image.bits;
    undefinedMask = (undefinedMask << size) | image.undefinedMask;
  }
  return { bits, undefinedMask };
}

function aggregateOf(
  type: Type,
  partTypes: readonly Type[],
  read: (type: Type, index: number) => Value | null,
): Value | null {
  const elements = partTypes.map(read);
  return elements.every((part) => part !== null) ? { kind: "aggregate", type, elements } : null;
}

/** A union value names one field, so this takes the field that keeps the most defined bits. */
function unionOf(type: UnionType, read: (fieldType: Type) => Value | null): Value | null {
  let best: Value | null = null;
  let mostKept = -1;
  for (const [fieldIndex, field] of type.fields.entries()) {
    const payload = read(field.type);
    if (!payload) continue;
    const mask = valueToBits(payload)?.undefinedMask ?? 0n;
    const kept = bitSizeOf(field.type) - mask.toString(2).replaceAll("0", "").length;
    if (kept <= mostKept) continue;
    best = { kind: "union", type, fieldIndex, payload };
    mostKept = kept;
  }
  return best;
}

function readBits(image: ByteImage, offset: number, bitCount: number): BitImage {
  let bits = 0n;
  let undefinedMask = 0n;
  for (let index = offset + Math.ceil(bitCount / 8) - 1; index >= offset; index--) {
    bits = (bits << 8n) | BigInt(image.bytes[index] ?? 0);
    undefinedMask = (undefinedMask << 8n) | BigInt(image.undefinedMask[index] ?? 0xff);
  }
  return { bits, undefinedMask };
}

function writeBits(image: ByteImage, offset: number, bitCount: number, source: BitImage): void {
  for (let index = 0; 8 * index < bitCount; index++) {
    const shift = BigInt(8 * index);
    image.bytes[offset + index] = Number((source.bits >> shift) & 0xffn);
    image.undefinedMask[offset + index] = Number((source.undefinedMask >> shift) & 0xffn);
  }
}
