/** Correctly rounded arithmetic on bit patterns, for the floats that JavaScript lacks. */
import { bitLength, FloatFormat, type Dyadic } from "./soft-float-format.js";

/** The bit pattern of an x87 extended float. `f80.fromNumber` and `f80.toNumber` convert. */
export type f80 = bigint;
/** The bit pattern of a quadruple float. `f128.fromNumber` and `f128.toNumber` convert. */
export type f128 = bigint;

// The engine compiles these to register moves, which it does not for a DataView's bigints.
const double = /* @__PURE__ */ new Float64Array(1);
const pattern = /* @__PURE__ */ (() => new BigUint64Array(double.buffer))();

export function bitsFromF64(value: number): bigint {
  double[0] = value;
  return pattern[0]!;
}

export function f64FromBits(bits: bigint): number {
  pattern[0] = bits;
  return double[0]!;
}

function scaledTo({ negative, significand, exponent }: Dyadic, unit: number): bigint {
  return (negative ? -significand : significand) << BigInt(exponent - unit);
}

function exactSum(a: Dyadic, b: Dyadic): Dyadic {
  if (a.significand === 0n && b.significand !== 0n) return b;
  if (b.significand === 0n && a.significand !== 0n) return a;
  const exponent = Math.min(a.exponent, b.exponent);
  const sum = scaledTo(a, exponent) + scaledTo(b, exponent);
  const negative = sum === 0n ? a.negative && b.negative : sum < 0n;
  return { negative, significand: sum < 0n ? -sum : sum, exponent };
}

function exactProduct(a: Dyadic, b: Dyadic): Dyadic {
  return {
    negative: a.negative !== b.negative,
    significand: a.significand * b.significand,
    exponent: a.exponent + b.exponent,
  };
}

