/** The alignment, bit range and qualifiers of a pointer to a place. */
import { bitOffsetOf, bitSizeOf, offsetOf, sizeOf } from "../layout.js";
import { isComptimeOnly } from "../model/queries.js";
import type { PointerType, StructType, Type, UnionType } from "../model/types.js";
import { naturalAlignment } from "../types/properties.js";
import type { Place } from "./places.js";

export type Attributes = Pick<
  PointerType,
  "isVolatile" | "allowsZero" | "alignment" | "bitRange" | "addressSpace"
>;

/** Nearly every pointer has these, and so they are shared. */
export const PLAIN: Attributes = {
  isVolatile: false,
  allowsZero: false,
  alignment: null,
  bitRange: null,
  addressSpace: "generic",
};

function aligned(attributes: Attributes, alignment: number | null): Attributes {
  return alignment === attributes.alignment ? attributes : { ...attributes, alignment };
}

/** The alignment that is left `offset` bytes after an aligned address. */
export function alignmentAfter(alignment: number, offset: number): number {
  while (offset % alignment !== 0) alignment /= 2;
  return alignment;
}

/** Of a pointer `index` elements on from one with `alignment`; null for an unknown index. */
export function elementAlignment(
  alignment: number | null,
  child: Type,
  index: number | null,
): number | null {
  if (alignment === null || isComptimeOnly(child)) return alignment;
  return alignmentAfter(alignment, sizeOf(child) * (index ?? 1));
}

function fieldAttributes(
  outer: Attributes,
  owner: StructType | UnionType,
  index: number,
): Attributes {
  const field = owner.fields[index]!;
  if (owner.layout === "packed") {
    const offset = owner.kind === "struct" ? bitOffsetOf(owner, index) : 0;
    const bitRange = {
      offset: offset + (outer.bitRange?.offset ?? 0),
      hostSize: outer.bitRange?.hostSize ?? Math.ceil(bitSizeOf(owner) / 8),
    };
    const isWhole = owner.kind === "union" && outer.bitRange === null;
    const alignment = outer.alignment ?? naturalAlignment(owner);
    if (isWhole)
      return alignment === naturalAlignment(field.type) ? outer : { ...outer, alignment };
    return { ...outer, alignment, bitRange };
  }
  if (owner.layout === "auto") {
    if (outer.alignment === null) return aligned(outer, field.alignment);
    const own = field.alignment ?? naturalAlignment(field.type);
    return { ...outer, alignment: outer.alignment < own ? outer.alignment : field.alignment };
  }
  const offset = owner.kind === "struct" ? offsetOf(owner, index) : 0;
  const alignment = alignmentAfter(outer.alignment ?? naturalAlignment(owner), offset);
  const isNatural =
    outer.alignment === null &&
    field.alignment === null &&
    alignment === naturalAlignment(field.type);
  return aligned(outer, isNatural ? null : alignment);
}

export function attributesOf(place: Place): Attributes {
  const { parent, attributes, index } = place;
  if (parent === null) {
    if (attributes === null) return PLAIN;
    const {
      isVolatile = false,
      alignment = null,
      bitRange = null,
      addressSpace = "generic",
    } = attributes;
    const allowsZero =
      attributes.allowsZero === true && !("size" in attributes && attributes.size === "c");
    const isPlain =
      !isVolatile &&
      !allowsZero &&
      alignment === null &&
      bitRange === null &&
      addressSpace === "generic";
    return isPlain ? PLAIN : { isVolatile, allowsZero, alignment, bitRange, addressSpace };
  }
  const outer = attributesOf(parent);
  const owner = parent.type;
  if (owner.kind === "struct" || owner.kind === "union")
    return fieldAttributes(outer, owner, index!);
  if (owner.kind === "vector") {
    const alignment = outer.alignment ?? naturalAlignment(owner);
    const bitRange = { offset: (index ?? 0) * bitSizeOf(owner.child), hostSize: owner.length };
    const isByteSized = bitSizeOf(owner.child) === sizeOf(owner.child) * 8;
    if (!isByteSized) return { ...outer, alignment, bitRange };
  }
  if (owner.kind === "array" || owner.kind === "vector") {
    return aligned(outer, elementAlignment(outer.alignment, owner.child, index));
  }
  return outer;
}
