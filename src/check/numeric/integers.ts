/** Comptime arithmetic on integers of any width. An `IntegerType` serves as a `Width`. */
import { bitLength } from "../../../prelude/numbers/soft-float-format.js";

export interface Width {
  readonly signed: boolean;
  readonly bits: number;
}

export function minimumOf({ signed, bits }: Width): bigint {
  return signed && bits > 0 ? -(1n << BigInt(bits - 1)) : 0n;
}

export function maximumOf({ signed, bits }: Width): bigint {
  return (1n << BigInt(signed && bits > 0 ? bits - 1 : bits)) - 1n;
}

export function wrapInteger({ signed, bits }: Width, value: bigint): bigint {
  return signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

export function fitsInteger(width: Width, value: bigint): boolean {
  return wrapInteger(width, value) === value;
}

export function saturateInteger(width: Width, value: bigint): bigint {
  if (fitsInteger(width, value)) return value;
  return value < 0n ? minimumOf(width) : maximumOf(width);
}

/** The fewest bits that hold the value. An unsigned one must not be negative. */
export function bitsNeeded(signed: boolean, value: bigint): number {
  if (value === 0n) return 0;
  return bitLength(value < 0n ? ~value : value) + (signed ? 1 : 0);
}

export function countLeadingZeros({ bits }: Width, value: bigint): number {
  return bits - bitLength(BigInt.asUintN(bits, value));
}

export function countTrailingZeros({ bits }: Width, value: bigint): number {
  return value === 0n ? bits : bitLength(value & -value) - 1;
}

export function countOnes({ bits }: Width, value: bigint): number {
  return BigInt.asUintN(bits, value).toString(2).replaceAll("0", "").length;
}

/** The width is a multiple of 8. */
export function swapBytes(width: Width, value: bigint): bigint {
  const digits = BigInt.asUintN(width.bits, value).toString(16);
  const pairs = digits.padStart(width.bits / 4, "0").match(/../g) ?? [];
  return wrapInteger(width, BigInt(`0x0${pairs.reverse().join("")}`));
}

export function reverseBits(width: Width, value: bigint): bigint {
  const digits = BigInt.asUintN(width.bits, value).toString(2).padStart(width.bits, "0");
  return wrapInteger(width, BigInt(`0b${digits.split("").reverse().join("")}`));
}

/** `@divFloor`. BigInt's own `/` and `%` are `@divTrunc` and `@rem`. The divisor is not zero. */
export function divideFloor(a: bigint, b: bigint): bigint {
  return (a - modulo(a, b)) / b;
}

/** `@mod`: has the sign of the divisor, which is not zero. */
export function modulo(a: bigint, b: bigint): bigint {
  const remainder = a % b;
  return remainder !== 0n && remainder < 0n !== b < 0n ? remainder + b : remainder;
}

/** `<<|`, where the amount may be far beyond the width. */
export function shiftLeftSaturating(width: Width, value: bigint, amount: bigint): bigint {
  return saturateInteger(width, value << (amount > width.bits ? BigInt(width.bits) : amount));
}
