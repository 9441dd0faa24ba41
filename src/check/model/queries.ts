/** Questions about types and values that every phase asks. */
import { bitsFromF64 } from "../../../prelude/numbers/soft-float.js";
import type { Type } from "./types.js";
import type { Target, Value } from "./values.js";

const comptimeOnlyContainers = new WeakMap<Type, boolean>();

/** Whether values of the type cannot exist at run time. A pointer always can. */
export function isComptimeOnly(type: Type): boolean {
  switch (type.kind) {
    case "type":
    case "comptime_int":
    case "comptime_float":
    case "undefined":
    case "null":
    case "enum_literal":
    case "function":
      return true;
    case "array":
    case "vector":
    case "optional":
      return isComptimeOnly(type.child);
    case "error_union":
      return isComptimeOnly(type.payload);
    case "enum":
      return type.tagType.kind === "comptime_int";
    case "struct":
    case "union": {
      let known = comptimeOnlyContainers.get(type);
      if (known === undefined) {
        const fields = type.fields;
        // A container that holds itself is reported elsewhere; this only has to end.
        comptimeOnlyContainers.set(type, false);
        try {
          known = fields.some((field) => !field.isComptime && isComptimeOnly(field.type));
        } finally {
          comptimeOnlyContainers.delete(type);
        }
        comptimeOnlyContainers.set(type, known);
      }
      return known;
    }
    default:
      return false;
  }
}

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

function identityOf(object: object): number {
  let identity = identities.get(object);
  if (identity === undefined) identities.set(object, (identity = ++lastIdentity));
  return identity;
}

const listKeys = new WeakMap<Value, string>();
const abbreviations = new Map<string, string>();

/** Keys nest, and are hashed at every call, so a long one is replaced by a number. */
function abbreviated(key: string): string {
  if (key.length < 48) return key;
  let short = abbreviations.get(key);
  if (short === undefined) abbreviations.set(key, (short = `~${abbreviations.size}`));
  return short;
}

/** A string that is equal exactly for equal values of one type. */
export function valueKey(value: Value): string {
  return value.kind === "type" ? `T${value.value.id}` : `${value.type.id}:${contentKey(value)}`;
}

/** An array has one key, whichever compact form holds it. */
function contentKey(value: Value): string {
  switch (value.kind) {
    case "undefined":
      return "u";
    case "void":
      return "v";
    case "null":
      return "n";
    case "bool":
      return value.value ? "t" : "f";
    case "integer":
    case "enum":
      return value.value.toString();
    case "float":
      if (Number.isNaN(value.value)) return `NaN${bitsFromF64(Number(value.value))}`;
      return Object.is(value.value, -0) ? "-0" : value.value.toString();
    case "type":
      return `T${value.value.id}`;
    case "enum_literal":
    case "error":
      return `.${value.name.length}.${value.name}`;
    case "payload":
      return `?${contentKey(value.payload)}`;
    case "union":
      return `|${value.fieldIndex}=${contentKey(value.payload)}`;
    case "function":
      return `F${identityOf(value.declaration)}`;
    case "pointer":
      return `&${targetKey(value.target)}`;
    case "slice":
      return `&${targetKey(value.target)}#${value.length}`;
    case "aggregate":
    case "bytes":
    case "repeated": {
      let key = listKeys.get(value);
      if (key === undefined) listKeys.set(value, (key = abbreviated(listKey(value))));
      return key;
    }
  }
}

function listKey(value: Extract<Value, { kind: "aggregate" | "bytes" | "repeated" }>): string {
  let parts: readonly (string | number)[];
  if (value.kind === "repeated") {
    return "length" in value.type && value.type.length > 0
      ? `{${contentKey(value.element)}*}`
      : "{}";
  } else if (value.kind === "aggregate") parts = value.elements.map(contentKey);
  else parts = Array.from(value.bytes, (character) => character.charCodeAt(0));
  // The type gives the length, so a list of equal parts is keyed as a repeated value is.
  const isUniform = parts.length > 0 && parts.every((part) => part === parts[0]);
  return isUniform ? `{${parts[0]!}*}` : `{${parts.join(",")}}`;
}

/** A string that is equal for targets that name the same memory in the same way. */
export function targetKey(target: Target): string {
  switch (target.kind) {
    case "allocation":
      return `A${target.allocation.id}`;
    case "global":
      return `G${identityOf(target.global)}`;
    case "function":
      return `F${identityOf(target.declaration)}`;
    case "address":
      return `@${target.address}`;
    case "field":
      return `${targetKey(target.parent)}.${target.index}`;
    case "element":
      return `${targetKey(target.parent)}[${target.index}`;
    case "payload":
      return `${targetKey(target.parent)}?`;
    case "reinterpreted":
      return `${targetKey(target.parent)}+${target.byteOffset}`;
  }
}
