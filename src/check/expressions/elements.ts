/** `a[i]`. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { fail, failUndefined, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { constant } from "../core/nodes.js";
import { checkAs, definedValue } from "../evaluate.js";
import { lengthWithSentinel, readOrFail } from "../memory/access.js";
import { variableOf } from "../memory/allocations.js";
import { stepTarget, viewAs } from "../memory/targets.js";
import { types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";

import type { ArrayType, PointerType, StructType } from "../model/types.js";
import type { IntegerValue, Target } from "../model/values.js";
import { isTuple } from "../types/properties.js";

import { fieldPlace } from "./fields.js";
import { Place, baseNode, checkPlace, dereferencePlace, load } from "./places.js";
import { elementAlignment } from "./pointer-attributes.js";

export function checkElementPlace(frame: Frame, node: syntax.Index): Place {
  const named = checkPlace(frame, node.operand);
  const read = (): Place | Expression => {
    const base = indexable(frame, named, node);
    return base.type.kind === "pointer" ? load(frame, base) : base;
  };
  const operand = read();
  const index = checkAs(frame, node.index, types.usize);
  // Every older release let a lane be chosen at run time.
  if (index.kind !== "constant" && operand.type.kind === "vector" && !frame.session.options.dialect)
    fail(index.span, "vector index not comptime known");
  const place = elementPlace(isComptimePointer(named) ? read() : operand, index, node);
  if (place.expression?.kind === "element" && isNamedPointer(named, node.operand)) {
    Object.assign(place.expression, { isBaseReadLast: true });
  }
  return place;
}

/** Zig reads such a base after its index or bounds, which may change it. */
export function isNamedPointer({ type }: Place, node: syntax.Node): boolean {
  while (node.kind === "grouped") node = node.operand;
  const isNamed = /^(identifier|field|index|dereference|unwrap)$/.test(node.kind);
  return type.kind === "pointer" && (isNamed || (node.kind === "builtin" && node.name === "field"));
}

/** Reading it again costs nothing at run time. */
export function isComptimePointer({ type, target }: Place): boolean {
  return type.kind === "pointer" && target !== null && variableOf(target) !== null;
}

function indexable(frame: Frame, base: Place, span: Span): Place {
  const { type } = base;
  const isSingle = type.kind === "pointer" && type.size === "one";
  const inner = isSingle ? type.child : type;
  const hasElements = inner.kind === "array" || inner.kind === "vector" || isTuple(inner);
  if (hasElements) return isSingle ? dereferencePlace(load(frame, base), base.span) : base;
  if (type.kind === "pointer" && !isSingle) return base;
  const notes = [note(span, "operand must be an array, slice, tuple, or vector")];
  if (type.kind === "error_union") notes.push(note(span, "consider using 'try', 'catch', or 'if'"));
  return fail(span, `type ${quoted(type)} does not support indexing`, notes);
}

function knownIndex(index: Expression): number | null {
  if (index.kind === "constant") {
    if (index.value.kind !== "integer") failUndefined(index.span);
    return Number(index.value.value);
  }
  return null;
}

function failOutside(
  span: Span,
  index: number,
  what: string,
  length: number,
  hasSentinel: boolean,
): never {
  const suffix = hasSentinel ? " +1 (sentinel)" : "";
  fail(span, `index ${index} outside ${what} of length ${length}${suffix}`);
}

/** The base is an array, vector or tuple as a place, or a slice or many-pointer as a value. */
export function elementPlace(base: Place | Expression, index: Expression, span: Span): Place {
  if (!(base instanceof Place)) return pointerElement(base, index, span);
  if (base.type.kind === "struct") return tupleElement(base, index, span);
  const type = base.type as ArrayType;
  const { child, length, kind } = type;
  if (lengthWithSentinel(type) === 0) fail(span, `cannot index into empty ${kind}`);
  const position = knownIndex(index);
  if (position !== null && position >= lengthWithSentinel(type)) {
    failOutside(index.span, position, kind, length, Boolean(type.sentinel));
  }
  const { target } = base;
  if (position !== null && target !== null) {
    const isLane = base.type.kind === "vector" && target.kind !== "address";
    const element: Target =
      target.type === type || isLane
        ? { kind: "element", type: child, parent: viewAs(target, type), index: position }
        : stepTarget(target, child, position);
    return base.part(
      child,
      span,
      position,
      target.kind === "address" && !isLane ? stepTarget(target, child, position) : element,
    );
  }
  if (target !== null && variableOf(target) !== null) {
    // Run-time code gets the variable's present contents, never the variable.
    const snapshot = constant(readOrFail(target, type, span), base.span);
    return new Place(child, span, true, {
      kind: "element",
      type: child,
      span,
      base: snapshot,
      index,
    });
  }
  const element: Expression = { kind: "element", type: child, span, base: baseNode(base), index };
  return base.part(child, span, position, element);
}

function tupleElement(base: Place, index: Expression, span: Span): Place {
  const { length } = (base.type as StructType).fields;
  const reason = because("tuple field index must be comptime-known");
  const position = Number((definedValue(index, reason) as IntegerValue).value);
  if (length === 0) fail(base.span, "cannot index into empty tuple");
  if (position >= length) failOutside(index.span, position, "tuple", length, false);
  return fieldPlace(base, position, span);
}

function pointerElement(pointer: Expression, index: Expression, span: Span): Place {
  const type = pointer.type as PointerType;
  const { child } = type;
  const position = knownIndex(index);
  let where: Target | Expression = { kind: "element", type: child, span, base: pointer, index };
  if (pointer.kind === "constant") {
    const { value } = pointer;

    if (value.kind === "slice") {
      const limit = value.length + (type.sentinel === null ? 0 : 1);
      if (limit === 0) fail(pointer.span, "cannot index into empty slice");
      if (position !== null && position >= limit) {
        failOutside(index.span, position, "slice", value.length, type.sentinel !== null);
      }
    }
    if (position !== null && "target" in value) where = stepTarget(value.target, child, position);
  }
  const place = new Place(child, span, type.isConst, where);
  place.attributes =
    type.alignment === null
      ? type
      : { ...type, alignment: elementAlignment(type.alignment, child, position) };
  return place;
}
