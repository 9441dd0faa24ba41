/** Casts among pointers, to and from addresses, and `@fieldParentPtr`. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { mismatchInMemory, sentinelMismatch } from "../coercion/in-memory.js";
import { declaredHere, fail, failExpected, failUndefined, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { builtinNode, constant, localNode, temporary } from "../core/nodes.js";
import { integerValue, optionalValue, partsOf, undefinedValue } from "../core/values.js";
import { check, checkAs, evaluateString } from "../evaluate.js";
import { FIELD_NAME_REASON, failNoField, fieldPlace } from "../expressions/fields.js";
import { mapLanes } from "../expressions/lanes.js";
import { addressOf, dereferencePlace } from "../expressions/places.js";
import { sizeOf } from "../layout.js";
import {
  addressOfTarget,
  addressTarget,
  isNullAddress,
  offsetInParent,
  stepTarget,
  viewAs,
} from "../memory/targets.js";
import { optionalType, pointerType, types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import { isComptimeOnly } from "../model/queries.js";
import type { PointerType, Type } from "../model/types.js";
import type { Target, Value } from "../model/values.js";
import { fieldIndexOf } from "../types/container-types.js";
import { inShapeOf, pointerAlignment, pointerIn, scalarOf } from "../types/properties.js";
import { type Handlers, argumentOf, requireResultType } from "./shared.js";

const CHAINED = new Set(["ptrCast", "alignCast", "constCast", "volatileCast", "addrSpaceCast"]);

function pointerResult(node: syntax.BuiltinCall, expected: Type | null): [Type, PointerType] {
  let type = requireResultType(node, expected);
  if (type.kind === "error_union") type = type.payload;
  while (type.kind === "optional" && type.child.kind === "optional") type = type.child;
  return [type, pointerIn(type) ?? failExpected(node, "pointer type", type)];
}

/** How many elements of `to` a slice or a single pointer covers; null when only run time knows. */
function castLength(
  from: PointerType,
  to: PointerType,
  length: number | null,
  span: Span,
): number | null {
  if (from.size === "many" || from.size === "c")
    fail(span, "cannot infer length of slice from many pointer");
  let { child } = from;
  if (from.size === "one") {
    length = 1;
    if (child.kind === "array" && child !== to.child) [length, child] = [child.length, child.child];
  }
  if (child === to.child) return length;
  if (isComptimeOnly(to.child) || isComptimeOnly(child)) {
    if (mismatchInMemory(to.child, child, false) === null) return length;
    fail(
      span,
      `cannot infer length of comptime-only ${quoted(to)} from incompatible ${quoted(from)}`,
    );
  }
  const [size, wanted] = [sizeOf(child), sizeOf(to.child)];
  if (wanted === 0 && size > 0)
    fail(span, `cannot infer length of slice of zero-bit ${quoted(to.child)} from ${quoted(from)}`);
  if (length === null || wanted === 0) return length;
  if ((length * size) % wanted === 0) return (length * size) / wanted;
  const subject = from.size === "slice" ? `slice length '${length}'` : `type ${quoted(from.child)}`;
  return fail(span, `${subject} does not divide exactly into destination elements`);
}

function validateElementCast(
  from: PointerType,
  to: PointerType,
  sourceType: Type,
  type: Type,
  span: Span,
): void {
  const isDecay = from.size === "one" && from.child.kind === "array" && to.size !== "one";
  if (from.size !== to.size && !isDecay && from.size !== "c" && to.size !== "c") {
    const words = { one: "single pointer", many: "many pointer", slice: "slice", c: "C pointer" };
    const advice =
      from.size === "slice"
        ? "use 'ptr' field to convert slice to many pointer"
        : "use @ptrCast to change pointer size";
    fail(span, `cannot implicitly convert ${words[from.size]} to ${words[to.size]}`, [
      note(span, advice),
    ]);
  }
  const run = isDecay && from.child.kind === "array" ? from.child : from;
  const mismatch = mismatchInMemory(to.child, run.child, !to.isConst);
  if (mismatch !== null) {
    const message = `pointer element type ${quoted(run.child)} cannot coerce into element type ${quoted(to.child)}`;
    fail(
      span,
      message,
      [...mismatch(), "use @ptrCast to cast pointer element type"].map((text) => note(span, text)),
    );
  }
  const sentinel =
    from.size === "c" ? null : sentinelMismatch("pointer", to.sentinel, run.sentinel);
  if (sentinel !== null)
    fail(span, sentinel()[0]!.replace("cast into", "coerce into"), [
      note(span, "use @ptrCast to cast pointer sentinel"),
    ]);
  if (
    (from.allowsZero || sourceType.kind === "optional") &&
    !(to.allowsZero || type.kind === "optional")
  ) {
    const message = `${quoted(sourceType)} could have null values which are illegal in type ${quoted(type)}`;
    fail(span, message, [note(span, "use @ptrCast to assert the pointer is not null")]);
  }
}

