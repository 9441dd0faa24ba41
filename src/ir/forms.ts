/** How each Zig type is held in JavaScript. */
import { bitSizeOf } from "../check/layout.js";
import { integerType } from "../check/model/intern.js";
import type { Namespace } from "../check/model/program.js";
import { valueKey } from "../check/model/queries.js";
import type {
  ArrayType,
  ErrorUnionType,
  IntegerType,
  OptionalType,
  PointerType,
  StructType,
  Type,
  VectorType,
} from "../check/model/types.js";
import { knownContainer } from "../std/known.js";

export function isArrayLike(type: Type): type is ArrayType | VectorType {
  return type.kind === "array" || type.kind === "vector";
}

export function isPacked(type: Type): boolean {
  return (type.kind === "struct" || type.kind === "union") && type.layout === "packed";
}

export function isExternUnion(type: Type): boolean {
  return type.kind === "union" && type.layout === "extern";
}

/** Held as a mutable object, which is then also the pointer to it. */
export function isObject(type: Type): boolean {
  return (
    isArrayLike(type) || ((type.kind === "struct" || type.kind === "union") && !isPacked(type))
  );
}

export function isWord(type: Type): type is IntegerType & { name: "usize" | "isize" } {
  return type.kind === "integer" && (type.name === "usize" || type.name === "isize");
}

/** The integer that stands for an integer, an enum, or a packed struct or union. */
export function integerOf(type: Type): IntegerType | null {
  if (type.kind === "integer") return type;
  if (type.kind === "enum") {
    return type.tagType.kind === "integer" ? fixedWidth(type.tagType) : integerType(true, 32);
  }
  return isPacked(type) ? integerType(false, bitSizeOf(type)) : null;
}

/** Only a bare `usize` changes its form with the program; a tag of that type is a `u64`. */
function fixedWidth(type: IntegerType): IntegerType {
  return isWord(type) ? integerType(type.signed, 64) : type;
}

/** Whether a `usize` is at the end of the type's chain of optionals, pointers and arrays. */
export function carriesWord(type: Type): boolean {
  switch (type.kind) {
    case "optional":
    case "pointer":
    case "array":
    case "vector":
      return carriesWord(type.child);
    case "error_union":
      return carriesWord(type.payload);
    default:
      return isWord(type);
  }
}

/**
 * - `object`: the struct, union or array itself
 * - `cell`: something with a `value`
 * - `elements`: a run of elements, or null for a null C pointer
 */
export type PointerForm = "object" | "cell" | "elements" | "function" | "opaque";

export function pointerForm(type: PointerType): PointerForm {
  if (type.child.kind === "function") return "function";
  if (type.child.kind === "anyopaque" || type.child.kind === "opaque") return "opaque";
  if (type.size !== "one") return "elements";
  return isObject(type.child) ? "object" : "cell";
}

export function isCPointer(type: Type): type is PointerType & { size: "c" } {
  return type.kind === "pointer" && type.size === "c";
}

export function isSlice(type: Type): type is PointerType & { size: "slice" } {
  return type.kind === "pointer" && type.size === "slice";
}

/** The element type of anything that is held as a run of elements. */
export function elementOf(type: Type): Type | null {
  if (isArrayLike(type)) return type.child;
  if (type.kind !== "pointer") return null;
  if (pointerForm(type) === "elements") return type.child;
  return isArrayLike(type.child) ? type.child.child : null;
}

/** The length of an array, a vector or a pointer to one. */
export function fixedLength(type: Type): number | null {
  const target = type.kind === "pointer" && type.size === "one" ? type.child : type;
  return isArrayLike(target) ? target.length : null;
}

function canBeNullish(type: Type): boolean {
  if (type.kind === "error_union") return !isBoxed(type) && canBeNullish(type.payload);
  return ["optional", "void", "null", "undefined"].includes(type.kind) || isCPointer(type);
}

function canBeError(type: Type): boolean {
  if (type.kind === "optional") return !isBoxed(type) && canBeError(type.child);
  return type.kind === "error_set" || type.kind === "error_union";
}

/** The payload is held as `{ value }`, since it could be taken for the null or the error. */
export function isBoxed(type: Type): boolean {
  if (type.kind === "optional") return canBeNullish(type.child);
  return type.kind === "error_union" && canBeError(type.payload);
}

export function isWrapper(type: Type): type is OptionalType | ErrorUnionType {
  return type.kind === "optional" || type.kind === "error_union";
}

export function payloadOf(type: OptionalType | ErrorUnionType): Type {
  return type.kind === "optional" ? type.child : type.payload;
}

