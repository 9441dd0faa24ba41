/**
 * Reads and writes comptime memory. A store copies the aggregates on its path once and marks them
 * as owned by the variable, so later stores change them in place; reading one gives up the mark.
 */
import type { Span } from "../../syntax/source.js";
import { isSameInMemory } from "../coercion/in-memory.js";
import { declaredHere, fail, quoted } from "../core/errors.js";
import { BYTES_IN_A_VALUE, reserveElements, spendComptimeMemory } from "../core/limits.js";
import { arrayValue, partOf, partsOf, retype, undefinedValue, usizeValue } from "../core/values.js";
import type { DeclaredFunction } from "../declarations/function.js";
import type { DeclaredGlobal } from "../declarations/global.js";
import { hasDefinedLayout, offsetOf, sizeOf } from "../layout.js";
import { arrayType, types } from "../model/intern.js";
import { isComptimeOnly, valueKey } from "../model/queries.js";
import type { ArrayType, Type, UnionType } from "../model/types.js";
import type { AggregateValue, IntegerValue, Target, Value } from "../model/values.js";
import {
  undefinedImage,
  valueFromBits,
  valueFromBytes,
  valueToBits,
  valueToBytes,
  writeValue,
} from "../numeric/index.js";
import { onlyValueOf } from "../types/properties.js";
import type { Variable } from "./allocations.js";
import { rootOf, stepTarget, viewAs } from "./targets.js";

/** Why memory could not be read. Run-time code may still be able to; a null cause is no fault. */
export interface Unreadable {
  readonly kind: "unreadable";
  readonly cause: string | null;
}

interface OwnedAggregate extends AggregateValue {
  readonly elements: Value[];
  isOwned?: boolean;
}

const RUNTIME_MEMORY: Unreadable = { kind: "unreadable", cause: null };

function outOfBounds(type: Type, target: Target): Unreadable {
  const bounds = `exceeds bounds of containing decl of type ${quoted(rootOf(target).type)}`;
  return { kind: "unreadable", cause: `dereference of '*const ${quoted(type).slice(1)} ${bounds}` };
}

function needsLayout(type: Type): Unreadable {
  const cause = `comptime dereference requires ${quoted(type)} to have a well-defined layout`;
  return { kind: "unreadable", cause };
}

function release(value: Value): void {
  if (value.kind === "payload" || value.kind === "union") release(value.payload);
  else if (value.kind === "aggregate" && (value as OwnedAggregate).isOwned === true) {
    (value as OwnedAggregate).isOwned = false;
    for (const element of value.elements) release(element);
  }
}

export function lengthWithSentinel(type: Type): number {
  const { length, sentinel } = type as ArrayType;
  return sentinel ? length + 1 : length;
}

export function failInactiveField(
  type: UnionType,
  index: number,
  active: number,
  span: Span,
): never {
  const [wanted, found] = [type.fields[index]!.name, type.fields[active]!.name];
  const message = `access of union field '${wanted}' while field '${found}' is active`;
  fail(span, message, declaredHere(type));
}

function unionField(union: Value, index: number, span: Span): Value | Unreadable {
  const type = union.type as UnionType;
  const fieldType = type.fields[index]!.type;
  if (union.kind !== "union") return undefinedValue(fieldType);
  if (union.fieldIndex === index) return union.payload;
  if (type.layout === "auto") failInactiveField(type, index, union.fieldIndex, span);
  if (isSameInMemory(fieldType, union.payload.type)) return retype(union.payload, fieldType);
  if (type.layout === "packed") {
    const bits = valueToBits(union);
    return (bits && valueFromBits(fieldType, bits)) ?? RUNTIME_MEMORY;
  }
  return reinterpret(union.payload, 0, fieldType);
}

function isPointerLike(type: Type): boolean {
  const pointer = type.kind === "optional" ? type.child : type;
  return pointer.kind === "pointer" && pointer.size !== "slice";
}

/** The elements of a long array that a range of bytes touches, and where the range starts in them. */
function coveredElements(
  type: ArrayType,
  offset: number,
  size: number,
): { first: number; count: number; offset: number } {
  const stride = sizeOf(type.child);
  const first = Math.floor(offset / stride);
  const count = Math.min(Math.ceil((offset + size) / stride), lengthWithSentinel(type)) - first;
  return { first, count, offset: offset - first * stride };
}

