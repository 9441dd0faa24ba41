/** Strings and lists in comptime memory. */
import type { ByteString, Span } from "../../syntax/source.js";
import { failUndefined } from "../core/errors.js";
import { arrayValue, bytesOfElements, integerValue, partsOf } from "../core/values.js";
import { arrayType, pointerType, types } from "../model/intern.js";
import type { PointerType, Type } from "../model/types.js";
import type { PointerValue, SliceValue, Value } from "../model/values.js";
import type { Session } from "../session.js";
import { readOrFail } from "./access.js";
import { constantTarget } from "./allocations.js";
import { stepTarget } from "./targets.js";

const ZERO_BYTE = integerValue(types.u8, 0n);

export function pointerToConstant(value: Value): PointerValue {
  const type = pointerType({ size: "one", child: value.type, isConst: true });
  return { kind: "pointer", type, target: constantTarget(value) };
}

/** A `*const [N:0]u8`. */
export function stringLiteral(session: Session, bytes: ByteString): PointerValue {
  let pointer = session.strings.get(bytes) as PointerValue | undefined;
  if (pointer === undefined) {
    const type = arrayType(bytes.length, types.u8, ZERO_BYTE);
    session.strings.set(bytes, (pointer = pointerToConstant({ kind: "bytes", type, bytes })));
  }
  return pointer;
}

export function terminatedStringType(): PointerType {
  return pointerType({ size: "slice", child: types.u8, isConst: true, sentinel: ZERO_BYTE });
}

export function stringSlice(
  session: Session,
  bytes: ByteString,
  type: Type = terminatedStringType(),
): SliceValue {
  const target = stepTarget(stringLiteral(session, bytes).target, types.u8, 0);
  return { kind: "slice", type, target, length: bytes.length };
}

export function sliceOfConstants(type: PointerType, elements: readonly Value[]): SliceValue {
  const array = arrayValue(arrayType(elements.length, type.child, type.sentinel), elements);
  const target = stepTarget(constantTarget(array), type.child, 0);
  return { kind: "slice", type, target, length: elements.length };
}

/** The array that a slice, or a pointer to an array, refers to. */
export function readArray(value: Value, span: Span): Value {
  if (value.kind !== "slice" && value.kind !== "pointer") failUndefined(span);
  const { child } = value.type as PointerType;
  const type = value.kind === "slice" ? arrayType(value.length, child) : child;
  return readOrFail(value.target, type, span);
}

export function readString(value: Value, span: Span): ByteString {
  const array = readArray(value, span);
  if (array.kind === "bytes") return array.bytes;
  return bytesOfElements(partsOf(array)) ?? failUndefined(span);
}
