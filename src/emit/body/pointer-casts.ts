/** Conversions between pointer types, and between pointers and integers. */
import { alignOf, hasDefinedLayout, offsetOf, sizeOf, unionLayout } from "../../check/layout.js";
import { types } from "../../check/model/intern.js";
import type { Builtin } from "../../check/model/nodes.js";
import type { PointerType, StructType, Type, UnionType } from "../../check/model/types.js";
import { castKind, isViewOfNumbers, pointerIn, staysInNumbers } from "../../ir/casts.js";
import {
  elementOf,
  fixedLength,
  isCPointer,
  isExternUnion,
  isObject,
  isPacked,
  isSlice,
  pointerForm,
  storageOf,
} from "../../ir/forms.js";
import * as js from "../../output/build.js";
import { fieldKey } from "../names.js";
import { layoutOf } from "../support/layouts.js";
import { locationOf, pointerAt, pointerHelper } from "../support/locations.js";
import { slotCode, slotOf } from "../support/operations.js";
import { typeOf } from "../types.js";
import { pointerToElement } from "./addresses.js";
import type { Body, Code } from "./body.js";
import { castFunction } from "./function-casts.js";
import { emitValue } from "./values.js";

export function isNullable(type: Type): boolean {
  return type.kind === "optional" || isCPointer(type);
}

/** Where std casts one struct to another it is reusing memory. A program may mean to keep both. */
function isUsersOwn(body: Body): boolean {
  return body.namespace.file.moduleName !== "std";
}

/** A container that keeps its elements as bytes makes the same few casts on every access. */
function isColumnCast(body: Body, from: PointerType, to: PointerType): boolean {
  return (
    !isViewOfNumbers(body.namespace, from.child, to.child) &&
    from.size === "many" &&
    from.child === types.u8 &&
    to.size === "many"
  );
}

function alignmentOf(type: PointerType): number {
  const form = pointerForm(type);
  return type.alignment ?? (form === "opaque" || form === "function" ? 1 : alignOf(type.child));
}

function aligned(body: Body, location: Code, alignment: number): Code {
  return body.safe && alignment > 1
    ? js.helper("checkAlignment", location, js.number(alignment))
    : location;
}

/** The length of the slice that a cast makes. */
function lengthAfterCast(body: Body, pointer: Code, from: PointerType, to: PointerType): Code {
  const [source, target] = [sizeOf(from.child), sizeOf(to.child)];
  if (!isSlice(from)) return js.number(target === 0 ? 1 : source / target);
  const length = js.member(pointer, "length");
  if (source === target || target === 0) return length;
  if (source % target === 0) return js.binary(length, "*", js.number(source / target));
  const bytes = source === 1 ? length : js.binary(length, "*", js.number(source));
  return body.safe
    ? js.helper("castLength", length, js.number(source), js.number(target))
    : js.binary(bytes, "/", js.number(target));
}

function withLength(code: Code, from: PointerType, to: PointerType): Code {
  const length = fixedLength(to);
  return length === null || length === fixedLength(from)
    ? code
    : js.method(code, "view", js.number(0), js.number(length));
}

function pointsAtOptional(type: PointerType): boolean {
  return (elementOf(type) ?? type.child).kind === "optional";
}

/** Whether a cast gives the very pointer that it is given, with no check. */
export function keepsPointer(
  from: PointerType,
  to: PointerType,
  isExplicit: boolean,
  isSafe = false,
): boolean {
  const kind = castKind(from, to);
  if (kind === "same" && !isExplicit && pointerForm(from) === pointerForm(to)) return true;
  if ([from, to].some((each) => pointerForm(each) === "function")) return from.child === to.child;
  const element = elementOf(from);
  const isChecked = isExplicit && isSafe && alignmentOf(to) > alignmentOf(from);
  if (isChecked && element !== null && storageOf(element) !== null) return false;
  const keepsLength = fixedLength(to) === null || fixedLength(to) === fixedLength(from);
  return (
    (kind === "same" || (kind === "view" && keepsLength)) &&
    pointsAtOptional(from) === pointsAtOptional(to)
  );
}