/** The types that a value of this type holds directly, by value. */
export function partsOf(type: Type): Type[] {
  if (isArrayLike(type)) return [type.child];
  if (isWrapper(type)) return [payloadOf(type)];
  if (type.kind !== "struct" && type.kind !== "union") return [];
  return isPacked(type)
    ? []
    : type.fields.filter((field) => !field.isComptime).map((field) => field.type);
}

export interface Storage {
  /** The prelude's class for a run of such elements. */
  readonly run:
    | "Bytes"
    | `${"Bool" | "F32" | "F64" | "Isize" | "Usize" | "I8" | `${"I" | "U"}${16 | 32 | 64}`}Slice`;
  readonly array: string;
}

/** Null for elements that are kept in an ordinary array. */
export function storageOf(element: Type): Storage | null {
  if (element.kind === "bool") return { run: "BoolSlice", array: "Uint8Array" };
  if (element.kind === "float") {
    const { bits } = element;
    return bits === 32 || bits === 64 ? { run: `F${bits}Slice`, array: `Float${bits}Array` } : null;
  }
  const integer = integerOf(element);
  if (integer === null || integer.bits > 64 || integer.bits === 0) return null;
  if (isWord(integer)) {
    return integer.signed
      ? { run: "IsizeSlice", array: "Int32Array" }
      : { run: "UsizeSlice", array: "Uint32Array" };
  }
  const bits = ([8, 16, 32, 64] as const).find((each) => each >= integer.bits)!;
  const run =
    bits === 8
      ? integer.signed
        ? "I8Slice"
        : "Bytes"
      : (`${integer.signed ? "I" : "U"}${bits}Slice` as const);
  return {
    run,
    array: `${bits === 64 ? "Big" : ""}${integer.signed ? "Int" : "Uint"}${bits}Array`,
  };
}

const keys = new WeakMap<Type, string>();

/** Equal for types that are held and laid out alike, such as `[]u8` and `[:0]const u8`. */
export function representationKey(type: Type): string {
  let key = keys.get(type);
  if (key === undefined) keys.set(type, (key = computeKey(type)));
  return key;
}

function computeKey(type: Type): string {
  switch (type.kind) {
    case "integer":
      return isWord(type) ? type.name : `${type.signed ? "i" : "u"}${type.bits}`;
    case "float":
      return `f${type.bits}`;
    case "pointer": {
      const form = pointerForm(type);
      if (form === "opaque") return type.size === "c" ? "?*opaque" : "*opaque";
      return `${type.size}(${representationKey(type.child)})`;
    }
    case "array":
      return `[${type.length}${type.sentinel === null ? "" : `:${valueKey(type.sentinel)}`}]${representationKey(type.child)}`;
    case "optional":
      return `?${representationKey(type.child)}`;
    case "error_set":
      return "error";
    case "error_union":
      return `!${representationKey(type.payload)}`;
    default:
      return `#${type.id}`;
  }
}

/** Std's types that the prelude declares, so that modules built apart can pass them to each other. */
export function preludeStructName(type: Type): "Allocator" | "AllocatorVTable" | null {
  const known = type.kind === "struct" ? knownContainer(type.namespace) : null;
  if (known === "mem/Allocator.zig") return "Allocator";
  return known === "mem/Allocator.zig VTable" ? "AllocatorVTable" : null;
}

/** Whether a value of the type has a pointer anywhere in it. */
export function holdsPointer(type: Type): boolean {
  return type.kind === "pointer" || partsOf(type).some(holdsPointer);
}

/** Whether a value is or wraps a JavaScript object, which two variables could share. */
export function hasIdentity(type: Type): boolean {
  return isObject(type) || isBoxed(type) || (isWrapper(type) && hasIdentity(payloadOf(type)));
}

/** Whether the type is a struct that is written as a class. */
export function isClass(type: Type): type is StructType & { namespace: Namespace } {
  return (
    type.kind === "struct" &&
    type.namespace !== null &&
    !type.isTuple &&
    !isPacked(type) &&
    preludeStructName(type) === null
  );
}

/** Whether a class holds the container's declarations. A file without fields is just a module. */
export function hasClass({ owner, parent, file }: Namespace): boolean {
  const hasFields = (): boolean =>
    file.tree.root.members.some((member) => member.kind === "container_field");
  return isClass(owner) && (parent !== null || hasFields());
}

/** Whether an array, a slice or a many-pointer has one more element after its end. */
export function hasSentinel(type: Type): boolean {
  return (type.kind === "array" || type.kind === "pointer") && type.sentinel !== null;
}
