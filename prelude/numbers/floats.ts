/** `f16`, `f32` and `f64`, which are numbers. A function with a type's name rounds to that type. */
import { panic } from "../language/panic.js";
import { softF16, softF32, softF64, type SoftFloat } from "./soft-float.js";

export type f16 = number;
export type f32 = number;
export type f64 = number;

export const f32: (value: number) => f32 = Math.fround;

const floatBits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

export function f16(value: number): f16 {
  const magnitude = Math.abs(value);
  if (!(magnitude < 65520)) return value * Infinity;
  // Adding a power of two whose last place is the f16's last place makes the hardware round.
  floatBits.setFloat64(0, Math.max(magnitude, 2 ** -14));
  floatBits.setUint32(0, (floatBits.getUint32(0) & 0x7ff00000) + (42 << 20));
  floatBits.setUint32(4, 0);
  const bias = floatBits.getFloat64(0);
  return Math.sign(value) * (magnitude + bias - bias);
}

export function halfFromBits(bits: number): f16 {
  const exponent = (bits >>> 10) & 0x1f;
  if (exponent === 0x1f) return softF16.toNumber(BigInt(bits & 0xffff));
  const fraction = bits & 0x3ff;
  const magnitude =
    exponent === 0 ? fraction * 2 ** -24 : (fraction + 0x400) * 2 ** (exponent - 25);
  return bits & 0x8000 ? -magnitude : magnitude;
}

export function halfToBits(value: f16): number {
  if (Number.isNaN(value)) return Number(softF16.fromNumber(value));
  const single = bitsFromF32(value);
  const sign = (single >>> 16) & 0x8000;
  const magnitude = Math.abs(value);
  if (magnitude < 2 ** -14) return sign | (magnitude * 2 ** 24);
  return sign | Math.min(((single & 0x7fffffff) >>> 13) - ((127 - 15) << 10), 0x7c00);
}

// The hardware's conversions would quiet a signalling NaN, so a NaN's bits are moved by hand.
export function f32FromBits(bits: number): f32 {
  if ((bits & 0x7fffffff) > 0x7f800000) {
    floatBits.setUint32(0, (bits & 0x80000000) | 0x7ff00000 | ((bits & 0x7fffff) >>> 3));
    floatBits.setUint32(4, bits << 29);
    return floatBits.getFloat64(0);
  }
  floatBits.setUint32(0, bits);
  return floatBits.getFloat32(0);
}

export function bitsFromF32(value: f32): number {
  if (Number.isNaN(value)) {
    floatBits.setFloat64(0, value);
    const high = floatBits.getUint32(0);
    const fraction = ((high & 0xfffff) << 3) | (floatBits.getUint32(4) >>> 29);
    return ((high & 0x80000000) | 0x7f800000 | fraction) >>> 0;
  }
  floatBits.setFloat32(0, value);
  return floatBits.getUint32(0);
}

/** Rounding first to a number and then to `f32` would sometimes round twice. */
export function f32FromInt(value: number | bigint): f32 {
  const near = Number(value);
  return Number.isSafeInteger(near) ? Math.fround(near) : softF32.toNumber(softF32.fromInt(value));
}

function panicIntegerPart(): never {
  return panic("integer part of floating point value out of bounds");
}

export function intFromFloat(value: number, minimum: number, maximum: number): number {
  const whole = Math.trunc(value) + 0;
  return whole >= minimum && whole <= maximum ? whole : panicIntegerPart();
}

export function bigIntFromFloat(value: number, minimum: bigint, maximum: bigint): bigint {
  const whole = Number.isFinite(value) ? BigInt(Math.trunc(value)) : panicIntegerPart();
  return whole >= minimum && whole <= maximum ? whole : panicIntegerPart();
}

export function wideIntFromFloat(value: number, signed: boolean): number | bigint {
  const whole = Math.trunc(value) + 0;
  const fits = signed ? whole >= -(2 ** 63) && whole < 2 ** 63 : whole >= 0 && whole < 2 ** 64;
  if (!fits) panicIntegerPart();
  return Number.isSafeInteger(whole) ? whole : BigInt(whole);
}

export function intFromSoftFloat(
  format: SoftFloat,
  value: bigint,
  minimum: bigint,
  maximum: bigint,
): bigint {
  const whole = format.isFinite(value) ? format.toInt(value) : panicIntegerPart();
  return whole >= minimum && whole <= maximum ? whole : panicIntegerPart();
}

/** `@round`: a tie goes away from zero, where `Math.round` sends it up. */
export function round(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

/** `@mod`, of floats: has the sign of the divisor. */
export function floatMod(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder;
}

/** A NaN loses to any number, where in `Math.min` it wins. So it does in `floatMax`. */
export function floatMin(a: number, b: number): number {
  return b < a || Number.isNaN(a) ? b : a;
}
export function floatMax(a: number, b: number): number {
  return b > a || Number.isNaN(a) ? b : a;
}

/** Exact equality of a float and an integer of any size. */
export function sameNumber(a: number | bigint, b: number | bigint): boolean {
  return a <= b && a >= b;
}

/** `a * b + c`, rounded once to a float of that many bits. */
export function mulAdd(bits: 16 | 32 | 64, a: number, b: number, c: number): number {
  const product = a * b;
  const sum = product + c;
  const rounded = bits === 64 ? Number : bits === 32 ? Math.fround : f16;
  if (a === 0 || b === 0) return rounded(sum);
  // The exact result is `sum` plus what the two roundings lost. If that rounds the same way with a
  // margin on either side, it is the answer; a near tie or an extreme exponent goes the slow way.
  const added = sum - product;
  const lost = productError(a, b, product) + (product - (sum - added) + (c - added));
  const margin = Math.abs(bits === 64 ? lost : sum) * 2 ** -50;
  const result = rounded(sum + (lost + margin));
  const isOrdinary = Math.abs(product) > 1e-250 && Number.isFinite(result);
  if (isOrdinary && result !== 0 && result === rounded(sum + (lost - margin))) return result;
  const format = bits === 64 ? softF64 : bits === 32 ? softF32 : softF16;
  const pattern = format.mulAdd(format.fromNumber(a), format.fromNumber(b), format.fromNumber(c));
  return format.toNumber(pattern);
}

/** Dekker's method: halves of 26 bits multiply exactly. NaN if a step overflows. */
function productError(a: number, b: number, product: number): number {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function highHalf(value: number): number {
  const scaled = value * (2 ** 27 + 1);
  return scaled - (scaled - value);
}
