/** Short builders for nodes of the typed tree. */
import { pointerType, types } from "../check/model/intern.js";
import type { Constant, Copy, Expression, Intrinsic, Local } from "../check/model/nodes.js";
import type { Type } from "../check/model/types.js";
import type { Value } from "../check/model/values.js";
import type { Span } from "../syntax/source.js";

export function constant(value: Value, span: Span): Constant {
  return { kind: "constant", type: value.type, span, value, origin: null };
}

export function usizeConstant(value: number | bigint, span: Span): Constant {
  return constant({ kind: "integer", type: types.usize, value: BigInt(value) }, span);
}

export function readLocal(local: Local, span: Span): Expression {
  return { kind: "local", type: local.type, span, local };
}

export function coerce(operand: Expression, type: Type): Expression {
  return operand.type === type ? operand : { kind: "coerce", type, span: operand.span, operand };
}

export function castPointer(operand: Expression, type: Type): Expression {
  if (operand.type === type) return operand;
  return {
    kind: "builtin",
    name: "ptrCast",
    type,
    span: operand.span,
    operands: [operand],
    detail: null,
  };
}

export function addressOf(place: Expression, isConst: boolean): Expression {
  const type = pointerType({ size: "one", child: place.type, isConst });
  return { kind: "address", type, span: place.span, place };
}

export function dereference(pointer: Expression, type: Type): Expression {
  return pointer.kind === "address"
    ? pointer.place
    : { kind: "dereference", type, span: pointer.span, pointer };
}

/**
 * - `wrap`: an optional or error union that holds the operand
 * - `repeated`: an array of copies of the operand
 * - `pooled`: an undefined array of numbers, carved from a pool
 * - `kept`: a local array that every call of its function uses again
 * - `view`: a pointer, an offset and a length, with no check
 * - `offset`: a pointer of any type, moved by `detail` bytes and cast
 * - `encode`: a copy of the operand's bytes
 * - `wyhash`: the hash of some bytes
 * - `rotate64`: `math.rotl` or `rotr`, as `detail` says, of a `u64` by a run-time amount
 * - `template`: formatted text
 * - the rest are the typed halves of `mem.Allocator`'s calls
 */
export type IntrinsicName =
  | "wrap"
  | "repeated"
  | "pooled"
  | "kept"
  | "view"
  | "offset"
  | "encode"
  | "wyhash"
  | "rotate64"
  | "template"
  | "adoptOne"
  | "adoptMany"
  | "adoptSlots"
  | "readopt"
  | "backingOfOne"
  | "backingOfMany"
  | "showsAddresses"
  | "takeRecycled"
  | "keepRecycled";

export function intrinsic(
  name: IntrinsicName,
  type: Type,
  span: Span,
  operands: readonly Expression[],
  detail: unknown = null,
): Intrinsic {
  return { kind: "intrinsic", name, type, span, operands, detail };
}

export function isUndefined(node: Expression): boolean {
  return node.kind === "constant" && node.value.kind === "undefined";
}

/** A statement that does nothing. */
export function nothing(span: Span): Constant {
  return constant({ kind: "void", type: types.void }, span);
}

export function copy(operand: Expression): Copy {
  return { kind: "copy", type: operand.type, span: operand.span, operand };
}

/** The detail of `kept`. The array starts each time as it was left, as a copy, or filled with one number. */
export type KeptStart = "left" | "copied" | "filled";
