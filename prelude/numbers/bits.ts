/**
 * Shifts and bit counting. Those that count or reorder bits take a value that is not negative:
 * the plain ones up to 32 bits, and the `big` ones of any width.
 */
import { high32, low32 } from "./double-words.js";
import { panic } from "../language/panic.js";
import { bitLength } from "./soft-float-format.js";

/** For a width that is not a power of two, where the amount's type can hold too much. */
export function shiftAmount(amount: number, bits: number): number {
  return amount < bits ? amount : panic("shift amount is greater than the type size");
}

/** Takes the result of `@shlExact`, before any bits are dropped. */
export function shiftedExactly<T extends number | bigint>(
  value: T,
  minimum: number | bigint,
  maximum: number | bigint,
): T {
  return value >= minimum && value <= maximum ? value : panic("left shift overflowed bits");
}

export function shrExact(value: number, amount: number): number {
  const result = value / 2 ** amount;
  return Number.isInteger(result) ? result : panic("right shift overflowed bits");
}
export function bigShrExact(value: bigint, amount: number): bigint {
  const isExact = BigInt.asUintN(amount, value) === 0n;
  return isExact ? value >> BigInt(amount) : panic("right shift overflowed bits");
}

export function ctz(value: number, bits: number): number {
  return value === 0 ? bits : 31 - Math.clz32(value & -value);
}

export function popCount(value: number): number {
  const pairs = ((value | 0) - ((value >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function byteSwap(value: number, bits: number): number {
  const halves = ((value & 0x00ff00ff) << 8) | ((value >>> 8) & 0x00ff00ff);
  return ((halves << 16) | (halves >>> 16)) >>> (32 - bits);
}

export function bitReverse(value: number, bits: number): number {
  const pairs = ((value & 0x55555555) << 1) | ((value >>> 1) & 0x55555555);
  const nibbles = ((pairs & 0x33333333) << 2) | ((pairs >>> 2) & 0x33333333);
  const octets = ((nibbles & 0x0f0f0f0f) << 4) | ((nibbles >>> 4) & 0x0f0f0f0f);
  return byteSwap(octets, 32) >>> (32 - bits);
}

// Of a `usize` that is held as a number.
export function narrowClz(value: number): number {
  return value < 2 ** 32 ? 32 + Math.clz32(value) : Math.clz32(value / 2 ** 32);
}
export function narrowCtz(value: number): number {
  return (value | 0) === 0 ? 32 + ctz((value / 2 ** 32) | 0, 32) : ctz(value | 0, 32);
}
export function narrowPopCount(value: number): number {
  return popCount(value | 0) + popCount((value / 2 ** 32) | 0);
}

export function bigClz(value: bigint, bits: number): number {
  if (bits > 64) return bits - bitLength(value);
  const high = high32(value);
  return bits - 64 + (high === 0 ? 32 + Math.clz32(low32(value)) : Math.clz32(high));
}

export function bigCtz(value: bigint, bits: number): number {
  if (value === 0n) return bits;
  if (bits > 64) return bitLength(value & -value) - 1;
  const low = low32(value);
  return low === 0 ? 32 + ctz(high32(value), 32) : ctz(low, 32);
}

export function bigPopCount(value: bigint, bits: number): number {
  const count = popCount(low32(value) | 0) + popCount(high32(value) | 0);
  return bits > 64 ? count + bigPopCount(value / 2n ** 64n, bits - 64) : count;
}

export function bigByteSwap(value: bigint, bits: number): bigint {
  return reverseWords(value, bits, byteSwap);
}

export function bigBitReverse(value: bigint, bits: number): bigint {
  return reverseWords(value, bits, bitReverse);
}

function reverseWords(value: bigint, bits: number, reverse: typeof byteSwap): bigint {
  let result = 0n;
  let done = 0;
  for (let rest = value; done < bits; done += 32, rest /= 0x100000000n) {
    result = (result << 32n) | BigInt(reverse(low32(rest), 32));
  }
  return result >> BigInt(done - bits);
}

// `&` and `|` on bools, which unlike `&&` and `||` always evaluate both sides.
export function both(a: boolean, b: boolean): boolean {
  return a && b;
}
export function either(a: boolean, b: boolean): boolean {
  return a || b;
}