function validateQualifiers(
  name: string,
  casts: ReadonlySet<string>,
  from: PointerType,
  to: PointerType,
  span: Span,
  at: Span,
): void {
  const isSameAlignment =
    from.alignment === null && to.alignment === null && from.child === to.child;
  if (
    !casts.has("alignCast") &&
    !isSameAlignment &&
    pointerAlignment(to) > pointerAlignment(from)
  ) {
    fail(span, `@${name} increases pointer alignment`, [
      note(at, `${quoted(from)} has alignment '${pointerAlignment(from)}'`),
      note(span, `${quoted(to)} has alignment '${pointerAlignment(to)}'`),
      note(span, "use @alignCast to assert pointer alignment"),
    ]);
  }
  if (!casts.has("addrSpaceCast") && from.addressSpace !== to.addressSpace) {
    fail(span, `@${name} changes pointer address space`);
  }
  if (!casts.has("constCast") && from.isConst && !to.isConst) {
    fail(span, `@${name} discards const qualifier`, [
      note(span, "use @constCast to discard const qualifier"),
    ]);
  }
  if (!casts.has("volatileCast") && from.isVolatile && !to.isVolatile) {
    const advice = note(span, "use @volatileCast to discard volatile qualifier");
    fail(span, `@${name} discards volatile qualifier`, [advice]);
  }
}

function pointerValue(type: Type, to: PointerType, target: Target, length: number | null): Value {
  const pointer: Value =
    to.size === "slice"
      ? { kind: "slice", type: to, target, length: length! }
      : { kind: "pointer", type: to, target };
  return type.kind === "optional" ? optionalValue(type, pointer) : pointer;
}

function castPointer(operand: Expression, type: Type, to: PointerType, span: Span): Expression {
  const from = pointerIn(operand.type)!;
  const whole = operand.kind === "constant" ? operand.value : null;
  const value = whole?.kind === "payload" ? whole.payload : whole;
  const length =
    to.size === "slice"
      ? castLength(from, to, value?.kind === "slice" ? value.length : null, span)
      : null;
  if (operand.type === type) return operand;
  if (value === null) return builtinNode("ptrCast", type, span, [operand]);
  if (value.kind === "undefined") {
    const hadZero = from.allowsZero || operand.type.kind === "optional";
    if (hadZero && !to.allowsZero && type.kind !== "optional") failUndefined(operand.span);
    return constant(undefinedValue(type), span);
  }
  let target = "target" in value ? value.target : addressTarget(0n, to.child);
  if (isNullAddress(target)) {
    if (type.kind === "optional" && !to.allowsZero)
      return constant(optionalValue(type, null), span);
    if (!to.allowsZero) fail(operand.span, `null pointer casted to type ${quoted(type)}`);
  }
  if (target.kind === "address") {
    const alignment = pointerAlignment(to);
    if (target.address % BigInt(alignment) !== 0n) {
      const address = target.address.toString(16).toUpperCase();
      fail(operand.span, `pointer address 0x${address} is not aligned to ${alignment} bytes`);
    }
    target = addressTarget(target.address, to.child);
  } else if (to.size !== "one") target = stepTarget(target, to.child, 0);
  return constant(pointerValue(type, to, target, length), span);
}

/** Nested pointer casts are one cast, which takes its result type from the outermost. */
function checkCastChain(frame: Frame, node: syntax.BuiltinCall, expected: Type | null): Expression {
  const casts = new Set<string>();
  let written: syntax.Node = node;
  while (written.kind === "grouped" || (written.kind === "builtin" && CHAINED.has(written.name))) {
    if (written.kind === "grouped") written = written.operand;
    else {
      if (casts.has(written.name)) fail(written, `redundant @${written.name}`);
      casts.add(written.name);
      written = argumentOf(written, 0);
    }
  }
  const needsType = casts.has("ptrCast") || casts.has("alignCast") || casts.has("addrSpaceCast");
  if (written.kind === "builtin" && written.name === "fieldParentPtr" && !casts.has("ptrCast")) {
    return checkFieldParent(frame, written, expected, casts);
  }
  const result = needsType ? pointerResult(node, expected) : null;
  const operand = check(frame, written);
  const from = pointerIn(operand.type) ?? failExpected(written, "pointer type", operand.type);
  if (result === null) {
    const isConst = from.isConst && !casts.has("constCast");
    const to = pointerType({
      ...from,
      isConst,
      isVolatile: from.isVolatile && !casts.has("volatileCast"),
    });
    return castPointer(operand, operand.type.kind === "optional" ? optionalType(to) : to, to, node);
  }
  const [type, to] = result;
  if (!casts.has("ptrCast")) validateElementCast(from, to, operand.type, type, node);
  else if (to.size === "slice") castLength(from, to, null, node);
  validateQualifiers(node.name, casts, from, to, node, written);
  return castPointer(operand, type, to, node);
}

