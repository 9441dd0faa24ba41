/** `a[from..to :sentinel]`. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { sameSentinel } from "../coercion/in-memory.js";
import { relabelled } from "../coercion/coerce.js";
import { fail, failUndefined, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { constant } from "../core/nodes.js";
import { undefinedValue } from "../core/values.js";
import { checkAs } from "../evaluate.js";
import { lengthWithSentinel, read } from "../memory/access.js";
import { isNullAddress, rootOf, stepTarget } from "../memory/targets.js";
import { arrayType, pointerType, types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import { valueText } from "../model/type-name.js";
import type { PointerType, Type } from "../model/types.js";
import type { Target, Value } from "../model/values.js";
import { evaluateSentinel } from "../types/type-expressions.js";
import { isComptimePointer, isNamedPointer } from "./elements.js";
import { type Place, addressOf, checkPlace, load, recheckForAddress } from "./places.js";
import { elementAlignment } from "./pointer-attributes.js";

interface Sliced {
  readonly pointer: Expression;
  readonly type: PointerType;
  readonly child: Type;
  readonly sentinel: Value | null;
  /** Null when not comptime-known. */
  readonly length: number | null;
  readonly noun: "array" | "slice" | "item" | "many";
}

function readOperand(frame: Frame, place: Place, node: syntax.Slicing): Sliced {
  if (place.type.kind !== "array" && place.type.kind !== "pointer") {
    fail(node, `slice of non-array type ${quoted(place.type)}`);
  }
  let pointer =
    place.type.kind === "array" ? addressOf(frame, place, place.span) : load(frame, place);
  const type = pointer.type as PointerType;
  const { child, size } = type;
  if (size === "one" && child.kind === "array") return { ...child, pointer, type, noun: "array" };
  if (size === "one") {
    pointer = relabelled(pointer, pointerType({ ...type, child: arrayType(1, child) }));
    return { pointer, type, child, sentinel: null, length: 1, noun: "item" };
  }
  const value = pointer.kind === "constant" ? pointer.value : null;
  if (size === "slice" && value?.kind === "undefined") fail(node, "slice of undefined");
  if (size === "c" && value?.kind === "pointer" && isNullAddress(value.target)) {
    fail(node, "slice of null pointer");
  }
  const length = value?.kind === "slice" ? value.length : null;
  const noun = size === "slice" ? "slice" : "many";
  return { pointer, type, child, sentinel: type.sentinel, length, noun };
}

function known(bound: Expression | null): number | null {
  if (bound?.kind !== "constant") return null;
  return bound.value.kind === "integer" ? Number(bound.value.value) : failUndefined(bound.span);
}

function validateSingleItem(node: syntax.Slicing, start: number | null, end: number | null): void {
  if (node.to === null) fail(node, "slice of single-item pointer must be bounded");
  if (start === null || end === null) {
    const span = start === null ? node.from : node.to;
    const cause = note(span, "slice of single-item pointer must have comptime-known bounds");
    fail(span, "unable to resolve comptime value", [cause]);
  }
  if (start === end && start <= 1) return;
  const message = "slice of single-item pointer must have bounds [0..0], [0..1], or [1..1]";
  if (start !== 0 && start !== end)
    fail(node.from, message, [note(node.from, `expected '0', found '${start}'`)]);
  if (start === 0 && end > 1)
    fail(node.to, message, [note(node.to, `expected '1', found '${end}'`)]);
  if (end > 1) fail(node.to, `end index ${end} out of bounds for slice of single-item pointer`);
}

function validateBounds(
  sliced: Sliced,
  node: syntax.Slicing,
  start: number | null,
  end: number | null,
): void {
  const { length, noun, sentinel } = sliced;
  if (noun === "item") return validateSingleItem(node, start, end);
  if (length !== null && end !== null) {
    const room = length + (sentinel === null ? 0 : 1);
    const suffix = sentinel === null ? "" : " +1 (sentinel)";
    const whole = `${noun} of length ${length}${suffix}`;
    if (end > room) fail(node.to ?? node, `end index ${end} out of bounds for ${whole}`);
    if (end === room && node.sentinel !== null && sliced.pointer.kind !== "constant") {
      fail(
        node.to ?? node,
        `slice end index ${end} exceeds bounds of containing decl of type ${quoted(containerOf(sliced))}`,
      );
    }
  }
  if (start !== null && end !== null && start > end) {
    fail(node.from, `start index ${start} is larger than end index ${end}`);
  }
}

