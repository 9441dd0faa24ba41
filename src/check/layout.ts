/**
 * Sizes, alignments and offsets, as Zig's own x86_64 back end gives them with no CPU features.
 * A type that has no run-time bits, comptime-only types included, has size 0.
 */
import type {
  ErrorUnionType,
  Field,
  OptionalType,
  StructType,
  Type,
  UnionType,
  VectorType,
} from "./model/types.js";

interface Extent {
  readonly size: number;
  readonly alignment: number;
}
interface StructLayout extends Extent {
  readonly offsets: readonly number[];
}
export interface UnionLayout extends Extent {
  readonly tagOffset: number;
  /** 0 when no tag is stored. */
  readonly tagSize: number;
  readonly payloadOffset: number;
}
export interface OptionalLayout extends Extent {
  /** Null when the payload's own zero stands for null, or when there can be no payload. */
  readonly flagOffset: number | null;
}
export interface ErrorUnionLayout extends Extent {
  readonly errorOffset: number;
  readonly payloadOffset: number;
}

const NOTHING: Extent = { size: 0, alignment: 1 };
const ERROR: Extent = { size: 2, alignment: 2 };
const WORD_SIZE = 8;
const LARGEST_ALIGNMENT = 16;

const structLayouts = new WeakMap<StructType, StructLayout>();
const unionLayouts = new WeakMap<UnionType, UnionLayout>();

export function alignForward(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment;
}

export function sizeOf(type: Type): number {
  return extentOf(type).size;
}

export function alignOf(type: Type): number {
  return extentOf(type).alignment;
}

export function bitSizeOf(type: Type): number {
  switch (type.kind) {
    case "bool":
      return 1;
    case "integer":
    case "float":
      return type.bits;
    case "enum":
      return bitSizeOf(type.tagType);
    case "array":
      return (type.length + (type.sentinel ? 1 : 0)) * bitSizeOf(type.child);
    case "vector":
      return type.length * bitSizeOf(type.child);
    case "struct":
    case "union":
      return type.layout === "packed" ? packedBitSize(type) : 8 * sizeOf(type);
    default:
      return 8 * sizeOf(type);
  }
}

/** In bytes. A packed field's offset is rounded down. */
export function offsetOf(type: StructType, fieldIndex: number): number {
  if (type.layout === "packed") return Math.floor(bitOffsetOf(type, fieldIndex) / 8);
  return structLayout(type).offsets[fieldIndex] ?? 0;
}

export function bitOffsetOf(type: StructType, fieldIndex: number): number {
  if (type.layout !== "packed") return 8 * offsetOf(type, fieldIndex);
  return type.fields.slice(0, fieldIndex).reduce((sum, field) => sum + bitSizeOf(field.type), 0);
}

export function fieldAlignment(field: Field): number {
  return field.alignment ?? alignOf(field.type);
}

/** Whether the language fixes the type's bytes, so that comptime code may reinterpret them. */
export function hasDefinedLayout(type: Type): boolean {
  switch (type.kind) {
    case "void":
    case "bool":
    case "integer":
    case "float":
    case "vector":
      return true;
    case "enum":
      return type.tagType.kind === "integer";
    case "pointer":
      return type.size !== "slice";
    case "optional":
      return isNonZeroPointer(type.child) && hasDefinedLayout(type.child);
    case "array":
      return hasDefinedLayout(type.child);
    case "struct":
    case "union":
      return type.layout !== "auto";
    default:
      return false;
  }
}

export function optionalLayout({ child }: OptionalType): OptionalLayout {
  if (isUninstantiable(child)) return { ...NOTHING, flagOffset: null };
  const { size, alignment } = extentOf(child);
  if (isNonZeroPointer(child) || child.kind === "error_set") {
    return { size, alignment, flagOffset: null };
  }
  return { size: size + alignment, alignment, flagOffset: size };
}

export function errorUnionLayout(type: ErrorUnionType): ErrorUnionLayout {
  const payload = extentOf(type.payload);
  const payloadIsFirst = payload.alignment >= ERROR.alignment;
  const { secondOffset, ...extent } = payloadIsFirst ? pair(payload, ERROR) : pair(ERROR, payload);
  return payloadIsFirst
    ? { ...extent, errorOffset: secondOffset, payloadOffset: 0 }
    : { ...extent, errorOffset: 0, payloadOffset: payload.size === 0 ? 0 : secondOffset };
}

export function unionLayout(type: UnionType): UnionLayout {
  let layout = unionLayouts.get(type);
  if (!layout) unionLayouts.set(type, (layout = layOutUnion(type)));
  return layout;
}

