/** `@memcpy`, `@memmove` and `@memset`. */
import type { Span } from "../../syntax/source.js";
import { coerce } from "../coercion/coerce.js";
import { mismatchInMemory } from "../coercion/in-memory.js";
import { fail, failUndefined, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { builtinNode, constant, nothing } from "../core/nodes.js";
import { retype } from "../core/values.js";
import { check, checkAs, failNotKnown } from "../evaluate.js";
import { Place, store } from "../expressions/places.js";
import { distanceBetween } from "../expressions/pointer-arithmetic.js";
import { sizeOf } from "../layout.js";
import { readOrFail } from "../memory/access.js";
import { variableOf } from "../memory/allocations.js";
import { arrayType, pointerType, types } from "../model/intern.js";
import type { BuiltinName, Expression } from "../model/nodes.js";
import { isComptimeOnly } from "../model/queries.js";
import type { PointerType, Type } from "../model/types.js";
import type { Target, Value } from "../model/values.js";
import { isTuple } from "../types/properties.js";
import { type Handler, type Handlers, argumentOf } from "./shared.js";

interface Run {
  readonly pointer: Expression;
  readonly type: PointerType;
  readonly child: Type;
  readonly length: number | "runtime" | "none";
  readonly target: Target | null;
}

function runOf(pointer: Expression, span: Span): Run {
  const { type } = pointer;
  const list = type.kind === "pointer" && type.size === "one" ? type.child : null;
  if (
    type.kind !== "pointer" ||
    (list !== null && list.kind !== "array" && list.kind !== "vector")
  ) {
    fail(span, `type ${quoted(type)} is not an indexable pointer`, [
      note(span, "operand must be a slice, a many pointer or a pointer to an array"),
    ]);
  }
  const value = pointer.kind === "constant" ? pointer.value : null;
  const target = value !== null && "target" in value ? value.target : null;
  if (list?.kind === "array" || list?.kind === "vector") {
    return { pointer, type, child: list.child, length: list.length, target };
  }
  if (type.size === "slice" && value?.kind === "undefined") failUndefined(span);
  const length =
    value?.kind === "slice" ? value.length : type.size === "slice" ? "runtime" : "none";
  return { pointer, type, child: type.child, length, target };
}

function storeAtComptime(frame: Frame, target: Target, value: Value, span: Span): Expression {
  return store(frame, new Place(value.type, span, false, target), constant(value, span), span);
}

function rejectOverlap(destination: Run, source: Run, length: number, span: Span): void {
  if (destination.target === null || source.target === null || isComptimeOnly(destination.child))
    return;
  const distance = distanceBetween(destination.target, source.target);
  if (distance !== null && Math.abs(distance) < length * sizeOf(destination.child)) {
    fail(span, "'@memcpy' arguments alias");
  }
}

const checkCopy: Handler = (frame, node) => {
  const [to, from] = [argumentOf(node, 0), argumentOf(node, 1)];
  const destination = runOf(check(frame, to), to);
  const { child } = destination;
  let operand = check(frame, from);
  if (
    operand.type.kind === "pointer" &&
    operand.type.size === "one" &&
    isTuple(operand.type.child)
  ) {
    operand = coerce(frame, operand, pointerType({ size: "slice", child, isConst: true }));
  }
  const source = runOf(operand, from);
  if (destination.type.isConst) fail(to, "cannot copy to constant pointer");
  if (destination.length === "none" && source.length === "none") {
    fail(node, "unknown copy length", [
      note(to, `destination type ${quoted(destination.type)} provides no length`),
      note(from, `source type ${quoted(source.type)} provides no length`),
    ]);
  }
  const lengths = [destination.length, source.length].filter((each) => typeof each === "number");
  if (lengths.length === 2 && lengths[0] !== lengths[1]) {
    const notes = [to, from].map((span, at) => note(span, `length ${lengths[at]!} here`));
    fail(node, "non-matching copy lengths", notes);
  }
  const mismatch = mismatchInMemory(child, source.child, false);
  if (mismatch !== null) {
    const message = `pointer element type ${quoted(source.child)} cannot coerce into element type ${quoted(child)}`;
    fail(
      node,
      message,
      mismatch().map((text) => note(node, text)),
    );
  }
  const length = lengths[0];
  const isEmpty = length === 0 || (!isComptimeOnly(child) && sizeOf(child) === 0);
  if (isEmpty && (lengths.length === 2 || frame.comptime !== null)) return nothing(node);
  if (length !== undefined && node.name === "memcpy")
    rejectOverlap(destination, source, length, node);
  if (destination.target === null || variableOf(destination.target) === null) {
    return builtinNode(node.name as BuiltinName, types.void, node, [
      destination.pointer,
      source.pointer,
    ]);
  }
  if (source.target === null || length === undefined) {
    failNotKnown(from, because("value stored to a comptime variable must be comptime-known"));
  }
  const elements = readOrFail(source.target, arrayType(length, source.child), from);
  return storeAtComptime(
    frame,
    destination.target,
    retype(elements, arrayType(length, child)),
    node,
  );
};

export const memoryBuiltins: Handlers = {
  memcpy: checkCopy,
  memmove: checkCopy,

  memset(frame, node) {
    const to = argumentOf(node, 0);
    const { pointer, type, child, length, target } = runOf(check(frame, to), to);
    if (type.isConst) fail(to, "cannot memset constant pointer");
    if (length === "none") {
      fail(node, "unknown @memset length", [
        note(to, `destination type ${quoted(type)} provides no length`),
      ]);
    }
    const element = checkAs(frame, argumentOf(node, 1), child);
    if (length === 0) return nothing(node);
    if (target === null || length === "runtime" || variableOf(target) === null) {
      return builtinNode("memset", types.void, node, [pointer, element]);
    }
    if (element.kind !== "constant")
      fail(node, "cannot store runtime value in compile time variable");
    return storeAtComptime(
      frame,
      target,
      { kind: "repeated", type: arrayType(length, child), element: element.value },
      node,
    );
  },
};