/** Rounded down. Newton's steps descend from an overestimate, and stop when they no longer do. */
function integerRoot(value: bigint): bigint {
  let root = 1n << BigInt(Math.ceil(bitLength(value) / 2));
  for (;;) {
    const next = (root + value / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

export class SoftFloat extends FloatFormat {
  fromNumber(value: number): bigint {
    return this.convert(softF64, bitsFromF64(value));
  }
  toNumber(value: bigint): number {
    return f64FromBits(softF64.convert(this, value));
  }

  add(a: bigint, b: bigint): bigint {
    if (this.isFinite(a) && this.isFinite(b)) {
      return this.encode(exactSum(this.decode(a), this.decode(b)));
    }
    if (this.isNaN(a) || this.isNaN(b) || a === this.neg(b)) return this.nan;
    return this.isFinite(a) ? b : a;
  }

  sub(a: bigint, b: bigint): bigint {
    return this.add(a, this.neg(b));
  }

  mul(a: bigint, b: bigint): bigint {
    if (this.isFinite(a) && this.isFinite(b)) {
      return this.encode(exactProduct(this.decode(a), this.decode(b)));
    }
    if (this.isNaN(a) || this.isNaN(b) || this.isZero(a) || this.isZero(b)) return this.nan;
    return this.withSign(this.isNegative(a ^ b), this.infinity);
  }

  div(a: bigint, b: bigint): bigint {
    if (this.isNaN(a) || this.isNaN(b)) return this.nan;
    const negative = this.isNegative(a ^ b);
    if (!this.isFinite(b)) return this.isFinite(a) ? this.withSign(negative, 0n) : this.nan;
    if (this.isZero(a) && this.isZero(b)) return this.nan;
    if (this.isZero(b) || !this.isFinite(a)) return this.withSign(negative, this.infinity);
    const { significand, exponent } = this.decode(a);
    const divisor = this.decode(b);
    const top = { negative, significand, exponent: exponent - divisor.exponent };
    return this.encodeRatio(top, divisor.significand);
  }

  /** `a * b + c`, rounded once. */
  mulAdd(a: bigint, b: bigint, c: bigint): bigint {
    if (!this.isFinite(a) || !this.isFinite(b)) return this.add(this.mul(a, b), c);
    if (!this.isFinite(c)) return c;
    return this.encode(exactSum(exactProduct(this.decode(a), this.decode(b)), this.decode(c)));
  }

  /** Has the sign of `a`. */
  rem(a: bigint, b: bigint): bigint {
    if (!this.isFinite(a) || this.isNaN(b) || this.isZero(b)) return this.nan;
    if (!this.isFinite(b)) return a;
    const top = this.decode(this.abs(a));
    const bottom = this.decode(b);
    const exponent = Math.min(top.exponent, bottom.exponent);
    const significand = scaledTo(top, exponent) % scaledTo(bottom, exponent);
    return this.encode({ negative: this.isNegative(a), significand, exponent });
  }

  /** Has the sign of `b`. */
  mod(a: bigint, b: bigint): bigint {
    const remainder = this.rem(a, b);
    const isSettled = this.isZero(remainder) || !this.isNegative(remainder ^ b);
    return isSettled ? remainder : this.add(remainder, b);
  }

  sqrt(value: bigint): bigint {
    if (this.isZero(value) || value === this.infinity) return value;
    if (this.isNegative(value) || this.isNaN(value)) return this.nan;
    const { significand, exponent } = this.decode(value);
    const extra = 2 * (this.precision + 2) + (exponent & 1);
    const scaled = significand << BigInt(extra);
    const root = integerRoot(scaled);
    return this.encode({
      negative: false,
      significand: (root << 1n) | (root * root === scaled ? 0n : 1n),
      exponent: (exponent - extra) / 2 - 1,
    });
  }

  trunc(value: bigint): bigint {
    return this.toWhole(value, () => false);
  }
  floor(value: bigint): bigint {
    return this.toWhole(value, (rest) => rest > 0n && this.isNegative(value));
  }
  ceil(value: bigint): bigint {
    return this.toWhole(value, (rest) => rest > 0n && !this.isNegative(value));
  }
  /** A tie goes away from zero. */
  round(value: bigint): bigint {
    return this.toWhole(value, (rest, half) => rest >= half);
  }

  /** -1, 0 or 1, or NaN when either is one: so `compare(a, b) < 0` behaves as `a < b`. */
  compare(a: bigint, b: bigint): number {
    if (this.isNaN(a) || this.isNaN(b)) return NaN;
    const difference = this.rank(a) - this.rank(b);
    return difference < 0n ? -1 : difference > 0n ? 1 : 0;
  }

  /** As `compare`, and exact however large the integer is. */
  compareToInt(value: bigint, integer: bigint | number): number {
    if (!this.isFinite(value)) return this.compare(value, 0n);
    const opposite = { negative: false, significand: -BigInt(integer), exponent: 0 };
    const difference = exactSum(this.decode(value), opposite);
    if (difference.significand === 0n) return 0;
    return scaledTo(difference, difference.exponent) < 0n ? -1 : 1;
  }

  compareFromInt(integer: bigint | number, value: bigint): number {
    return 0 - this.compareToInt(value, integer);
  }

  /** A NaN loses to any number. So it does in `max`. */
  min(a: bigint, b: bigint): bigint {
    return this.isNaN(a) || this.compare(b, a) < 0 ? b : a;
  }
  max(a: bigint, b: bigint): bigint {
    return this.isNaN(a) || this.compare(b, a) > 0 ? b : a;
  }

  /** Patterns of one sign are ordered as their numbers are. */
  private rank(value: bigint): bigint {
    return this.isNegative(value) ? -this.abs(value) : value;
  }

  private toWhole(value: bigint, goesOutward: (rest: bigint, half: bigint) => boolean): bigint {
    const { negative, significand, exponent } = this.decode(value);
    if (exponent >= 0) return value;
    const dropped = BigInt(-exponent);
    const whole = significand >> dropped;
    const step = goesOutward(significand - (whole << dropped), 1n << (dropped - 1n)) ? 1n : 0n;
    return this.encode({ negative, significand: whole + step, exponent: 0 });
  }
}

export const softF16: SoftFloat = /* @__PURE__ */ new SoftFloat(16, 11, 5);
export const softF32: SoftFloat = /* @__PURE__ */ new SoftFloat(32, 24, 8);
export const softF64: SoftFloat = /* @__PURE__ */ new SoftFloat(64, 53, 11);
export const f80: SoftFloat = /* @__PURE__ */ new SoftFloat(80, 64, 15);
export const f128: SoftFloat = /* @__PURE__ */ new SoftFloat(128, 113, 15);

export function softFloat(bits: 16 | 32 | 64 | 80 | 128): SoftFloat {
  if (bits === 128) return f128;
  if (bits === 80) return f80;
  return bits === 64 ? softF64 : bits === 32 ? softF32 : softF16;
}
