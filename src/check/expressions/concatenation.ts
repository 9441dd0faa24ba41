/** `++` and `**`. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { partAt } from "../coercion/aggregates.js";
import { coerce, coerceValue } from "../coercion/coerce.js";
import { sameSentinel } from "../coercion/in-memory.js";
import { peerType } from "../coercion/peers.js";
import { fail, failUndefined, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { enforce, BYTES_IN_A_SLOT, reserveElements } from "../core/limits.js";
import { builtinNode, constant, usizeConstant } from "../core/nodes.js";
import { holdOperand } from "../core/trail.js";
import { arrayValue, partOf, partsOf } from "../core/values.js";
import { check, evaluateInteger, failNotKnown } from "../evaluate.js";
import { read } from "../memory/access.js";
import { pointerToConstant } from "../memory/strings.js";
import { arrayType, pointerType, types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { ArrayType, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { innermostPayload, isNumber, isTuple } from "../types/properties.js";
import { anonymousTuple } from "./literals.js";
import { addressOf, dereferencePlace, load, valuePlace } from "./places.js";

/** An operand as an array or tuple value. */
interface List {
  readonly whole: Expression;
  readonly length: number;
  /** Null for a tuple. */
  readonly child: Type | null;
  readonly sentinel: Value | null;
  readonly isPointer: boolean;
}

function listOf(frame: Frame, operand: Expression): List | null {
  const { type, span } = operand;
  if (type.kind === "array" || type.kind === "vector") {
    const sentinel = type.kind === "array" ? type.sentinel : null;
    return { whole: operand, length: type.length, child: type.child, sentinel, isPointer: false };
  }
  if (type.kind === "struct" && type.isTuple) {
    return {
      whole: operand,
      length: type.fields.length,
      child: null,
      sentinel: null,
      isPointer: false,
    };
  }
  if (type.kind !== "pointer") return null;
  if (type.size === "one") {
    if (type.child.kind !== "array" && !isTuple(type.child)) return null;
    return { ...listOf(frame, load(frame, dereferencePlace(operand, span)))!, isPointer: true };
  }
  if (type.size !== "slice") return null;
  const reason = because("slice being concatenated must be comptime-known");
  if (operand.kind !== "constant") failNotKnown(span, reason);
  if (operand.value.kind !== "slice") failUndefined(span);
  const { length, target } = operand.value;
  const { child, sentinel } = type;
  const array = arrayType(length, child);
  const value = read(target, array, span);
  const pointer = pointerType({ ...type, size: "one", child: array, sentinel: null });
  const whole =
    value.kind === "unreadable"
      ? load(
          frame,
          dereferencePlace(constant({ kind: "pointer", type: pointer, target }, span), span),
        )
      : constant(value, span);
  return { whole, length, child, sentinel, isPointer: true };
}

function partsOfList(frame: Frame, { whole, length }: List): () => Expression[] {
  const readWhole = holdOperand(frame, whole);
  return () => Array.from({ length }, (_, index) => partAt(readWhole(), index, whole.span));
}

function finish(frame: Frame, array: Expression, isPointer: boolean, span: Span): Expression {
  if (!isPointer) return array;
  if (array.kind === "constant") return constant(pointerToConstant(array.value), span);
  return addressOf(frame, valuePlace(array), span);
}

function asArray(frame: Frame, list: List, child: Type): Expression {
  const { whole, length } = list;
  if (list.child === child && whole.type.kind === "array") return whole;
  const type = arrayType(length, child);
  if (whole.kind !== "constant") {
    if (whole.type.kind !== "array") return coerce(frame, whole, type);
    // An array widens element by element here, which no ordinary coercion does.
    coerce(frame, partAt(whole, 0, whole.span), child);
    return { kind: "coerce", type, span: whole.span, operand: whole };
  }
  const parts = partsOf(whole.value).map((part) => coerceValue(frame, part, child, whole.span));
  return constant(arrayValue(type, parts), whole.span);
}