function rangeOf(array: Value, first: number, type: ArrayType): Value {
  if (array.kind === "bytes" && first + type.length <= array.bytes.length) {
    const whole = arrayType(type.length, types.u8, type.child === types.u8 ? type.sentinel : null);
    const bytes = array.bytes.slice(first, first + type.length);
    return retype({ kind: "bytes", type: whole, bytes }, type);
  }
  if (array.kind === "repeated" && first + type.length <= (array.type as ArrayType).length) {
    return { kind: "repeated", type, element: retype(array.element, type.child) };
  }
  reserveElements(type.length);
  const elements: Value[] = [];
  for (let index = 0; index < type.length; index++) {
    const element = partOf(array, first + index);
    release(element);
    elements.push(retype(element, type.child));
  }
  return arrayValue(type, elements);
}

function reinterpret(source: Value, offset: number, type: Type): Value | Unreadable {
  if (offset === 0 && isPointerLike(type) && isPointerLike(source.type))
    return retype(source, type);
  if (source.type.kind === "array" && sizeOf(source.type.child) > 0) {
    const covered = coveredElements(source.type, offset, sizeOf(type));
    if (covered.count === 1)
      return reinterpret(partOf(source, covered.first), covered.offset, type);
    source = rangeOf(
      source,
      covered.first,
      arrayType(Math.max(covered.count, 0), source.type.child),
    );
    offset = covered.offset;
  }
  const image = valueToBytes(source);
  if (image === null) return reinterpretParts(source, offset, type) ?? needsLayout(source.type);
  return valueFromBytes(type, image, offset) ?? needsLayout(type);
}

/** Pointers have no bytes at comptime, so values that hold some are matched up part by part. */
function reinterpretParts(source: Value, offset: number, type: Type): Value | Unreadable | null {
  const owner = source.type;
  if (!hasDefinedLayout(owner) || !hasDefinedLayout(type)) return null;
  if (source.kind === "union") return reinterpret(source.payload, offset, type);
  if (owner.kind === "struct" && owner.layout === "extern") {
    const index = owner.fields.findIndex((field, at) =>
      fitsInside(field.type, offset - offsetOf(owner, at), type),
    );
    if (index !== -1)
      return reinterpret(partOf(source, index), offset - offsetOf(owner, index), type);
  }
  let parts: (Value | Unreadable)[];
  if (type.kind === "struct" && type.layout === "extern") {
    parts = type.fields.map((field, at) =>
      reinterpret(source, offset + offsetOf(type, at), field.type),
    );
  } else if (type.kind === "array") {
    const stride = sizeOf(type.child);
    parts = Array.from({ length: type.length }, (_, at) =>
      reinterpret(source, offset + at * stride, type.child),
    );
  } else return null;
  return parts.every((part) => part.kind !== "unreadable")
    ? { kind: "aggregate", type, elements: parts }
    : null;
}

function fitsInside(outer: Type, offset: number, type: Type): boolean {
  return offset >= 0 && offset + sizeOf(type) <= sizeOf(outer);
}

function peek(target: Target, span: Span): Value | Unreadable {
  switch (target.kind) {
    case "allocation":
      return target.allocation.value;
    case "global":
      if (!target.global.node.isConst) return RUNTIME_MEMORY;
      return (target.global as DeclaredGlobal).valueAt(span) ?? RUNTIME_MEMORY;
    case "function":
      return (target.declaration as DeclaredFunction).value;
    case "address":
      return RUNTIME_MEMORY;
  }
  const parent = peek(target.parent, span);
  if (parent.kind === "unreadable") return parent;
  switch (target.kind) {
    case "element":
      if (target.index < 0 || target.index >= lengthWithSentinel(parent.type)) {
        return outOfBounds(target.type, target);
      }
      return partOf(parent, target.index);
    case "field":
      if (parent.type.kind === "struct") return partOf(parent, target.index);
      if (parent.type.kind === "union") return unionField(parent, target.index, span);
      if (parent.kind !== "slice") return undefinedValue(target.type);
      if (target.index === 1) return usizeValue(parent.length);
      return { kind: "pointer", type: target.type, target: parent.target };
    case "payload":
      if (parent.kind === "null") fail(span, "attempt to use null value");
      if (parent.kind === "error") fail(span, `attempt to unwrap error: ${parent.name}`);
      return parent.kind === "payload" ? parent.payload : undefinedValue(target.type);
    case "reinterpreted":
      if (isComptimeOnly(parent.type)) return needsLayout(parent.type);
      if (isComptimeOnly(target.type)) return needsLayout(target.type);
      if (!fitsInside(parent.type, target.byteOffset, target.type)) {
        return outOfBounds(target.type, target);
      }
      return reinterpret(parent, target.byteOffset, target.type);
  }
}

