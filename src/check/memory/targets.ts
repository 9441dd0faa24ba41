/** Paths into comptime memory, and arithmetic on them. */
import { isSameInMemory } from "../coercion/in-memory.js";
import { errorUnionLayout, hasDefinedLayout, offsetOf, sizeOf, unionLayout } from "../layout.js";
import { isComptimeOnly, targetKey } from "../model/queries.js";
import type { ArrayType, Type } from "../model/types.js";
import type { Target } from "../model/values.js";

export type Root = Extract<Target, { kind: "allocation" | "global" | "function" | "address" }>;

export function rootOf(target: Target): Root {
  while ("parent" in target) target = target.parent;
  return target;
}

export function addressTarget(address: bigint, type: Type): Target {
  return { kind: "address", type, address: BigInt.asUintN(64, address) };
}

export function isNullAddress(target: Target): boolean {
  return target.kind === "address" && target.address === 0n;
}

function isList(type: Type): type is ArrayType {
  return type.kind === "array" || type.kind === "vector";
}

function elementTarget(parent: Target, index: number): Target {
  return { kind: "element", type: (parent.type as ArrayType).child, parent, index };
}

/** How many bytes into its parent a target starts. */
export function offsetInParent(target: Exclude<Target, Root>): number {
  const owner = target.parent.type;
  switch (target.kind) {
    case "reinterpreted":
      return target.byteOffset;
    case "element":
      return target.index * sizeOf(target.type);
    case "payload":
      return owner.kind === "error_union" ? errorUnionLayout(owner).payloadOffset : 0;
    case "field":
      if (owner.kind === "pointer") return target.index * 8;
      if (owner.kind === "struct") {
        const hasOffset = owner.layout !== "packed" && !owner.fields[target.index]!.isComptime;
        return hasOffset ? offsetOf(owner, target.index) : 0;
      }
      return owner.kind === "union" && owner.layout === "auto"
        ? unionLayout(owner).payloadOffset
        : 0;
  }
}

/** The outermost thing with a size that holds the target, and the target's offset in it. */
export function locate(target: Target): { base: Target; offset: number } {
  let offset = 0;
  while ("parent" in target && !isComptimeOnly(target.parent.type)) {
    offset += offsetInParent(target);
    target = target.parent;
  }
  return { base: target, offset };
}

/** The numeric address, when the pointer is made from an integer. */
export function addressOfTarget(target: Target): bigint | null {
  if (rootOf(target).kind !== "address") return null;
  const { base, offset } = locate(target);
  return base.kind === "address" ? base.address + BigInt(offset) : null;
}

/** Equal for pointers to the same byte. */
export function locationKey(target: Target): string {
  const address = addressOfTarget(target);
  if (address !== null) return `@${address}`;
  const { offset, ...located } = locate(target);
  let { base } = located;
  while (offset === 0 && base.kind === "element" && base.index === 0) base = base.parent;
  return `${targetKey(base)}+${offset}`;
}

/** The part of `whole` that starts at `offset` and has the type, if it has such a part. */
function findPart(whole: Target, offset: number, type: Type): Target | null {
  const owner = whole.type;
  if (offset === 0 && isSameInMemory(type, owner)) return whole;
  if (offset < 0) return null;
  if (isList(owner)) {
    if (offset === 0) return findPart(elementTarget(whole, 0), 0, type);
    const stride = sizeOf(owner.child);
    if (stride === 0 || offset > stride * owner.length) return null;
    return findPart(elementTarget(whole, Math.floor(offset / stride)), offset % stride, type);
  }
  if (owner.kind !== "struct" || owner.layout === "packed" || isComptimeOnly(owner)) return null;
  for (const [index, field] of owner.fields.entries()) {
    if (field.isComptime) continue;
    const start = offsetOf(owner, index);
    if (offset < start || offset >= start + sizeOf(field.type)) continue;
    return findPart(
      { kind: "field", type: field.type, parent: whole, index },
      offset - start,
      type,
    );
  }
  return null;
}

