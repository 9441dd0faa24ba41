/** `@bitCast`, and the bits of a packed field. */
import { bitSizeOf, sizeOf } from "../../check/layout.js";
import { integerType, types } from "../../check/model/intern.js";
import type { IntegerType, Type } from "../../check/model/types.js";
import { integerOf, isArrayLike, isWord, storageOf } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type { Code } from "../body/body.js";
import type { Emitter } from "../emitter.js";
import { numericBuiltin } from "../numeric/index.js";
import { typeOf } from "../types.js";
import { blankArray } from "./arrays.js";
import { codecOf, hasExactCodec } from "./flat.js";
import { layoutOf } from "./layouts.js";

function isScalar(type: Type): boolean {
  return integerOf(type) !== null || type.kind === "float" || type.kind === "bool";
}

function scalarCast(
  emitter: Emitter,
  code: Code,
  from: Type,
  fromWide: boolean,
  to: Type,
  toWide: boolean,
): Code {
  const [source, target] = [integerOf(from) ?? from, integerOf(to) ?? to];
  const operand = {
    code,
    type: source,
    wide: fromWide && isWord(source),
    range: null,
    constant: null,
  };
  const cast =
    source === target && !isWord(source)
      ? code
      : numericBuiltin("bitCast", [operand], {
          type: target,
          wide: toWide && isWord(target),
          safe: false,
        });
  return to.kind === "enum" && to.isExhaustive ? js.cast(cast, typeOf(emitter, to, false)) : cast;
}

function isByteRun(type: Type): boolean {
  return (
    isArrayLike(type) &&
    type.child === types.u8 &&
    (type.kind === "vector" || type.sentinel === null)
  );
}

/** Whether its bits are just the bytes of its memory. */
function isDense(type: Type): boolean {
  if (!isArrayLike(type)) return isScalar(type) ? bitSizeOf(type) === 8 * sizeOf(type) : true;
  return isDense(type.child);
}

function throughMemory(emitter: Emitter, code: Code, from: Type, to: Type, toWide: boolean): Code {
  const call = js.helper(
    "reinterpret",
    code,
    layoutOf(emitter, from, true),
    layoutOf(emitter, to, true),
  );
  return call.kind === "call" ? { ...call, typeArguments: [typeOf(emitter, to, toWide)] } : call;
}

/** The value as an unsigned integer of its own bit size. */
export function toBits(emitter: Emitter, code: Code, type: Type, wide: boolean): Code {
  const bits = integerType(false, bitSizeOf(type));
  if (type.kind === "void") return js.number(0);
  if (isScalar(type)) return scalarCast(emitter, code, type, wide, bits, false);
  if (isByteRun(type)) return js.helper(bits.bits <= 32 ? "numberFromBytes" : "bigFromBytes", code);
  if (!isArrayLike(type) || (type.kind === "array" && isDense(type)))
    return throughMemory(emitter, code, type, bits, false);
  const packed = js.helper(
    "packLanes",
    code,
    js.number(laneBits(type)),
    js.lambda(["lane"], (lane) => toBits(emitter, lane, type.child, wide)),
  );
  return bits.bits <= 32 ? js.call(js.literal("Number"), packed) : packed;
}

/** An array's elements are padded to their size, and a vector's are not. */
function laneBits(type: Type & { child: Type }): number {
  return type.kind === "vector" ? bitSizeOf(type.child) : 8 * sizeOf(type.child);
}

export function fromBits(
  emitter: Emitter,
  code: Code,
  bits: IntegerType,
  type: Type,
  wide: boolean,
): Code {
  if (type.kind === "void") return js.UNDEFINED;
  if (isScalar(type)) return scalarCast(emitter, code, bits, false, type, wide);
  if (isByteRun(type)) return js.helper("bytesFromInteger", code, js.number(bits.bits / 8));
  if (!isArrayLike(type) || (type.kind === "array" && isDense(type)))
    return throughMemory(emitter, code, bits, type, wide);
  const lane = integerType(false, bitSizeOf(type.child));
  const convert = js.lambda(["bits"], (value) => {
    const own = js.helper("asUintN", js.number(lane.bits), value);
    return fromBits(
      emitter,
      lane.bits <= 32 ? js.call(js.literal("Number"), own) : own,
      lane,
      type.child,
      wide,
    );
  });
  return js.helper(
    "unpackLanes",
    blankArray(emitter, type, wide),
    code,
    js.number(laneBits(type)),
    convert,
  );
}

export function bitCast(
  emitter: Emitter,
  code: Code,
  from: Type,
  fromWide: boolean,
  to: Type,
  toWide: boolean,
): Code {
  if (isScalar(from) && isScalar(to)) return scalarCast(emitter, code, from, fromWide, to, toWide);
  if (
    isArrayLike(from) &&
    isArrayLike(to) &&
    from.child === to.child &&
    from.length === to.length &&
    storageOf(from.child) !== null &&
    fromWide === toWide
  ) {
    if (to.kind === "vector" || to.sentinel === null) return js.helper("copyArray", code);
  }
  if (isByteRun(from) && hasExactCodec(to))
    return js.helper("decodeWith", code, codecOf(emitter, to, "read"));
  if (!isScalar(from) && !isScalar(to) && isDense(from) && isDense(to))
    return throughMemory(emitter, code, from, to, toWide);
  return fromBits(
    emitter,
    toBits(emitter, code, from, fromWide),
    integerType(false, bitSizeOf(from)),
    to,
    toWide,
  );
}