function joinValues(type: ArrayType, left: Value, right: Value): Value {
  if (left.kind === "bytes" && right.kind === "bytes") {
    reserveElements(type.length, 1);
    return { kind: "bytes", type, bytes: left.bytes + right.bytes };
  }
  reserveElements(type.length);
  return arrayValue(type, partsOf(left).concat(partsOf(right)));
}

export function checkConcatenation(frame: Frame, node: syntax.Binary): Expression {
  const operands = [node.left, node.right].map((operand) => check(frame, operand));
  const [left, right] = operands.map(
    (operand, at) =>
      listOf(frame, operand) ??
      fail(at === 0 ? node.left : node.right, `expected indexable; found ${quoted(operand.type)}`),
  ) as [List, List];
  const isPointer = left.isPointer || right.isPointer;
  if (left.child === null && right.child === null) {
    enforce("unrolledIterations", left.length + right.length, node);
    const [first, second] = [partsOfList(frame, left), partsOfList(frame, right)];
    return finish(frame, anonymousTuple([...first(), ...second()], node), isPointer, node);
  }
  const typed = [left, right].filter((list) => list.child !== null);
  const child =
    peerType(typed.map((list) => ({ type: list.child!, value: null }))) ??
    fail(node, `incompatible types: ${quoted(left.child!)} and ${quoted(right.child!)}`);
  const [first, second] = [left, right].map(
    ({ sentinel, whole }) => sentinel && coerceValue(frame, sentinel, child, whole.span),
  ) as [Value | null, Value | null];
  const sentinel =
    first && second ? (sameSentinel(first, second) ? first : null) : (first ?? second);
  const type = arrayType(left.length + right.length, child, sentinel);
  const [head, tail] = [asArray(frame, left, child), asArray(frame, right, child)];
  const array =
    head.kind === "constant" && tail.kind === "constant"
      ? constant(joinValues(type, head.value, tail.value), node)
      : builtinNode("concatenate", type, node, [head, tail]);
  return finish(frame, array, isPointer, node);
}

function repeatValue(type: ArrayType, value: Value, length: number, count: number): Value {
  if (length === 1 && count > 1) return { kind: "repeated", type, element: partOf(value, 0) };
  reserveElements(type.length, value.kind === "bytes" ? 1 : BYTES_IN_A_SLOT);
  if (value.kind === "bytes") return { kind: "bytes", type, bytes: value.bytes.repeat(count) };
  const parts = partsOf(value);
  return arrayValue(
    type,
    Array.from({ length: type.length }, (_, at) => parts[at % length]!),
  );
}

export function checkRepetition(
  frame: Frame,
  node: syntax.Binary,
  expected: Type | null,
): Expression {
  const reason = because("array multiplication factor must be comptime-known");
  const wanted = expected && innermostPayload(expected);
  const element = wanted?.kind === "array" || wanted?.kind === "vector" ? wanted.child : null;
  const written = node.left;
  const isAnonymous = written.kind === "array_literal" && written.type === null;
  const hint = element && isAnonymous ? arrayType(written.elements.length, element) : null;
  const operand = check(frame, written, hint);
  const list = listOf(frame, operand);
  if (list === null) {
    const advice = "this operator multiplies arrays; use std.math.pow for exponentiation";
    const notes = isNumber(operand.type) ? [note(node, advice)] : [];
    fail(written, `expected indexable; found ${quoted(operand.type)}`, notes);
  }
  const count = Number(evaluateInteger(frame, node.right, types.usize, reason));
  const { whole, length, child, isPointer } = list;
  if (child === null) {
    enforce("unrolledIterations", Math.max(length, 1) * count, node);
    const parts = partsOfList(frame, list);
    return finish(
      frame,
      anonymousTuple(Array.from({ length: count }, parts).flat(), node),
      isPointer,
      node,
    );
  }
  const inherited = hint !== null && wanted?.kind === "array" ? wanted.sentinel : null;
  const type = arrayType(length * count, child, list.sentinel ?? inherited);
  const array =
    whole.kind === "constant"
      ? constant(repeatValue(type, whole.value, length, count), node)
      : builtinNode("repeat", type, node, [
          asArray(frame, list, child),
          usizeConstant(count, node.right),
        ]);
  return finish(frame, array, isPointer, node);
}
