/** `pointer ± integer` and `pointer - pointer`. */
import type { Span } from "../../syntax/source.js";
import { coerce } from "../coercion/coerce.js";
import { fail, failUndefined, note, quoted, typeTag } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { constant, usizeConstant } from "../core/nodes.js";
import { undefinedValue } from "../core/values.js";
import { sizeOf } from "../layout.js";
import { addressOfTarget, locate, stepTarget } from "../memory/targets.js";
import { pointerType, types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import { isComptimeOnly, targetKey } from "../model/queries.js";
import type { PointerType, Type } from "../model/types.js";
import type { Target } from "../model/values.js";
import { elementAlignment } from "./pointer-attributes.js";

/** In bytes; null when only run time can tell. */
export function distanceBetween(first: Target, second: Target): number | null {
  const [firstAddress, secondAddress] = [addressOfTarget(first), addressOfTarget(second)];
  if (firstAddress !== null && secondAddress !== null) return Number(firstAddress - secondAddress);
  const [one, other] = [locate(first), locate(second)];
  return targetKey(one.base) === targetKey(other.base) ? one.offset - other.offset : null;
}

function elementOf({ size, child }: PointerType): Type {
  return size === "one" && child.kind === "array" ? child.child : child;
}

function subtractPointers(left: Expression, right: Expression, span: Span): Expression {
  const [first, second] = [left.type as PointerType, right.type as PointerType];
  const child = elementOf(first);
  if (child !== elementOf(second)) {
    fail(span, `incompatible pointer arithmetic operands ${quoted(first)} and ${quoted(second)}`);
  }
  if (isComptimeOnly(child) || sizeOf(child) === 0) {
    fail(span, `pointer subtraction requires element type ${quoted(child)} to have runtime bits`);
  }
  if (left.kind === "constant" && right.kind === "constant") {
    if (left.value.kind !== "pointer") failUndefined(left.span);
    if (right.value.kind !== "pointer") failUndefined(right.span);
    const distance = distanceBetween(left.value.target, right.value.target);
    if (distance !== null && distance < 0) {
      fail(span, `overflow of integer type 'usize' with value '${distance}'`);
    }
    if (distance !== null) return usizeConstant(Math.floor(distance / sizeOf(child)), span);
  }
  return { kind: "binary", type: types.usize, span, operator: "-", left, right };
}

export function pointerArithmetic(
  frame: Frame,
  operation: string,
  left: Expression,
  right: Expression,
  span: Span,
): Expression {
  const pointer = left.type as PointerType;
  const other = right.type;
  if (other.kind === "pointer" && pointer.size !== "slice" && other.size !== "slice") {
    if (operation === "-") return subtractPointers(left, right, span);
    fail(span, "invalid pointer-pointer arithmetic operator", [
      note(span, "pointer-pointer arithmetic only supports subtraction"),
    ]);
  }
  if (pointer.size === "one" || pointer.size === "slice") {
    if (other.kind === "pointer") {
      fail(span, `invalid operands to binary expression: 'pointer' and '${typeTag(other)}'`);
    }
    fail(span, `incompatible types: ${quoted(pointer)} and ${quoted(other)}`);
  }
  if (operation !== "+" && operation !== "-") {
    fail(span, "invalid pointer-integer arithmetic operator", [
      note(span, "pointer-integer arithmetic only supports addition and subtraction"),
    ]);
  }
  const offset = coerce(frame, right, types.usize);
  const known = offset.kind === "constant" ? offset.value : null;
  if (known?.kind === "undefined") failUndefined(right.span);
  const count = known?.kind === "integer" ? Number(known.value) : null;
  const { child } = pointer;
  const type = pointerType({
    ...pointer,
    alignment: elementAlignment(pointer.alignment, child, count),
  });
  if (left.kind !== "constant" || count === null) {
    return { kind: "binary", type, span, operator: operation, left, right: offset };
  }
  if (left.value.kind !== "pointer") return constant(undefinedValue(type), span);
  const target = stepTarget(left.value.target, child, operation === "+" ? count : -count);
  const isBefore =
    (target.kind === "element" && target.index < 0) ||
    (target.kind === "reinterpreted" && target.byteOffset < 0);
  if (isBefore && target.parent.kind === "allocation") {
    fail(span, "pointer computation here causes illegal behavior", [
      note(span, "resulting pointer exceeds bounds of containing value which may trigger overflow"),
    ]);
  }
  return constant({ kind: "pointer", type, target }, span);
}
