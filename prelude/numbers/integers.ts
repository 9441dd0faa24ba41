/**
 * Integers of fixed width: a `number` up to 32 bits, a `bigint` beyond. A function with a type's
 * name checks that a result fits that type. No integer is ever -0.
 */
import { panic } from "../language/panic.js";

export type u1 = number;
export type u2 = number;
export type u3 = number;
export type u4 = number;
export type u5 = number;
export type u6 = number;
export type u7 = number;
export type u8 = number;
export type u16 = number;
export type u21 = number;
export type u24 = number;
export type u32 = number;
export type i8 = number;
export type i16 = number;
export type i32 = number;
export type u64 = bigint;
export type i64 = bigint;
export type u128 = bigint;
export type i128 = bigint;

// The builtins themselves, since the engine turns calls of these into machine arithmetic.
export const asUintN: (bits: number, value: bigint) => bigint = /* @__PURE__ */ (() =>
  BigInt.asUintN)();
export const asIntN: (bits: number, value: bigint) => bigint = /* @__PURE__ */ (() =>
  BigInt.asIntN)();

export function panicOverflow(): never {
  return panic("integer overflow");
}

export function panicDoesNotFit(): never {
  return panic("integer does not fit in destination type");
}

export function u8(value: number): u8 {
  return (value & 0xff) === value ? value & 0xff : panicOverflow();
}
export function u16(value: number): u16 {
  return (value & 0xffff) === value ? value & 0xffff : panicOverflow();
}
export function u32(value: number): u32 {
  return value >>> 0 === value ? value >>> 0 : panicOverflow();
}
export function i8(value: number): i8 {
  return value >= -0x80 && value <= 0x7f ? value | 0 : panicOverflow();
}
export function i16(value: number): i16 {
  return value >= -0x8000 && value <= 0x7fff ? value | 0 : panicOverflow();
}
export function i32(value: number): i32 {
  return (value | 0) === value ? value | 0 : panicOverflow();
}
export function u64(value: bigint): u64 {
  return BigInt.asUintN(64, value) === value ? value : panicOverflow();
}
export function i64(value: bigint): i64 {
  return BigInt.asIntN(64, value) === value ? value : panicOverflow();
}
export function u128(value: bigint): u128 {
  return BigInt.asUintN(128, value) === value ? value : panicOverflow();
}
export function i128(value: bigint): i128 {
  return BigInt.asIntN(128, value) === value ? value : panicOverflow();
}

/** The overflow check for a width that has no function of its own. */
export function checked(value: number, minimum: number, maximum: number): number {
  return value >= minimum && value <= maximum ? value + 0 : panicOverflow();
}
export function bigChecked(value: bigint, minimum: bigint, maximum: bigint): bigint {
  return value >= minimum && value <= maximum ? value : panicOverflow();
}

// `@intCast`.
export function toU8(value: number): u8 {
  return value >= 0 && value <= 0xff ? value : panicDoesNotFit();
}
export function toU16(value: number): u16 {
  return value >= 0 && value <= 0xffff ? value : panicDoesNotFit();
}
export function toU32(value: number): u32 {
  return value >= 0 && value <= 0xffffffff ? value : panicDoesNotFit();
}
export function toI8(value: number): i8 {
  return value >= -0x80 && value <= 0x7f ? value : panicDoesNotFit();
}
export function toI16(value: number): i16 {
  return value >= -0x8000 && value <= 0x7fff ? value : panicDoesNotFit();
}
export function toI32(value: number): i32 {
  return (value | 0) === value ? value : panicDoesNotFit();
}
export function toU64(value: bigint): u64 {
  return BigInt.asUintN(64, value) === value ? value : panicDoesNotFit();
}
export function toI64(value: bigint): i64 {
  return BigInt.asIntN(64, value) === value ? value : panicDoesNotFit();
}
export function intCast(value: number, minimum: number, maximum: number): number {
  return value >= minimum && value <= maximum ? value : panicDoesNotFit();
}
export function bigIntCast(value: bigint, minimum: bigint, maximum: bigint): bigint {
  return value >= minimum && value <= maximum ? value : panicDoesNotFit();
}

export function clamp(value: number, minimum: number, maximum: number): number {
  return value < minimum ? minimum : value > maximum ? maximum : value;
}
export function bigClamp(value: bigint, minimum: bigint, maximum: bigint): bigint {
  return value < minimum ? minimum : value > maximum ? maximum : value;
}
export function bigMin(a: bigint, b: bigint): bigint {
  return b < a ? b : a;
}
export function bigMax(a: bigint, b: bigint): bigint {
  return b > a ? b : a;
}
export function bigAbs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function nonZero(divisor: number): number {
  return divisor !== 0 ? divisor : panic("division by zero");
}
export function bigNonZero(divisor: bigint): bigint {
  return divisor !== 0n ? divisor : panic("division by zero");
}

/** `@mod`, of integers: has the sign of the divisor. */
export function mod(a: number, b: number): number {
  // Kept to 32 bits, the engine divides integers. One -0 would make it divide floats from then on.
  if ((a | 0) !== a || (b & 0x7fffffff) !== b) return anyMod(a, b);
  if (a >>> 0 < b) return a;
  const remainder = ((a | 0) % (b | 0)) | 0;
  return remainder < 0 ? remainder + b : remainder;
}
function anyMod(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder + 0;
}
export function bigMod(a: bigint, b: bigint): bigint {
  const remainder = a % b;
  return remainder !== 0n && remainder < 0n !== b < 0n ? remainder + b : remainder;
}
export function bigDivFloor(a: bigint, b: bigint): bigint {
  return (a - bigMod(a, b)) / b;
}
export function divExact(a: number, b: number): number {
  return a % b === 0 ? a / b + 0 : panic("exact division produced remainder");
}
export function bigDivExact(a: bigint, b: bigint): bigint {
  return a % b === 0n ? a / b : panic("exact division produced remainder");
}

/** The wrapped form of an exact result, and 1 if wrapping changed it. For up to 32 bits. */
export function withOverflow(exact: number | bigint, bits: number, signed: boolean): [number, u1] {
  const low = typeof exact === "number" ? exact : Number(BigInt.asIntN(32, exact));
  const spare = 32 - bits;
  const wrapped = bits === 0 ? 0 : signed ? (low << spare) >> spare : (low << spare) >>> spare;
  return [wrapped, wrapped === exact ? 0 : 1];
}
export function bigWithOverflow(exact: bigint, bits: number, signed: boolean): [bigint, u1] {
  const wrapped = signed ? BigInt.asIntN(bits, exact) : BigInt.asUintN(bits, exact);
  return [wrapped, wrapped === exact ? 0 : 1];
}