function castPresent(
  body: Body,
  code: Code,
  from: PointerType,
  to: PointerType,
  wide: boolean,
  isExplicit: boolean,
): Code {
  const { emitter } = body;
  const { types: usage } = body.lowered.plan;
  const kind = castKind(from, to);
  const alignment =
    isExplicit && body.safe && alignmentOf(to) > alignmentOf(from) ? alignmentOf(to) : 1;
  const element = elementOf(from);
  const needsCheck =
    alignment > 1 && kind !== "memory" && element !== null && storageOf(element) !== null;
  const pointer = needsCheck
    ? js.helper("checkElementAlignment", code, js.number(alignment))
    : code;

  const retyped = (same: Code): Code =>
    pointsAtOptional(from) === pointsAtOptional(to)
      ? same
      : js.cast(js.cast(same, js.keywordType("unknown")), typeOf(emitter, to, wide));
  switch (kind) {
    case "same":
      if (!isExplicit && pointerForm(from) === pointerForm(to)) return pointer;
      return pointerForm(from) === "function" || pointerForm(to) === "function"
        ? castFunction(body, code, from, to)
        : retyped(pointer);
    case "view":
      return retyped(withLength(pointer, from, to));
    case "first":
      return pointerToElement(
        body,
        { run: pointer, index: js.number(0) },
        to.child,
        usage.isLocated(to.child),
      );
    case "erase": {
      if (pointerForm(to) === "function")
        return pointerAt(emitter, locationOf(emitter, code, from), to, wide, null);
      const layout = layoutOf(emitter, from.child, usage.hasLooseOpaque);
      return pointerForm(from) === "elements"
        ? js.helper("erase", code)
        : js.helper("erase", code, layout);
    }
    case "restore": {
      const layout = layoutOf(emitter, to.child, usage.hasLooseOpaque);
      return pointerHelper(
        emitter,
        to.size === "one" ? "restore" : "restoreElements",
        to,
        wide,
        code,
        layout,
        ...(to.size === "one" && usage.hasForeignOpaque && isObject(to.child) ? [js.TRUE] : []),
      );
    }
    case "memory": {
      if (staysInNumbers(from, to) && alignment === 1) {
        const rest = [layoutOf(emitter, elementOf(to)!, true), js.number(fixedLength(to)!)];
        return elementOf(from) === types.u8
          ? pointerHelper(emitter, "numbersOfBytes", to, wide, code, ...rest)
          : pointerHelper(
              emitter,
              "elementsAt",
              to,
              wide,
              js.helper("locateElements", code),
              ...rest,
            );
      }
      if (isColumnCast(body, from, to)) {
        const bytes =
          alignment > 1 ? js.helper("checkElementAlignment", code, js.number(alignment)) : code;
        return pointerHelper(
          emitter,
          "elementsOfBytes",
          to,
          wide,
          bytes,
          layoutOf(emitter, to.child, true),
        );
      }
      const source = isSlice(to) && isSlice(from) ? body.reuse(code, "source") : code;
      const length = isSlice(to) ? lengthAfterCast(body, source, from, to) : null;
      return pointerAt(
        emitter,
        aligned(body, locationOf(emitter, source, from), alignment),
        to,
        wide,
        length,
        isViewOfNumbers(body.namespace, from.child, to.child)
          ? "view"
          : isUsersOwn(body) && !hasDefinedLayout(from.child)
            ? "share"
            : null,
      );
    }
  }
}

