/** The prongs of a switch and their captures. `inline` prongs are expanded here. */
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { commonInMemory, peerType } from "../coercion/peers.js";
import { fail, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { enforce } from "../core/limits.js";
import { type Mutable, constant, unreachableNode } from "../core/nodes.js";
import { addEffect } from "../core/trail.js";
import { integerValue, retype } from "../core/values.js";
import { checkSealed } from "../evaluate.js";
import { fieldPlace } from "../expressions/fields.js";
import { type Place, addressOf } from "../expressions/places.js";
import { attributesOf } from "../expressions/pointer-attributes.js";
import { bindCapture, bindLocal } from "../expressions/variables.js";
import { isUninstantiable } from "../layout.js";
import { errorSetType, pointerType } from "../model/intern.js";
import type { Constant, Expression, Prong } from "../model/nodes.js";
import type { PointerType, Type, UnionType } from "../model/types.js";
import type { EnumValue, ErrorValue, Value } from "../model/values.js";
import { tagIndexOf } from "../types/container-types.js";
import { pointerAlignment, tagOfUnion } from "../types/properties.js";
import { type Case, type CaseTable, integerOf } from "./switch-cases.js";

function taggedUnion(type: Type): UnionType | null {
  return type.kind === "union" && type.tagType !== null ? type : null;
}

function fieldIndexOfItem(union: UnionType, item: Constant): number {
  return tagIndexOf(union.tagType!, (item.value as EnumValue).value);
}

function validateCaptures({ capture, tagCapture }: syntax.Prong, type: Type): void {
  if (capture?.byPointer && type.kind === "error_set") {
    fail(capture.name, "error set cannot be captured by reference");
  }
  if (tagCapture === null || taggedUnion(type) !== null) return;
  if (type.kind === "union") fail(tagCapture.name, "cannot capture tag of packed union");
  fail(tagCapture.name, `cannot capture tag of non-union type ${quoted(type)}`);
}

function payloadType(union: UnionType, items: readonly Constant[], capture: syntax.Capture): Type {
  const payloads = items.map((item) => union.fields[fieldIndexOfItem(union, item)]!.type);
  const type = peerType(payloads.map((each) => ({ type: each, value: null })));
  const isUsable =
    type !== null &&
    (!capture.byPointer || payloads.every((each) => commonInMemory(type, each) !== null));
  if (isUsable) return type;
  const other = payloads.find((each) => each !== payloads[0])!;
  return fail(capture.name, "capture group with incompatible types", [
    note(capture.name, `incompatible types: ${quoted(payloads[0]!)} and ${quoted(other)}`),
  ]);
}

/** A pointer to the payload of any of the items, or with none, to the operand itself. */
function capturePointer(place: Place, items: readonly Constant[], child: Type): PointerType {
  const union = place.type as UnionType;
  const parts = items.map((item) => fieldPlace(place, fieldIndexOfItem(union, item), item.span));
  const { isConst } = place;
  return (parts.length > 0 ? parts : [place])
    .map((part) => pointerType({ ...attributesOf(part), size: "one", child, isConst }))
    .reduce((first, second) => {
      if (first === second) return first;
      return pointerType({
        ...first,
        alignment: Math.min(pointerAlignment(first), pointerAlignment(second)),
      });
    });
}

/** An error's capture has just the errors that lead to its prong. */
function narrowedType(table: CaseTable, items: readonly Constant[], type: Type): Type {
  if (type.kind !== "error_set") return type;
  const values = items.length > 0 ? items.map((item) => item.value) : table.remaining();
  return values === null ? type : errorSetType(values.map((value) => (value as ErrorValue).name));
}

export function bindKnownCaptures(
  frame: Frame,
  table: CaseTable,
  { prong, items }: Case,
  operand: Constant,
  place: Place | null,
): void {
  const { capture, tagCapture } = prong;
  if (capture === null) return;
  const { type, value } = operand;
  validateCaptures(prong, type);
  const { name } = capture;
  const union = taggedUnion(type);
  let captured: Expression;
  if (union !== null && value.kind === "union" && (items.length > 0 || prong.isInline)) {
    captured = capture.byPointer
      ? addressOf(frame, fieldPlace(place!, value.fieldIndex, name), name)
      : constant(value.payload, name);
    if (items.length > 1 && !prong.isInline && name.text !== "_") {
      const shared = payloadType(union, items, capture);
      captured = coerce(
        frame,
        captured,
        capture.byPointer ? capturePointer(place!, items, shared) : shared,
      );
    }
  } else if (capture.byPointer) captured = addressOf(frame, place!, name);
  else
    captured = constant(
      retype(value, narrowedType(table, prong.isInline ? [operand] : items, type)),
      name,
    );
  const declaration = bindCapture(frame, name, captured);
  if (declaration !== null) addEffect(frame, declaration);
  if (tagCapture !== null) bindCapture(frame, tagCapture.name, constant(tagOfUnion(value), name));
}

interface Context {
  readonly frame: Frame;
  readonly table: CaseTable;
  readonly type: Type;
  readonly place: Place | null;
  readonly expected: Type | null;
}

function bindRuntimeCaptures(
  { frame, table, type, place }: Context,
  written: syntax.Prong,
  prong: Mutable<Prong>,
): void {
  const { capture, tagCapture } = written;
  if (capture === null) return;
  validateCaptures(written, type);
  const { name, byPointer } = capture;
  const { items } = prong;
  const union = taggedUnion(type);
  const single =
    items.length === 1 && prong.ranges.length === 0 && !prong.isDefault ? items[0]! : null;
  if (tagCapture !== null) {
    if (single !== null)
      bindCapture(frame, tagCapture.name, constant(single.value, tagCapture.name));
    else prong.tagCapture = bindLocal(frame, tagCapture.name, union!.tagType!);
  }
  if (name.text === "_") return;
  const isPayload = union !== null && items.length > 0;
  let captured = isPayload ? payloadType(union, items, capture) : narrowedType(table, items, type);
  if (single !== null && union === null && !byPointer) {
    bindCapture(frame, name, constant(retype(single.value, captured), name));
    return;
  }
  if (byPointer) {
    captured = capturePointer(place!, isPayload ? items : [], captured);
  }
  prong.capture = { local: bindLocal(frame, name, captured)!, byPointer };
}

function checkProng(
  context: Context,
  written: syntax.Prong,
  labels: Pick<Prong, "items" | "ranges" | "isDefault">,
  isReachable: boolean,
): Mutable<Prong> {
  const { frame, type, expected } = context;
  const items = labels.items.map((item) => ({ ...item }));
  const ranges = labels.ranges.map(({ from, to }) => ({ from: { ...from }, to: { ...to } }));
  const body = unreachableNode(written);
  const prong: Mutable<Prong> = {
    ...labels,
    items,
    ranges,
    capture: null,
    tagCapture: null,
    body,
    span: written,
  };
  const union = taggedUnion(type);
  const isEmpty = (item: Constant): boolean =>
    isUninstantiable(union!.fields[fieldIndexOfItem(union!, item)]!.type);
  if (!isReachable || (union !== null && items.length > 0 && items.every(isEmpty))) return prong;
  const { scope } = frame;
  bindRuntimeCaptures(context, written, prong);
  prong.body = checkSealed(frame, written.body, expected);
  frame.scope = scope;
  return prong;
}

function inlineValues(frame: Frame, table: CaseTable, entry: Case, type: Type): Value[] {
  if (entry === table.otherwise) {
    const isOpen = type.kind === "enum" && !type.isExhaustive && table.unnamed === null;
    const values = isOpen ? null : table.remaining();
    return (
      values ??
      fail(entry.prong, `cannot enumerate values of type ${quoted(type)} for 'inline else'`)
    );
  }
  const values = entry.items.map((item) => item.value);
  for (const { from, to } of entry.ranges) {
    for (let next = integerOf(from); next <= integerOf(to); next++) {
      frame.countBranch(entry.prong);
      enforce("unrolledIterations", ++frame.unit.unrolledIterations, entry.prong);
      values.push(integerValue(type, next));
    }
  }
  return values;
}

export function runtimeProngs(
  frame: Frame,
  table: CaseTable,
  type: Type,
  place: Place | null,
  expected: Type | null,
): Mutable<Prong>[] {
  const context = { frame, table, type, place, expected };
  return table.cases.flatMap((entry) => {
    const { prong, items, ranges } = entry;
    const isElse = entry === table.otherwise;
    if (prong.isInline) {
      return inlineValues(frame, table, entry, type).map((value) => {
        const labels = { items: [constant(value, prong)], ranges: [], isDefault: false };
        return checkProng(context, prong, labels, true);
      });
    }
    if (isElse && table.unnamed !== null) {
      const named = table.remaining()!.map((value) => constant(value, prong));
      return [checkProng(context, prong, { items: named, ranges, isDefault: false }, true)];
    }
    const isDefault = isElse || entry === table.unnamed;
    if (!isDefault && items.length + ranges.length === 0) return [];
    const union = taggedUnion(type);
    const left = isElse && (type.kind === "error_set" || union !== null) ? table.remaining() : null;
    const isLive = (value: Value): boolean =>
      union === null ||
      !isUninstantiable(union.fields[fieldIndexOfItem(union, constant(value, prong))]!.type);
    return [checkProng(context, prong, { items, ranges, isDefault }, left?.some(isLive) ?? true)];
  });
}
