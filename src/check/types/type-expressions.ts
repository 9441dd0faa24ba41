/** The type operators: `?T`, `E!T`, `error{…}`, arrays and pointers. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { declaredHere, fail, failExpected, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { evaluateDefined, evaluateInteger, evaluateType } from "../evaluate.js";
import { bitSizeOf } from "../layout.js";
import {
  type PointerOptions,
  arrayType,
  errorSetType,
  errorUnionType,
  integerType,
  optionalType,
  pointerType,
  types,
} from "../model/intern.js";
import type { ArrayType, EnumType, IntegerType, PointerType, Type } from "../model/types.js";
import type { EnumValue, Value } from "../model/values.js";
import { tagIndexOf } from "./container-types.js";
import { explainNotPacked, isOpaque } from "./validity.js";
import type { LanguageType } from "../../std/known.js";

type TypeSyntax =
  | syntax.OptionalType
  | syntax.ErrorUnionType
  | syntax.ErrorSetType
  | syntax.ArrayType
  | syntax.PointerType;

export const LENGTH_REASON = because("array length must be comptime-known");

export function validateAlignment(value: bigint, span: Span): number {
  if (value === 0n) fail(span, "alignment must be >= 1");
  if ((value & (value - 1n)) !== 0n) fail(span, `alignment value '${value}' is not a power of two`);
  return Number(value);
}

export function evaluateAlignment(frame: Frame, node: syntax.Node): number {
  const reason = because("alignment must be comptime-known");
  return validateAlignment(evaluateInteger(frame, node, ALIGNMENT_TYPE, reason), node);
}

const ALIGNMENT_TYPE = integerType(false, 29);

export function enumNameOf(value: Value): string {
  const type = value.type as EnumType;
  return type.fields[tagIndexOf(type, (value as EnumValue).value)]!.name;
}

/** The name of a member of one of `std.builtin`'s enums. */
export function evaluateOption(frame: Frame, node: syntax.Node, typePath: LanguageType): string {
  const type = frame.session.builtinType(typePath);
  return enumNameOf(evaluateDefined(frame, node, type, because("operand must be comptime-known")));
}

/** `noreturn`, which only an enum with no values may have, is held as `u0`. */
export function evaluateTagType(frame: Frame, node: syntax.Node): IntegerType {
  const type = evaluateType(frame, node);
  if (type.kind === "noreturn" && frame.session.release.rules.hasNoreturnTags)
    return integerType(false, 0);
  return type.kind === "integer" ? type : failExpected(node, "integer tag type", type);
}

export function validateErrorPayload(payload: Type, span: Span): void {
  if (isOpaque(payload)) {
    fail(span, `error union with payload of opaque type ${quoted(payload)} not allowed`);
  }
  if (payload.kind === "error_set") {
    fail(span, `error union with payload of error set type ${quoted(payload)} not allowed`);
  }
}

export function validateSentinelType(type: Type, span: Span): void {
  const inner = type.kind === "optional" ? type.child : type;
  const isAggregate =
    inner.kind === "array" ||
    inner.kind === "error_union" ||
    (inner.kind === "pointer" && inner.size === "slice") ||
    ((inner.kind === "struct" || inner.kind === "union") && inner.layout !== "packed");
  if (isAggregate) fail(span, `non-scalar sentinel type ${quoted(type)}`, declaredHere(type));
}

export function evaluateSentinel(frame: Frame, node: syntax.Node, child: Type): Value {
  const value = evaluateDefined(frame, node, child, because("sentinel must be comptime-known"));
  validateSentinelType(child, node);
  return value;
}

export function checkArrayType(frame: Frame, node: syntax.ArrayType, length: number): ArrayType {
  const child = evaluateType(frame, node.child);
  if (isOpaque(child)) fail(node.child, `array of opaque type ${quoted(child)} not allowed`);
  if (child.kind === "noreturn") fail(node.child, "array of 'noreturn' not allowed");
  return arrayType(length, child, node.sentinel && evaluateSentinel(frame, node.sentinel, child));
}

export function validatedPointer(options: PointerOptions, childSpan: Span): PointerType {
  const { size, child } = options;
  if (child.kind === "noreturn") fail(childSpan, "pointer to noreturn not allowed");
  if (child.kind === "function" && size !== "one") {
    fail(childSpan, "function pointers must be single pointers");
  }
  if (isOpaque(child) && size !== "one") {
    fail(childSpan, `indexable pointer to opaque type ${quoted(child)} not allowed`);
  }
  return pointerType(options);
}

function checkBitRange(
  frame: Frame,
  node: syntax.PointerType,
  child: Type,
): PointerType["bitRange"] {
  if (node.bitRange === null) return null;
  const number = (operand: syntax.Node): number =>
    Number(evaluateInteger(frame, operand, types.u16, because("operand must be comptime-known")));
  const [offset, hostSize] = [number(node.bitRange.offset), number(node.bitRange.hostSize)];
  const notes = explainNotPacked(child, node.child);
  if (notes) fail(node.child, `bit-pointer cannot refer to value of type ${quoted(child)}`, notes);
  const starts = offset >= hostSize * 8;
  const excess = offset + (starts ? 0 : bitSizeOf(child)) - hostSize * 8;
  if (starts || excess > 0) {
    const subject = `packed type ${quoted(child)} at bit offset ${offset}`;
    const where = `${excess} bits after the end of a ${hostSize} byte host integer`;
    fail(node.bitRange.offset, `${subject} ${starts ? "starts" : "ends"} ${where}`);
  }
  return { offset, hostSize };
}

function checkPointerType(frame: Frame, node: syntax.PointerType): PointerType {
  const child = evaluateType(frame, node.child);
  const { size, isConst, isVolatile, allowsZero } = node;
  const options: PointerOptions = {
    size,
    child,
    isConst,
    isVolatile,
    allowsZero,
    sentinel: node.sentinel && evaluateSentinel(frame, node.sentinel, child),
    alignment: node.alignment && evaluateAlignment(frame, node.alignment),
    bitRange: checkBitRange(frame, node, child),
    addressSpace: node.addressSpace
      ? evaluateOption(frame, node.addressSpace, "AddressSpace")
      : "generic",
  };
  return validatedPointer(options, node.child);
}

export function checkTypeExpression(frame: Frame, node: TypeSyntax): Type {
  switch (node.kind) {
    case "optional_type": {
      const child = evaluateType(frame, node.child);
      if (isOpaque(child)) fail(node.child, `opaque type ${quoted(child)} cannot be optional`);
      if (child.kind === "null") fail(node.child, `type ${quoted(child)} cannot be optional`);
      return optionalType(child);
    }
    case "error_union_type": {
      const set = evaluateType(frame, node.errorSet);
      const payload = evaluateType(frame, node.payload);
      if (set.kind !== "error_set") failExpected(node.errorSet, "error set type", set);
      validateErrorPayload(payload, node.payload);
      return errorUnionType(set, payload);
    }
    case "error_set_type":
      for (const name of node.names) frame.session.errorNumber(name.text);
      return errorSetType(node.names.map((name) => name.text));
    case "array_type": {
      const length = evaluateInteger(frame, node.length, types.usize, LENGTH_REASON);
      return checkArrayType(frame, node, Number(length));
    }
    case "pointer_type":
      return checkPointerType(frame, node);
  }
}