/** The array and the position in it, when `type` is a run of that array's own elements. */
function findRun(target: Target, type: ArrayType): { list: Target; first: number } | null {
  const start = stepTarget(target, type.child, 0);
  if (start.kind !== "element") return null;
  const fits = start.index + type.length <= lengthWithSentinel(start.parent.type);
  return fits && start.index >= 0 ? { list: start.parent, first: start.index } : null;
}

/** Whether the elements of a run are better handled one by one than as bytes. */
function isElementwise(target: Target, type: ArrayType): boolean {
  return type.length > 0 && stepTarget(target, type.child, 0).kind !== "reinterpreted";
}

export function read(target: Target, type: Type, span: Span): Value | Unreadable {
  if (target.type !== type && target.kind !== "function" && !isSameInMemory(type, target.type)) {
    const only = onlyValueOf(type);
    if (only !== null) return only;
    if (type.kind === "array") {
      const run = findRun(target, type);
      if (run !== null) {
        const list = peek(run.list, span);
        return list.kind === "unreadable" ? list : rangeOf(list, run.first, type);
      }
      if (isElementwise(target, type)) {
        reserveElements(type.length);
        const elements: Value[] = [];
        for (let index = 0; index < type.length; index++) {
          const element = read(stepTarget(target, type.child, index), type.child, span);
          if (element.kind === "unreadable") return element;
          elements.push(element);
        }
        return arrayValue(type, elements);
      }
    }
    target = viewAs(target, type);
  }
  const value = peek(target, span);
  if (value.kind === "unreadable") return value;
  release(value);
  return value.type === type ? value : retype(value, type);
}

export function failUnreadable(fault: Unreadable, span: Span): never {
  fail(span, fault.cause ?? "unable to evaluate comptime expression");
}

export function readOrFail(target: Target, type: Type, span: Span): Value {
  const value = read(target, type, span);
  return value.kind === "unreadable" ? failUnreadable(value, span) : value;
}

function peekOrFail(target: Target, span: Span): Value {
  const value = peek(target, span);
  return value.kind === "unreadable" ? failUnreadable(value, span) : value;
}

/** The current value of a part about to be replaced; an absent payload comes into being. */
function peekForStore(target: Target, span: Span): Value {
  if (target.kind !== "payload") return peekOrFail(target, span);
  const parent = peekForStore(target.parent, span);
  return parent.kind === "payload" ? parent.payload : undefinedValue(target.type);
}

function overwriteBytes(whole: Target, offset: number, value: Value, span: Span): void {
  let { type } = whole;
  if (isComptimeOnly(type) || isComptimeOnly(value.type)) failUnreadable(needsLayout(type), span);
  if (!fitsInside(type, offset, value.type)) failUnreadable(outOfBounds(value.type, whole), span);
  if (offset === 0 && isPointerLike(type) && isPointerLike(value.type)) {
    return write(whole, retype(value, type), span);
  }
  if (type.kind === "array" && sizeOf(type.child) > 0) {
    const covered = coveredElements(type, offset, sizeOf(value.type));
    whole = stepTarget(whole, type.child, covered.first);
    if (covered.count === 1) return overwriteBytes(whole, covered.offset, value, span);
    type = arrayType(covered.count, type.child);
    offset = covered.offset;
  }
  const image = undefinedImage(sizeOf(type));
  if (!writeValue(image, 0, readOrFail(whole, type, span))) failUnreadable(needsLayout(type), span);
  if (!writeValue(image, offset, value)) failUnreadable(needsLayout(value.type), span);
  write(whole, valueFromBytes(type, image) ?? failUnreadable(needsLayout(type), span), span);
}