function containerOf({ pointer, type }: Sliced): Type {
  const isKnown = pointer.kind === "constant" && "target" in pointer.value;
  return isKnown ? rootOf(pointer.value.target).type : type.child;
}

function validateEnd(
  target: Target,
  child: Type,
  end: number,
  sentinel: Value | null,
  span: Span,
  at: Span,
): void {
  const last = stepTarget(target, child, end);
  const isBeyond =
    last.kind === "element" &&
    !("parent" in last.parent) &&
    last.index + (sentinel === null ? 0 : 1) > lengthWithSentinel(last.parent.type);
  if (isBeyond && sentinel !== null) {
    const container = quoted(rootOf(target).type);
    fail(at, `slice end index ${end} exceeds bounds of containing decl of type ${container}`);
  }
  if (sentinel === null) return;
  const found = read(last, child, span);
  if (found.kind === "unreadable" || sameSentinel(found, sentinel)) return;
  fail(span, "value in memory does not match slice sentinel", [
    note(span, `expected '${valueText(sentinel)}', found '${valueText(found)}'`),
  ]);
}

export function checkSlicing(frame: Frame, node: syntax.Slicing): Expression {
  const mark = frame.trail.length;
  let place = checkPlace(frame, node.operand);
  if (place.type.kind === "array") place = recheckForAddress(frame, node.operand, place, mark);
  let sliced = readOperand(frame, place, node);
  const from = checkAs(frame, node.from, types.usize);
  const to = node.to && checkAs(frame, node.to, types.usize);
  if (isComptimePointer(place)) sliced = readOperand(frame, place, node);
  const { pointer, child, noun } = sliced;
  const written = node.sentinel && evaluateSentinel(frame, node.sentinel, child);
  const start = known(from);
  const end = to === null ? sliced.length : known(to);
  validateBounds(sliced, node, start, end);

  const reachesEnd = to === null || (end !== null && end === sliced.length);
  const sentinel = written ?? (reachesEnd ? sliced.sentinel : null);
  const isUnbounded = to === null && noun === "many";
  if (isUnbounded && written !== null && !sameSentinel(written, sliced.sentinel)) {
    fail(
      node.sentinel,
      "sentinel-terminated slicing of many-item pointer must match existing sentinel",
    );
  }
  const common = {
    ...sliced.type,
    allowsZero: sliced.type.allowsZero && sliced.type.size !== "c",
    alignment: elementAlignment(sliced.type.alignment, child, start),
  };
  const length = start !== null && end !== null ? end - start : null;
  const type =
    length === null
      ? pointerType({ ...common, size: isUnbounded ? sliced.type.size : "slice", child, sentinel })
      : pointerType({
          ...common,
          size: "one",
          child: arrayType(length, child, sentinel),
          sentinel: null,
        });

  if (pointer.kind === "constant" && start !== null && (length !== null || isUnbounded)) {
    const { value } = pointer;
    if (value.kind !== "pointer" && value.kind !== "slice") {
      if (length !== 0) fail(node, "non-zero length slice of undefined pointer");
      return constant(undefinedValue(type), node);
    }
    if (end !== null) validateEnd(value.target, child, end, written, node, node.to ?? node);
    return constant(
      { kind: "pointer", type, target: stepTarget(value.target, child, start) },
      node,
    );
  }
  const isBaseReadLast = isNamedPointer(place, node.operand);
  return {
    kind: "slice",
    type,
    span: node,
    base: pointer,
    from,
    to,
    sentinel: written,
    isBaseReadLast,
  };
}
