/** The IEEE 754 binary formats, as bit patterns: taking one apart, and rounding into one. */

/** The number `significand * 2 ** exponent`, with its sign apart so that -0 exists. */
export interface Dyadic {
  readonly negative: boolean;
  readonly significand: bigint;
  readonly exponent: number;
}

/** The number of bits up to the highest one set, in a value that is not negative. */
export function bitLength(value: bigint): number {
  if (value <= 0xffffffffn) return 32 - Math.clz32(Number(value));
  const digits = value.toString(16);
  return 4 * digits.length + 28 - Math.clz32(parseInt(digits.charAt(0), 16));
}

export class FloatFormat {
  readonly bits: number;
  /** Significant bits, the leading one included. */
  readonly precision: number;
  readonly signBit: bigint;
  readonly infinity: bigint;
  readonly nan: bigint;
  /** The exponent of the smallest subnormal number. */
  readonly lowestExponent: number;
  private readonly exponentShift: bigint;
  private readonly exponentMask: bigint;
  private readonly leadingBit: bigint;
  /** The x87 format stores the leading bit that the others imply. */
  private readonly storedLeadingBit: bigint;

  constructor(bits: number, precision: number, exponentBits: number) {
    this.bits = bits;
    this.precision = precision;
    this.signBit = 1n << BigInt(bits - 1);
    this.exponentShift = BigInt(bits - 1 - exponentBits);
    this.exponentMask = (1n << BigInt(exponentBits)) - 1n;
    this.leadingBit = 1n << BigInt(precision - 1);
    this.storedLeadingBit = precision + exponentBits === bits ? 0n : this.leadingBit;
    this.infinity = (this.exponentMask << this.exponentShift) | this.storedLeadingBit;
    this.nan = this.infinity | (this.leadingBit >> 1n);
    this.lowestExponent = 3 - 2 ** (exponentBits - 1) - precision;
  }

  isNegative(value: bigint): boolean {
    return value >= this.signBit;
  }
  isZero(value: bigint): boolean {
    return this.abs(value) === 0n;
  }
  isFinite(value: bigint): boolean {
    return ((value >> this.exponentShift) & this.exponentMask) !== this.exponentMask;
  }
  isNaN(value: bigint): boolean {
    return !this.isFinite(value) && (value & (this.leadingBit - 1n)) !== 0n;
  }
  neg(value: bigint): bigint {
    return value ^ this.signBit;
  }
  abs(value: bigint): bigint {
    return value & (this.signBit - 1n);
  }
  withSign(negative: boolean, magnitude: bigint): bigint {
    return negative ? magnitude | this.signBit : magnitude;
  }

  /** The exact value of a finite number. */
  decode(value: bigint): Dyadic {
    const biased = Number((value >> this.exponentShift) & this.exponentMask);
    const stored = value & ((1n << this.exponentShift) - 1n);
    const implied = biased > 0 ? this.leadingBit ^ this.storedLeadingBit : 0n;
    return {
      negative: this.isNegative(value),
      significand: stored | implied,
      exponent: this.lowestExponent + Math.max(biased - 1, 0),
    };
  }

  /** The nearest number of this format; a tie goes to the even one. */
  encode({ negative, significand, exponent }: Dyadic): bigint {
    if (significand === 0n) return this.withSign(negative, 0n);
    const length = bitLength(significand);
    let unit = Math.max(exponent + length - this.precision, this.lowestExponent);
    if (unit - exponent > length) return this.withSign(negative, 0n);
    const dropped = BigInt(unit - exponent);
    let kept = significand >> dropped;
    if (dropped > 0n) {
      const rest = significand - (kept << dropped);
      const half = 1n << (dropped - 1n);
      if (rest > half || (rest === half && (kept & 1n) === 1n)) kept++;
      if (kept === this.leadingBit << 1n) {
        kept = this.leadingBit;
        unit++;
      }
    }
    if (kept < this.leadingBit) return this.withSign(negative, kept);
    const biased = unit - this.lowestExponent + 1;
    if (biased >= this.exponentMask) return this.withSign(negative, this.infinity);
    const fraction = kept - this.leadingBit + this.storedLeadingBit;
    return this.withSign(negative, (BigInt(biased) << this.exponentShift) | fraction);
  }

  /** The number nearest to `top / bottom`, where `bottom` is positive. */
  encodeRatio(top: Dyadic, bottom: bigint): bigint {
    const extra = Math.max(this.precision + 3 + bitLength(bottom) - bitLength(top.significand), 0);
    const scaled = top.significand << BigInt(extra);
    const quotient = scaled / bottom;
    // A last bit far below the rounding position records that something was left over.
    const significand = (quotient << 1n) | (quotient * bottom === scaled ? 0n : 1n);
    return this.encode({ negative: top.negative, significand, exponent: top.exponent - extra - 1 });
  }

  fromInt(value: bigint | number): bigint {
    const integer = BigInt(value);
    const negative = integer < 0n;
    return this.encode({ negative, significand: negative ? -integer : integer, exponent: 0 });
  }

  /** Rounds toward zero. The value must be finite. */
  toInt(value: bigint): bigint {
    const { negative, significand, exponent } = this.decode(value);
    const magnitude = significand << BigInt(exponent);
    return negative ? -magnitude : magnitude;
  }

  /** Converts a number of another format. A NaN keeps its leading fraction bits. */
  convert(source: FloatFormat, value: bigint): bigint {
    if (source.isFinite(value)) return this.encode(source.decode(value));
    const payload = (value & (source.leadingBit - 1n)) << BigInt(this.precision - source.precision);
    const magnitude = source.isNaN(value) && payload === 0n ? this.nan : this.infinity | payload;
    return this.withSign(source.isNegative(value), magnitude);
  }
}
