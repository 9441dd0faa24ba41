/**
 * `usize` and `isize`, which have 64 bits and two forms. The narrow form is a plain number, used
 * where the compiler sees no way for a huge value to arrive. The wide form holds any value: it is
 * a number whenever that is a safe integer, so `===` and `<` work on it.
 *
 * The `wide…` operations are exact and unbounded; a check or a wrap then brings the result back
 * to 64 bits.
 */
import { compact } from "../slices/compact.js";
import { fromI64, low32 } from "./double-words.js";
import {
  bigDivExact,
  bigDivFloor,
  bigMod,
  bigWithOverflow,
  divExact,
  mod,
  panicDoesNotFit,
  panicOverflow,
  type u1,
} from "./integers.js";
import { panic } from "../language/panic.js";

export type usize = number;
export type isize = number;
export type WideUsize = number | bigint;
export type WideIsize = number | bigint;
type Wide = number | bigint;

/** Half of what a number holds exactly, so that a counter's small steps need no check. */
const NARROW_LIMIT = 0x10000000000000;
const SAFE_LIMIT = 0x1fffffffffffff;
const WORD = 0x100000000;

function panicTooWide(): never {
  return panic("a usize or isize outgrew a JavaScript number; compile with --wide-usize");
}

/** Nearly every value passes the first test, which the engine makes on 32-bit integers. */
export function usize(value: number): usize {
  return (value & 0x7fffffff) === value ? value | 0 : largeUsize(value);
}
function largeUsize(value: number): usize {
  if (value >= 0 && value <= NARROW_LIMIT) return value;
  return value < 0 || value > 2 ** 64 ? panicOverflow() : panicTooWide();
}
export function isize(value: number): isize {
  return (value | 0) === value ? value | 0 : largeIsize(value);
}
function largeIsize(value: number): isize {
  if (value >= -NARROW_LIMIT && value <= NARROW_LIMIT) return value;
  return Math.abs(value) > 2 ** 63 ? panicOverflow() : panicTooWide();
}
/** `@intCast`. */
export function toUsize(value: number): usize {
  if ((value & 0x7fffffff) === value) return value | 0;
  if (value >= 0 && value <= NARROW_LIMIT) return value;
  return value < 0 || value > 2 ** 64 ? panicDoesNotFit() : panicTooWide();
}

/** From any form to the narrow one. */
export function narrow(value: Wide): number {
  if (typeof value === "number" && (value | 0) === value) return value | 0;
  const result = typeof value === "number" ? value : Number(value);
  return result >= -NARROW_LIMIT && result <= NARROW_LIMIT ? result : panicTooWide();
}

export function normalizeWide(value: bigint): Wide {
  return value >= -0x1fffffffffffffn && value <= 0x1fffffffffffffn ? fromI64(value) : value;
}

export function wideUsize(value: Wide): WideUsize {
  return isUsize(value) ? value : panicOverflow();
}
export function wideIsize(value: Wide): WideIsize {
  return isIsize(value) ? value : panicOverflow();
}
export function toWideUsize(value: Wide): WideUsize {
  return isUsize(value) ? value : panicDoesNotFit();
}
export function toWideIsize(value: Wide): WideIsize {
  return isIsize(value) ? value : panicDoesNotFit();
}
export function wrapUsize(value: Wide): WideUsize {
  if (typeof value === "number" && value >= 0) return value;
  return normalizeWide(BigInt.asUintN(64, BigInt(value)));
}
export function wrapIsize(value: Wide): WideIsize {
  return typeof value === "number" ? value : normalizeWide(BigInt.asIntN(64, value));
}

function isUsize(value: Wide): boolean {
  return typeof value === "number" ? value >= 0 : BigInt.asUintN(64, value) === value;
}
function isIsize(value: Wide): boolean {
  return typeof value === "number" || BigInt.asIntN(64, value) === value;
}
function isSafe(value: number): boolean {
  return value >= -SAFE_LIMIT && value <= SAFE_LIMIT;
}