function pokeUnionField(
  union: Value,
  whole: Target,
  index: number,
  value: Value,
  span: Span,
): void {
  const type = union.type as UnionType;
  if (union.kind === "union" && union.fieldIndex !== index) {
    if (type.layout === "auto") failInactiveField(type, index, union.fieldIndex, span);
    const keepsBytes = type.layout === "extern" && sizeOf(value.type) < sizeOf(union.payload.type);
    if (keepsBytes) return overwriteBytes(whole, 0, value, span);
  }
  poke(whole, { kind: "union", type, fieldIndex: index, payload: value }, span);
}

/** Whether changing what `peek` gives for the target changes the memory itself. */
function isDirect(target: Target): boolean {
  for (; "parent" in target; target = target.parent) {
    if (target.kind === "reinterpreted") return false;
    const owner = target.parent.type;
    if (owner.kind === "union" && owner.layout !== "auto") return false;
  }
  return true;
}

function poke(target: Target, value: Value, span: Span): void {
  if (target.kind === "allocation") (target.allocation as Variable).value = value;
  if (!("parent" in target)) return;
  if (target.kind === "reinterpreted") {
    return overwriteBytes(target.parent, target.byteOffset, value, span);
  }
  const parent = peekForStore(target.parent, span);
  const { type } = parent;
  if (target.kind === "payload") {
    return poke(target.parent, { kind: "payload", type, payload: value }, span);
  }
  const { index } = target;
  if (type.kind === "union") return pokeUnionField(parent, target.parent, index, value, span);
  if (type.kind === "pointer")
    return poke(target.parent, withSlicePart(parent, index, value), span);
  if (type.kind !== "struct" && (index < 0 || index >= (type as ArrayType).length)) {
    if (index >= lengthWithSentinel(type) || index < 0) {
      failUnreadable(outOfBounds(value.type, target), span);
    }
    if (value.kind === "undefined" || valueKey(value) === valueKey(partOf(parent, index))) return;
    fail(span, "changing the sentinel of a comptime array is not supported");
  }
  if (type.kind === "array") spendComptimeMemory(BYTES_IN_A_VALUE);
  if (parent.kind === "aggregate" && (parent as OwnedAggregate).isOwned === true) {
    (parent as OwnedAggregate).elements[index] = value;
    return;
  }
  if (parent.kind === "aggregate") reserveElements(parent.elements.length);
  const elements =
    parent.kind === "aggregate" ? [...parent.elements] : (partsOf(parent) as Value[]);
  elements[index] = value;
  const copy: OwnedAggregate = { kind: "aggregate", type, elements, isOwned: isDirect(target) };
  poke(target.parent, copy, span);
}

function withSlicePart(slice: Value, index: number, part: Value): Value {
  const { type } = slice;
  if (part.kind === "undefined") return undefinedValue(type);
  const blank: Target = {
    kind: "address",
    type: (type as ArrayType).child,
    address: 0xaaaaaaaaaaaaaaaan,
  };
  const { target, length } = slice.kind === "slice" ? slice : { target: blank, length: 0 };
  if (part.kind === "pointer" && index === 0) {
    return { kind: "slice", type, target: part.target, length };
  }
  return { kind: "slice", type, target, length: Number((part as IntegerValue).value) };
}

/** The target must lie in a comptime variable. */
export function write(target: Target, value: Value, span: Span): void {
  const { type } = value;
  if (target.type !== type && !isSameInMemory(type, target.type)) {
    if (type.kind === "array" && (type.length === 0 || isElementwise(target, type))) {
      partsOf(value).forEach((element, index) => {
        write(stepTarget(target, type.child, index), element, span);
      });
      return;
    }
    target = viewAs(target, type);
  }
  poke(target, retype(value, target.type), span);
}