function checkFieldParent(
  frame: Frame,
  node: syntax.BuiltinCall,
  expected: Type | null,
  casts: ReadonlySet<string>,
): Expression {
  const [type, to] = pointerResult(node, expected);
  const owner = to.child;
  if (owner.kind !== "struct" && owner.kind !== "union")
    failExpected(node, "pointer to struct or union type", to);
  const name = evaluateString(frame, argumentOf(node, 0), FIELD_NAME_REASON);
  const index = fieldIndexOf(owner, name);
  if (index === -1) failNoField(owner, name, argumentOf(node, 0));
  const field = owner.fields[index]!;
  if (field.isComptime) fail(argumentOf(node, 0), "cannot get @fieldParentPtr of a comptime field");
  const written = argumentOf(node, 1);
  const operand = check(frame, written);
  const from = pointerIn(operand.type) ?? failExpected(written, "pointer type", operand.type);
  const mismatch = mismatchInMemory(field.type, from.child, false);
  if (mismatch !== null) {
    const message = `pointer element type ${quoted(from.child)} cannot coerce into element type ${quoted(field.type)}`;
    fail(
      node,
      message,
      mismatch().map((text) => note(node, text)),
    );
  }
  const sample = dereferencePlace(localNode(temporary(to, node), node), node);
  const needed = addressOf(frame, fieldPlace(sample, index, node), node).type as PointerType;
  validateQualifiers(
    "fieldParentPtr",
    casts,
    from,
    { ...needed, alignment: Math.min(pointerAlignment(needed), pointerAlignment(to)) },
    node,
    written,
  );
  if (operand.kind !== "constant") {
    const parent = builtinNode("fieldParentPtr", to, node, [operand], name);
    return coerce(frame, parent, type);
  }
  const value = operand.value.kind === "payload" ? operand.value.payload : operand.value;
  if (value.kind !== "pointer") failUndefined(written);
  const { target } = value;
  if (target.kind === "field" && target.parent.type === owner && target.index === index) {
    return constant(pointerValue(type, to, target.parent, null), node);
  }
  if (owner.layout === "auto" && target.kind !== "address") {
    if (target.kind !== "field" || target.parent.type !== owner)
      fail(written, "pointer value not based on parent struct");
    const message = `field '${name}' has index '${index}' but pointer value is index '${target.index}' of struct ${quoted(owner)}`;
    fail(node, message, declaredHere(owner));
  }
  const offset = offsetInParent({
    kind: "field",
    type: field.type,
    parent: addressTarget(0n, owner),
    index,
  });
  return constant(pointerValue(type, to, viewAs(target, owner, -offset), null), node);
}

/** Null when only run time can tell. */
function knownAddress(value: Value): Value | null {
  if (value.kind === "payload") return knownAddress(value.payload);
  if (value.kind === "undefined") return undefinedValue(types.usize);
  const address = value.kind === "pointer" ? addressOfTarget(value.target) : 0n;
  return address === null ? null : integerValue(types.usize, address);
}

function pointerAt(address: Value, type: Type, span: Span): Value {
  const to = pointerIn(type)!;
  if (address.kind !== "integer") failUndefined(span);
  if (address.value === 0n && !to.allowsZero) {
    if (type.kind === "optional") return optionalValue(type, null);
    fail(span, `pointer type ${quoted(type)} does not allow address zero`);
  }
  if (address.value % BigInt(pointerAlignment(to)) !== 0n) {
    fail(span, `pointer type ${quoted(type)} requires aligned address`);
  }
  return pointerValue(type, to, addressTarget(address.value, to.child), null);
}

export const pointerBuiltins: Handlers = {
  ptrCast: checkCastChain,
  alignCast: checkCastChain,
  constCast: checkCastChain,
  volatileCast: checkCastChain,
  addrSpaceCast: checkCastChain,
  fieldParentPtr: (frame, node, expected) => checkFieldParent(frame, node, expected, new Set()),

  intFromPtr(frame, node) {
    const written = argumentOf(node, 0);
    const operand = check(frame, written);
    const pointer = pointerIn(scalarOf(operand.type));
    if (pointer === null || pointer.size === "slice")
      failExpected(written, "pointer", operand.type);
    const type = inShapeOf(operand.type, types.usize);
    if (operand.kind === "constant") {
      const lanes = type.kind === "vector" ? partsOf(operand.value) : [operand.value];
      const addresses = lanes.map(knownAddress);
      if (addresses.every((address) => address !== null)) {
        return constant(
          mapLanes(type, [], (_, lane) => addresses[lane ?? 0]!),
          node,
        );
      }
    }
    return builtinNode("intFromPtr", type, node, [operand]);
  },

  ptrFromInt(frame, node, expected) {
    const wanted = requireResultType(node, expected);
    const written = argumentOf(node, 0);
    const [type, to] = pointerResult(node, scalarOf(wanted));
    const operand = checkAs(frame, written, inShapeOf(wanted, types.usize));
    if (to.size === "slice") {
      const cause = note(node, "slice length cannot be inferred from address");
      fail(node, `integer cannot be converted to slice type ${quoted(type)}`, [cause]);
    }
    const result = inShapeOf(wanted, type);
    if (operand.kind !== "constant") return builtinNode("ptrFromInt", result, node, [operand]);
    return constant(
      mapLanes(result, [operand.value], ([address]) => pointerAt(address!, type, written)),
      node,
    );
  },
};
