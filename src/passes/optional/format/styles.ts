/** Decides which placeholders the prelude can write, given a specifier and a type. */
import { floatText } from "../../../../prelude/format/decimal.js";
import { types } from "../../../check/model/intern.js";
import { typeName } from "../../../check/model/type-name.js";
import type { Type } from "../../../check/model/types.js";
import type { Target, Value } from "../../../check/model/values.js";
import type { ByteString } from "../../../syntax/source.js";
import { bytesOfArray, elementValue } from "../../../ir/constants.js";
import {
  elementOf,
  fixedLength,
  isBoxed,
  isSlice,
  isWrapper,
  payloadOf,
} from "../../../ir/forms.js";
import type { Placeholder } from "./parse.js";
import type { Style } from "../../../ir/template.js";

/** The size of the buffer in which `Writer.printFloat` renders. */
const FLOAT_ROOM = 347;

const INTEGER_STYLES = new Map<string, Style>([
  ["", "plain"],
  ["d", "plain"],
  ["x", "hex"],
  ["X", "upperHex"],
  ["o", "octal"],
  ["b", "binary"],
]);
const FLOAT_STYLES = new Map<string, Style>([
  ["", "float"],
  ["d", "float"],
  ["e", "scientific"],
  ["E", "scientific"],
]);
const BYTES_STYLES = new Map<string, Style>([
  ["s", "plain"],
  ["x", "hex"],
  ["X", "upperHex"],
]);

export interface Rendering {
  readonly style: Style;
  /** Text that goes before the value. */
  readonly prefix: ByteString;
  readonly isSigned: boolean;
  /** How many lists deep the values are to which the style applies. */
  readonly depth: number;
}

function plan(style: Style | undefined, type: Type, prefix = ""): Rendering | null {
  return style === undefined
    ? null
    : { style, prefix, isSigned: type.kind === "integer" && type.signed, depth: 0 };
}

/** Null when std's own code must write it. std asserts that some placeholders have no options. */
export function planOf(written: ByteString, type: Type, hasOptions: boolean): Rendering | null {
  const specifier = written === "any" ? "" : written;
  if (isWrapper(type)) {
    const payload = payloadOf(type);
    if (isBoxed(type) || !["integer", "float", "bool", "pointer"].includes(payload.kind))
      return null;
    if (payload.kind === "pointer" && !isSlice(payload)) return null;
    if (specifier !== "" && !/^[?!]/.test(specifier)) return null;
    const inner = planOf(specifier.slice(1), payload, hasOptions);
    return inner === null || inner.style === "char" || inner.style === "codePoint" ? null : inner;
  }
  switch (type.kind) {
    case "integer":
    case "comptime_int":
      if (specifier === "c" || specifier === "u") {
        return type.kind === "integer" && type.bits > 32
          ? null
          : plan(specifier === "c" ? "char" : "codePoint", types.u8);
      }
      return plan(INTEGER_STYLES.get(specifier), type);
    case "float":
      return plan(FLOAT_STYLES.get(specifier), type);
    case "bool":
      return specifier === "" ? plan("plain", type) : null;
    case "enum":
      if (type.tagType.kind !== "integer") return null;
      if (specifier === "t") return plan("name", type);
      if (specifier !== "") return plan(INTEGER_STYLES.get(specifier), type.tagType);
      return type.isExhaustive && !hasOptions ? plan("name", type, ".") : null;
    case "union":
      return specifier === "t" && type.tagType !== null ? plan("name", type) : null;
    case "error_set":
      if (specifier === "t") return plan("name", type);
      return specifier === "" && !hasOptions ? plan("plain", type) : null;
    case "array":
    case "pointer": {
      const hasLength =
        type.kind === "array" ||
        isSlice(type) ||
        (type.size === "one" && type.child.kind === "array");
      const element = type.kind === "array" ? type.child : elementOf(type);
      const endsInZero =
        type.kind === "pointer" &&
        type.size === "many" &&
        type.sentinel?.kind === "integer" &&
        type.sentinel.value === 0n;
      if (endsInZero && element === types.u8 && specifier === "s") return plan("span", type);
      if (!hasLength || element !== types.u8 || (hasOptions && specifier !== "s")) return null;
      return plan(BYTES_STYLES.get(specifier), type);
    }
    default:
      return null;
  }
}

/** As `planOf`, but also for arrays, slices and vectors of such values, `maxDepth` deep at most. */
export function planOfList(
  specifier: ByteString,
  type: Type,
  hasOptions: boolean,
  maxDepth: number,
): Rendering | null {
  const own = planOf(specifier, type, hasOptions);
  const isList =
    type.kind === "vector" || (specifier === "any" && (type.kind === "array" || isSlice(type)));
  if (own !== null || !isList || maxDepth === 0) return own;
  const inner = planOfList(specifier, type.child, hasOptions, maxDepth - 1);
  return inner && { ...inner, depth: inner.depth + 1 };
}

function valueAt(target: Target): Value | null {
  if (target.kind === "allocation") return target.allocation.value;
  if (target.kind === "global") return target.global.node.isConst ? target.global.value : null;
  if (target.kind !== "field" && target.kind !== "element") return null;
  const parent = valueAt(target.parent);
  return parent?.kind === "aggregate" && target.index < parent.elements.length
    ? elementValue(parent, target.index, target.type)
    : null;
}

/** The bytes of a constant string. */
export function textOf(value: Value): ByteString | null {
  if (value.kind !== "slice" && value.kind !== "pointer") return bytesOfArray(value);
  const length = value.kind === "slice" ? value.length : fixedLength(value.type);
  if (length === null || length === 0) return length === 0 ? "" : null;
  const { target } = value;
  const [whole, from] =
    target.kind === "element" && target.type === types.u8
      ? [target.parent, target.index]
      : [target, 0];
  const stored = valueAt(whole);
  const text = stored && bytesOfArray(stored);
  return text === null || from + length > text.length ? null : text.slice(from, from + length);
}

/** What a comptime-known value is written as, before any padding; null if that is left to run time. */
export function constantText(
  value: Value,
  { specifier, width, precision }: Placeholder,
): ByteString | null {
  const isDefault = specifier === "" || specifier === "any";
  const hasOptions = width !== null || precision !== null;
  switch (value.kind) {
    case "integer":
      return (isDefault || specifier === "d") && !hasOptions ? String(value.value) : null;
    case "float": {
      const style = FLOAT_STYLES.get(isDefault ? "" : specifier);
      if (
        value.type.kind !== "comptime_float" ||
        style === undefined ||
        (precision !== null && typeof precision !== "number")
      )
        return null;
      return (
        floatText(value.value, 128, style === "scientific", precision, FLOAT_ROOM) ?? "(float)"
      );
    }
    case "bool":
      return isDefault ? String(value.value) : null;
    case "void":
      return isDefault ? "void" : null;
    case "null":
      return value.type.kind === "null" && isDefault ? "null" : null;
    case "type":
      return isDefault ? typeName(value.value) : null;
    case "enum_literal":
      return specifier === "t" ? value.name : isDefault && !hasOptions ? `.${value.name}` : null;
    case "error":
      return specifier === "t" ? value.name : null;
    default:
      return specifier === "s" ? textOf(value) : null;
  }
}
