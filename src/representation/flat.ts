/** The structs whose elements can lie flat in bytes. See `flatElements` in the prelude. */
import { sizeOf } from "../check/layout.js";
import { types } from "../check/model/intern.js";
import type { ArrayType, StructType, Type } from "../check/model/types.js";
import { integerOf, isWord } from "../ir/forms.js";

/** The part of a `DataView`'s method that names such a number. */
export function accessorOf(type: Type): string | null {
  const bits = 8 * sizeOf(type);
  // Only zig2ts reads these bytes, so a narrow `usize` may lie there as a float.
  if (isWord(type)) return "Float64";
  if (type.kind === "bool") return "Uint8";
  if (type.kind === "float") return bits === 32 || bits === 64 ? `Float${bits}` : null;
  const integer = integerOf(type);
  if (integer === null || bits === 0 || bits > 32) return null;
  return `${integer.signed ? "Int" : "Uint"}${bits}`;
}

export function isRecord(type: Type): type is StructType {
  return type.kind === "struct" && type.layout === "auto" && !type.isTuple;
}

/** See `ShortBytes` in the prelude. */
export function isShortBytes(type: Type): type is ArrayType {
  return (
    type.kind === "array" &&
    type.child === types.u8 &&
    type.sentinel === null &&
    type.length > 0 &&
    type.length <= 16
  );
}