/** Either type may be optional. `isExplicit`: written as a builtin, and so to be checked. */
export function castPointer(
  body: Body,
  code: Code,
  from: Type,
  to: Type,
  wide: boolean,
  isExplicit: boolean,
): Code {
  const [source, target] = [pointerIn(from)!, pointerIn(to)!];
  const cast = (present: Code): Code =>
    castPresent(body, present, source, target, wide, isExplicit);
  if (!isNullable(from)) return cast(code);
  if (!isNullable(to)) {
    if (target.allowsZero) {
      const held = body.hold(code, "pointer");
      const zero = pointerFromInt(body, js.number(0), to, wide, false);
      return js.conditional(js.binary(held, "===", js.NULL), zero, cast(held));
    }
    return cast(body.safe ? js.helper("nonNullPointer", code) : js.present(code));
  }
  if (keepsPointer(source, target, isExplicit, body.safe)) return code;
  const held = body.hold(code, "pointer");
  return js.conditional(js.binary(held, "===", js.NULL), js.NULL, cast(held));
}

export function intFromPointer(body: Body, code: Code, type: Type): Code {
  const address = (pointer: Code): Code =>
    js.helper(
      body.lowered.plan.types.hasPointerFromInteger ? "exposeAddress" : "addressOf",
      locationOf(body.emitter, pointer, pointerIn(type)!),
    );
  if (!isNullable(type)) return address(code);
  const held = body.hold(code, "pointer");
  return js.conditional(js.binary(held, "===", js.NULL), js.number(0), address(held));
}

export function pointerFromInt(
  body: Body,
  address: Code,
  type: Type,
  wide: boolean,
  isChecked: boolean,
): Code {
  const pointer = pointerIn(type)!;
  const at = (value: Code): Code => {
    const location = js.helper("locateAddress", value);
    return pointerAt(
      body.emitter,
      isChecked ? aligned(body, location, alignmentOf(pointer)) : location,
      pointer,
      wide,
      null,
      isUsersOwn(body) ? "share" : null,
    );
  };
  if (!isNullable(type))
    return at(
      isChecked && body.safe && !pointer.allowsZero
        ? js.helper("nonNullAddress", address)
        : address,
    );
  if (address.kind === "literal") return address.text === "0" ? js.NULL : at(address);
  const held = body.hold(address, "address");
  return js.conditional(js.binary(held, "===", js.number(0)), js.NULL, at(held));
}

export function emitFieldParent(body: Body, node: Builtin): Code {
  const { emitter } = body;
  const { types: usage } = body.lowered.plan;
  const operand = node.operands[0]!;
  const result = pointerIn(node.type)!;
  const parent = result.child as StructType | UnionType;
  const index = parent.fields.findIndex((field) => field.name === node.detail);
  const field = parent.fields[index]!.type;
  const source = pointerIn(operand.type)!;
  const single = { ...source, size: "one" as const };
  const given = emitValue(body, operand);
  const pointer =
    source.size === "one"
      ? isNullable(operand.type)
        ? js.present(given)
        : given
      : castPointer(body, given, operand.type, single, body.isWide(operand), false);
  const key =
    parent.kind === "struct"
      ? slotCode(slotOf(emitter, parent, index))
      : js.string(isExternUnion(parent) ? fieldKey(parent, index) : "value");
  const target = { ...result, size: "one" as const };
  let found: Code;
  if (
    !isPacked(parent) &&
    (isExternUnion(parent) ||
      usage.isReinterpreted(field) ||
      usage.isReinterpreted(parent) ||
      usage.isLocated(field))
  ) {
    const offset =
      parent.kind === "struct" ? offsetOf(parent, index) : unionLayout(parent).payloadOffset;
    found = pointerHelper(
      emitter,
      "parentAt",
      target,
      false,
      pointer,
      key,
      js.number(offset),
      layoutOf(emitter, field, true),
      layoutOf(emitter, parent, true),
    );
  } else
    found = pointerHelper(
      emitter,
      "parentOf",
      target,
      false,
      pointer,
      key,
      ...(isObject(field) ? [] : [js.FALSE]),
    );
  return result.size === "one" ? found : castPointer(body, found, target, node.type, false, false);
}