function extentOf(type: Type): Extent {
  switch (type.kind) {
    case "bool":
      return { size: 1, alignment: 1 };
    case "integer":
    case "float":
      return integerExtent(type.bits);
    case "enum":
      return extentOf(type.tagType);
    case "pointer":
      return { size: type.size === "slice" ? 2 * WORD_SIZE : WORD_SIZE, alignment: WORD_SIZE };
    case "array": {
      const { size, alignment } = extentOf(type.child);
      return { size: size * (type.length + (type.sentinel ? 1 : 0)), alignment };
    }
    case "vector":
      return vectorExtent(type);
    case "optional":
      return optionalLayout(type);
    case "error_set":
      return ERROR;
    case "error_union":
      return errorUnionLayout(type);
    case "struct":
      return type.layout === "packed" ? integerExtent(packedBitSize(type)) : structLayout(type);
    case "union":
      return unionLayout(type);
    default:
      return NOTHING;
  }
}

function integerExtent(bits: number): Extent {
  const byteCount = Math.ceil(bits / 8);
  let alignment = 1;
  while (alignment < byteCount && alignment < LARGEST_ALIGNMENT) alignment *= 2;
  return { size: alignForward(byteCount, alignment), alignment };
}

function vectorExtent({ length, child, isDense }: VectorType): Extent {
  if (isDense) {
    const packed = child.kind === "bool" ? Math.ceil(length / 8) : length * sizeOf(child);
    const size = 2 ** Math.ceil(Math.log2(packed));
    return size === 0 ? NOTHING : { size, alignment: size };
  }
  if (child.kind === "bool") return integerExtent(length);
  const size = alignForward(length * sizeOf(child), LARGEST_ALIGNMENT);
  return size === 0 ? NOTHING : { size, alignment: LARGEST_ALIGNMENT };
}

/** From the fields, so that the backing integer can itself be worked out with this. */
function packedBitSize(type: StructType | UnionType): number {
  const sizes = type.fields.map((field) => bitSizeOf(field.type));
  return type.kind === "union" ? Math.max(0, ...sizes) : sizes.reduce((sum, size) => sum + size, 0);
}

function structLayout(type: StructType): StructLayout {
  let layout = structLayouts.get(type);
  if (!layout) structLayouts.set(type, (layout = layOutStruct(type)));
  return layout;
}

function layOutStruct(type: StructType): StructLayout {
  const stored = type.fields.flatMap((field, index) =>
    field.isComptime ? [] : [{ index, size: sizeOf(field.type), alignment: fieldAlignment(field) }],
  );
  if (type.layout === "auto" && !type.isTuple) stored.sort((a, b) => b.alignment - a.alignment);
  const offsets = type.fields.map(() => 0);
  let end = 0;
  let alignment = 1;
  for (const field of stored) {
    const offset = alignForward(end, field.alignment);
    offsets[field.index] = offset;
    end = offset + field.size;
    alignment = Math.max(alignment, field.alignment);
  }
  return { size: alignForward(end, alignment), alignment, offsets };
}

function layOutUnion(type: UnionType): UnionLayout {
  if (type.layout === "packed") {
    return { ...integerExtent(packedBitSize(type)), tagOffset: 0, tagSize: 0, payloadOffset: 0 };
  }
  const possible = type.fields.filter((field) => !isUninstantiable(field.type));
  const payload: Extent = {
    size: Math.max(0, ...possible.map((field) => sizeOf(field.type))),
    alignment: Math.max(1, ...possible.map(fieldAlignment)),
  };
  const tag = possible.length > 1 ? tagExtent(type) : NOTHING;
  const tagIsFirst = tag.alignment >= payload.alignment;
  const { secondOffset, ...extent } = tagIsFirst ? pair(tag, payload) : pair(payload, tag);
  return {
    ...extent,
    tagSize: tag.size,
    tagOffset: tagIsFirst ? 0 : secondOffset,
    payloadOffset: tagIsFirst ? secondOffset : 0,
  };
}

function tagExtent(type: UnionType): Extent {
  if (type.tagType) return extentOf(type.tagType);
  if (!type.hasSafetyTag) return NOTHING;
  return integerExtent(Math.ceil(Math.log2(type.fields.length)));
}

function pair(first: Extent, second: Extent): Extent & { readonly secondOffset: number } {
  const alignment = Math.max(first.alignment, second.alignment);
  const secondOffset = alignForward(first.size, second.alignment);
  return { size: alignForward(secondOffset + second.size, alignment), alignment, secondOffset };
}

function isNonZeroPointer(type: Type): boolean {
  return type.kind === "pointer" && type.size !== "c" && !type.allowsZero;
}

/** Whether no value of the type can exist. */
export function isUninstantiable(type: Type): boolean {
  switch (type.kind) {
    case "noreturn":
    case "anyopaque":
    case "opaque":
      return true;
    case "enum":
      return type.isUninstantiable;
    case "array":
      return type.length > 0 && isUninstantiable(type.child);
    case "struct":
      return type.fields.some((field) => !field.isComptime && isUninstantiable(field.type));
    case "union":
      return type.fields.every((field) => isUninstantiable(field.type));
    default:
      return false;
  }
}