/** The memory `byteOffset` after `target`, as `type`: a true part of the value where there is one. */
export function viewAs(target: Target, type: Type, byteOffset: number = 0): Target {
  if (byteOffset === 0 && target.type === type) return target;
  const address = addressOfTarget(target);
  if (address !== null) return addressTarget(address + BigInt(byteOffset), type);
  if (target.kind === "function") return target;
  if (target.kind === "reinterpreted") {
    return viewAs(target.parent, type, target.byteOffset + byteOffset);
  }
  if (byteOffset === 0 && isSameInMemory(type, target.type)) return target;
  let base: Target = target;
  let offset = byteOffset;
  for (;;) {
    const fits = offset === 0 || !("parent" in base) || offset < sizeOf(base.type);
    const part = fits ? findPart(base, offset, type) : null;
    if (part !== null) return part;
    if (!("parent" in base) || isComptimeOnly(base.parent.type) || isComptimeOnly(type)) break;
    const owner = base.parent.type;
    const isInside = offset >= 0 && isSized(type) && offset + sizeOf(type) <= sizeOf(base.type);
    if (isInside && !hasDefinedLayout(owner)) break;
    if (base.kind === "field" && owner.kind === "struct" && owner.layout === "packed") break;
    offset += offsetInParent(base);
    base = base.parent;
  }
  return { kind: "reinterpreted", type, parent: base, byteOffset: offset };
}

function isSized(type: Type): boolean {
  return type.kind !== "opaque" && type.kind !== "anyopaque";
}

/** The element `index` places after `target`, in a run of elements of type `child`. */
export function stepTarget(target: Target, child: Type, index: number): Target {
  const isElement = target.type === child || isSameInMemory(child, target.type);
  if (isElement && index === 0) return target;
  let list: Target | null = null;
  let position = index;
  if (isElement && target.kind === "element") {
    list = target.parent;
    position += target.index;
  } else if (isList(target.type) && isSameInMemory(child, target.type.child)) list = target;
  if (list !== null && list.kind !== "address") {
    const { length } = list.type as ArrayType;
    const isLast = position === length && list.kind !== "element";
    if (position >= 0 && (position < length || isLast)) return elementTarget(list, position);
    if (!("parent" in list) || (position === length && sizeOrZero(child) === 0)) {
      return elementTarget(list, position);
    }
    if (isComptimeOnly(child)) return stepAcrossRows(list, child, position);
  }
  if (isComptimeOnly(child)) {
    if (child.kind === "array") {
      return stepTarget(target, child.child, index * (child.length + (child.sentinel ? 1 : 0)));
    }
    if (isList(target.type)) return stepTarget(elementTarget(target, 0), child, index);
    return { kind: "reinterpreted", type: child, parent: target, byteOffset: index };
  }
  if (target.kind === "address") {
    return addressTarget(target.address + BigInt(index) * BigInt(sizeOf(child)), child);
  }
  return viewAs(target, child, index * sizeOf(child));
}

function sizeOrZero(type: Type): number {
  return isComptimeOnly(type) ? 1 : sizeOf(type);
}

/** Comptime-only elements have no size, so a step out of one row is counted in elements. */
function stepAcrossRows(row: Target, child: Type, position: number): Target {
  const { length, sentinel } = row.type as ArrayType;
  const width = length + (sentinel === null ? 0 : 1);
  if (row.kind !== "element" || width === 0) return elementTarget(row, position);
  const rows = Math.floor(position / width);
  return stepTarget(stepTarget(row, row.type, rows), child, position - rows * width);
}

/** A field of the struct, union or slice of type `owner` that `target` is taken to hold. */
export function fieldTarget(target: Target, owner: Type, index: number, type: Type): Target {
  const field: Target = { kind: "field", type, parent: viewAs(target, owner), index };
  const isPacked = "layout" in owner && owner.layout === "packed";
  if (target.kind !== "address" || isPacked || isComptimeOnly(owner)) return field;
  return addressTarget(addressOfTarget(field)!, type);
}