export function wideAdd(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number" && isSafe(a + b)) return compact(a + b);
  return normalizeWide(BigInt(a) + BigInt(b));
}
export function wideSub(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number" && isSafe(a - b)) return compact(a - b);
  return normalizeWide(BigInt(a) - BigInt(b));
}
export function wideMul(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number" && isSafe(a * b)) return a * b + 0;
  return normalizeWide(BigInt(a) * BigInt(b));
}
export function wideNonZero(divisor: Wide): Wide {
  return divisor !== 0 ? divisor : panic("division by zero");
}
export function wideDivTrunc(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number") return Math.trunc(a / b) + 0;
  return normalizeWide(BigInt(a) / BigInt(b));
}
export function wideDivFloor(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number") return Math.floor(a / b) + 0;
  return normalizeWide(bigDivFloor(BigInt(a), BigInt(b)));
}
export function wideDivExact(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number") return divExact(a, b);
  return normalizeWide(bigDivExact(BigInt(a), BigInt(b)));
}
export function wideRem(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number") return compact(a % b);
  return normalizeWide(BigInt(a) % BigInt(b));
}
export function wideMod(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number") return mod(a, b);
  return normalizeWide(bigMod(BigInt(a), BigInt(b)));
}
export function wideMin(a: Wide, b: Wide): Wide {
  return b < a ? b : a;
}
export function wideMax(a: Wide, b: Wide): Wide {
  return b > a ? b : a;
}
export function wideClamp(value: Wide, minimum: Wide, maximum: Wide): Wide {
  return value < minimum ? minimum : value > maximum ? maximum : value;
}
export function wideAbs(value: Wide): Wide {
  return value < 0 ? -value : value;
}

/** `2 ** power` for a power below 64, which the engine works out with a slow general routine. */
export function twoToThe(power: number): number {
  if (power < 31) return 1 << power;
  return power < 61 ? (1 << (power - 30)) * 0x40000000 : 2 ** power;
}

function joinWords(high: number, low: number): number {
  return high === 0 ? low >>> 0 : high * WORD + (low >>> 0);
}

// JavaScript's own bit operators see only 32 bits. These see all that a narrow value has.
export function bitAnd(a: number, b: number): number {
  if ((a | 0) === a && (b | 0) === b) return a & b;
  return joinWords(Math.floor(a / WORD) & Math.floor(b / WORD), a & b);
}
export function bitOr(a: number, b: number): number {
  if ((a | 0) === a && (b | 0) === b) return a | b;
  return joinWords(Math.floor(a / WORD) | Math.floor(b / WORD), a | b);
}
export function bitXor(a: number, b: number): number {
  if ((a | 0) === a && (b | 0) === b) return a ^ b;
  return joinWords(Math.floor(a / WORD) ^ Math.floor(b / WORD), a ^ b);
}
export function shiftRight(value: number, amount: number): number {
  return (value | 0) === value && amount < 32
    ? value >> amount
    : Math.floor(value / twoToThe(amount));
}

export function wideAnd(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number" && (a >= 0 || b >= 0)) return bitAnd(a, b);
  return normalizeWide(BigInt(a) & BigInt(b));
}
export function wideOr(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number") return bitOr(a, b);
  return normalizeWide(BigInt(a) | BigInt(b));
}
export function wideXor(a: Wide, b: Wide): Wide {
  if (typeof a === "number" && typeof b === "number" && a >= 0 && b >= 0) return bitXor(a, b);
  return normalizeWide(BigInt(a) ^ BigInt(b));
}
export function wideShl(value: Wide, amount: number): Wide {
  if (typeof value === "number") {
    const result = value * twoToThe(amount);
    if (isSafe(result)) return result;
  }
  return normalizeWide(BigInt(value) << BigInt(amount));
}
export function wideShr(value: Wide, amount: number): Wide {
  if (typeof value === "number") return shiftRight(value, amount);
  return normalizeWide(value >> BigInt(amount));
}

/** The lowest 32 bits, signed. */
export function wideLow32(value: Wide): number {
  return typeof value === "number" ? value | 0 : low32(value) | 0;
}

export function wideWithOverflow(exact: Wide, signed: boolean): [Wide, u1] {
  if (typeof exact === "number" && (signed || exact >= 0)) return [exact, 0];
  const [wrapped, overflow] = bigWithOverflow(BigInt(exact), 64, signed);
  return [normalizeWide(wrapped), overflow];
}
export function narrowWithOverflow(exact: Wide, signed: boolean): [number, u1] {
  const [wrapped, overflow] = wideWithOverflow(exact, signed);
  return [narrow(wrapped), overflow];
}
