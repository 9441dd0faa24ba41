/** Numbers as source text, and the TypeScript types that hold them. */
import { f16 } from "../../../prelude/numbers/floats.js";
import { softFloat } from "../../../prelude/numbers/soft-float.js";
import type { Type } from "../../check/model/types.js";
import type { FloatValue, Value } from "../../check/model/values.js";
import { convertFloat, floatToBits, type FloatBits } from "../../check/numeric/floats.js";
import { isWithin, isWord, range, SAFE } from "../../ir/intervals.js";
import {
  binary,
  helper,
  keywordType,
  literal,
  method,
  number,
  prelude,
  preludeType,
} from "../../output/build.js";
import type { Expression, TypeNode } from "../../output/tree.js";
import type { Form } from "./term.js";
import type { PreludeType } from "../../output/prelude-names.js";

const ALIASED_INTEGERS: readonly PreludeType[] = [
  ...(["u1", "u2", "u3", "u4", "u5", "u6", "u7", "u21", "u24"] as const),
  ...(["u8", "u16", "u32", "u64", "u128", "i8", "i16", "i32", "i64", "i128"] as const),
];

export function numericType(type: Type, wide: boolean): TypeNode {
  if (type.kind === "float") return preludeType(`f${type.bits}`);
  if (type.kind !== "integer") return keywordType(type.kind === "bool" ? "boolean" : "number");
  if (isWord(type)) {
    if (wide) return preludeType(type.signed ? "WideIsize" : "WideUsize");
    return preludeType(type.signed ? "isize" : "usize");
  }
  const name = `${type.signed ? "i" : "u"}${type.bits}`;
  const alias = ALIASED_INTEGERS.find((each) => each === name);
  if (alias !== undefined) return preludeType(alias);
  return keywordType(type.bits > 32 ? "bigint" : "number");
}

/** A `comptime_int` is a number when it is a safe integer, and a `comptime_float` is an `f64`. */
export function numericLiteral(value: Value, written: string | null): Expression {
  if (value.kind === "bool") return literal(String(value.value));
  if (value.kind === "float") return floatLiteral(value, written);
  if (value.kind !== "integer") throw new Error(`a ${value.kind} value is not a number`);
  const { type } = value;
  const isBig = type.kind === "integer" && type.bits > 32 && !isWord(type);
  const form = isBig ? "bigint" : "wide";
  if (written?.startsWith("'")) return literal(integerText(value.value, form), written);
  if (written === null || !spells(written, value.value)) return integerLiteral(value.value, form);
  return literal(written + suffix(value.value, form));
}

export function integerLiteral(value: bigint, form: Form): Expression {
  return literal(integerText(value, form));
}

/** The same constant in another form. It keeps its spelling, or its name as a comment. */
export function relabel(code: Expression, value: bigint, form: Form): Expression {
  if (code.kind !== "literal") return literal(integerText(value, form), nameOf(code));
  const digits = code.text.replace(/n$/, "");
  const text = spells(digits, value) ? digits + suffix(value, form) : integerText(value, form);
  return literal(text, code.comment);
}

/** A type's least or greatest value, as a power of two when the digits would be too many. */
export function boundLiteral(value: bigint, form: Form): Expression {
  const bits = (value < 0n ? ~value : value).toString(2).length;
  if (bits <= 128) return integerLiteral(value, form);
  const power = binary(literal(value < 0n ? "-1n" : "1n"), "<<", literal(`${bits}n`));
  return value < 0n ? power : binary(power, "-", literal("1n"));
}

export function nameOf(code: Expression): string | undefined {
  if (code.kind === "reference") return code.binding.name;
  return code.kind === "member" ? code.key : undefined;
}

function integerText(value: bigint, form: Form): string {
  const magnitude = value < 0n ? -value : value;
  const hexadecimal = magnitude.toString(16);
  // Masks, powers of two and hash constants say more in hexadecimal.
  const isRound = magnitude > 0xfffn && /^([137f]f*|[1248]0*)$/.test(hexadecimal);
  const isOpaque = magnitude > 0xffffffffn && magnitude % 1000n !== 0n;
  const digits = isRound || isOpaque ? `0x${hexadecimal}` : String(magnitude);
  return (value < 0n ? "-" : "") + digits + suffix(value, form);
}

function suffix(value: bigint, form: Form): string {
  return form === "bigint" || (form === "wide" && !isWithin(range(value), SAFE)) ? "n" : "";
}

/** Whether the Zig literal is valid JavaScript for that very value. */
function spells(written: string, value: bigint): boolean {
  const isInteger = /^(0x[\da-fA-F_]+|0o[0-7_]+|0b[01_]+|0|[1-9][\d_]*)$/.test(written);
  return isInteger && BigInt(written.replaceAll("_", "")) === value;
}

function floatLiteral({ type, value }: FloatValue, written: string | null): Expression {
  if (type.kind !== "float")
    return numberLiteral(64, Number(convertFloat(128, 64, value)), written);
  if (typeof value === "number") return numberLiteral(type.bits, value, written);
  const format = softFloat(type.bits);
  const near = format.toNumber(value);
  if (Number.isNaN(near) || format.fromNumber(near) !== value) {
    return literal(`0x${value.toString(16)}n`, written ?? `about ${near}`);
  }
  return method(
    prelude(type.bits === 80 ? "f80" : "f128"),
    "fromNumber",
    numberLiteral(64, near, written),
  );
}

function numberLiteral(bits: FloatBits, value: number, written: string | null): Expression {
  if (Number.isNaN(value)) {
    const pattern = floatToBits(bits, value);
    if (pattern === softFloat(bits).nan) return literal("NaN");
    const digits = `0x${pattern.toString(16)}`;
    if (bits === 64) return helper("f64FromBits", literal(`${digits}n`));
    return helper(bits === 32 ? "f32FromBits" : "halfFromBits", literal(digits));
  }
  const round = bits === 32 ? Math.fround : bits === 16 ? f16 : Number;
  const isDecimal =
    written !== null && /^(0|[1-9][\d_]*)(\.\d[\d_]*)?([eE][-+]?\d+)?$/.test(written);
  const spelled = isDecimal ? Number(written.replaceAll("_", "")) : NaN;
  if (isDecimal && Object.is(spelled, value)) return literal(written);
  if (bits === 64 || Number.isInteger(value * 1024) || !Number.isFinite(value))
    return number(value);
  if (isDecimal && round(spelled) === value) return helper(`f${bits}`, literal(written));
  let digits = 1;
  while (round(Number(value.toPrecision(digits))) !== value) digits++;
  const shortest = Number(value.toPrecision(digits));
  return shortest === value ? number(value) : helper(`f${bits}`, number(shortest));
}
