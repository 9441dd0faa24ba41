/** The prelude's formatting, against references that use exact arithmetic alone. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { f128, f80, fmt, format, softF16, softF32, softF64 } from "../../prelude/internal.js";
import { runsOf } from "./runs.js";

const runs = runsOf(400);
const text = (part) => format`${part}`.toString();

function digitsOf(value: bigint, base: bigint): string {
  if (value < 0n) return `-${digitsOf(-value, base)}`;
  const last = "0123456789abcdef"[Number(value % base)];
  return value < base ? last : digitsOf(value / base, base) + last;
}

const anyInteger = fc.oneof(
  fc.integer(),
  fc.maxSafeInteger(),
  fc.bigInt({ min: -(2n ** 127n), max: 2n ** 128n }),
  fc.tuple(fc.nat(15), fc.integer({ min: -1, max: 1 })).map(([power, step]) => 10 ** power + step),
);

test("a bare integer", () => {
  const holds = (value) => expect(text(value)).toBe(digitsOf(BigInt(value), 10n));
  fc.assert(
    fc.property(anyInteger, (value) => void holds(value)),
    runs,
  );
});

test.each([
  ["decimal", fmt, 10n],
  ["hex", fmt.hex, 16n],
  ["upperHex", fmt.upperHex, 16n],
  ["octal", fmt.octal, 8n],
  ["binary", fmt.binary, 2n],
])("%s integers, with any fill, alignment and width", (name, write, base) => {
  const holds = (value, fill, alignment, width, isSigned) => {
    const sign = isSigned && width > 0 && value >= 0 ? "+" : "";
    const digits = sign + digitsOf(BigInt(value), base);
    let wanted = name === "upperHex" ? digits.toUpperCase() : digits;
    for (let turn = 0; wanted.length < width; turn++) {
      const isAfter = alignment === "<" || (alignment === "^" && turn % 2 === 0);
      wanted = isAfter ? wanted + fill : fill + wanted;
    }
    expect(text(write(value, `${fill}${alignment}${isSigned ? "+" : ""}${width}`))).toBe(wanted);
  };
  const [fill, alignment] = [" 0*.<+", "<^>"].map((choices) => fc.constantFrom(...choices));
  fc.assert(fc.property(anyInteger, fill, alignment, fc.nat(50), fc.boolean(), holds), runs);
});

/** A decimal text as `digits` times ten to the `power`. */
function parseDecimal(decimal: string): { digits: bigint; power: number } {
  const [, whole, fraction = "", exponent = 0] = /^(\d+)(?:\.(\d+))?(?:e(-?\d+))?$/.exec(decimal);
  return { digits: BigInt(whole + fraction), power: Number(exponent) - fraction.length };
}

const FORMATS = [
  { bits: 16, fractionBits: 10, exponentBits: 5, held: (pattern) => softF16.toNumber(pattern) },
  { bits: 32, fractionBits: 23, exponentBits: 8, held: (pattern) => softF32.toNumber(pattern) },
  { bits: 64, fractionBits: 52, exponentBits: 11, held: (pattern) => softF64.toNumber(pattern) },
  {
    bits: 80,
    fractionBits: 63,
    exponentBits: 15,
    // Its leading bit is stored.
    held: (pattern) => {
      const biased = pattern >> 63n;
      return (biased << 64n) | (biased > 0n ? 1n << 63n : 0n) | BigInt.asUintN(63, pattern);
    },
  },
  { bits: 128, fractionBits: 112, exponentBits: 15, held: (pattern) => pattern },
];

test.each(FORMATS)("an f$bits gets the fewest digits that read back as it", (float) => {
  const { bits, fractionBits, exponentBits, held } = float;
  /** In units of the least positive value. Patterns of positive floats are in the order of size. */
  const sizeOf = (pattern) => {
    const biased = pattern >> BigInt(fractionBits);
    const fraction = BigInt.asUintN(fractionBits, pattern);
    return biased === 0n ? fraction : (fraction | (1n << BigInt(fractionBits))) << (biased - 1n);
  };
  const unitsInOne = 1n << BigInt(2 ** (exponentBits - 1) - 2 + fractionBits);
  const readsBack = (pattern, digits, power) => {
    const [up, down] = [power, -power].map((each) => 10n ** BigInt(Math.max(each, 0)));
    const twice = 2n * digits * up * unitsInOne;
    const [low, high] = [-1n, 1n].map((step) => (sizeOf(pattern) + sizeOf(pattern + step)) * down);
    return pattern % 2n === 0n ? low <= twice && twice <= high : low < twice && twice < high;
  };
  const holds = (biased, fraction) => {
    const pattern = (BigInt(biased) << BigInt(fractionBits)) | fraction;
    fc.pre(pattern > 0n);
    const { digits, power } = parseDecimal(text(fmt.scientific(held(pattern), "", bits)));
    expect(readsBack(pattern, digits, power)).toBe(true);
    const shorter = digits < 10n ? [] : [digits / 10n, digits / 10n + 1n];
    expect(shorter.filter((each) => readsBack(pattern, each, power + 1))).toEqual([]);
  };
  const fraction = fc.oneof(fc.constant(0n), fc.bigInt(0n, 2n ** BigInt(fractionBits) - 1n));
  fc.assert(fc.property(fc.nat(2 ** exponentBits - 2), fraction, holds), runs);
});

test("a precision rounds the shortest digits, halves upward", () => {
  const holds = (value, precision) => {
    const { digits, power } = parseDecimal(text(fmt.scientific(value)));
    const [up, down] = [1, -1].map(
      (sign) => 10n ** BigInt(Math.max(sign * (power + precision), 0)),
    );
    const rounded = String((2n * digits * up + down) / (2n * down)).padStart(precision + 1, "0");
    const point = rounded.length - precision;
    const wanted = precision === 0 ? rounded : `${rounded.slice(0, point)}.${rounded.slice(point)}`;
    expect(text(fmt.float(value, `.${precision}`))).toBe(wanted);
    expect(text(fmt.float(-value, `.${precision}`))).toBe(`-${wanted}`);
  };
  const nearTie = fc.tuple(fc.nat(), fc.nat(8)).map(([n, places]) => (10 * n + 5) / 10 ** places);
  const anySize = fc.double({ min: 1e-12, max: 1e30, noNaN: true });
  fc.assert(fc.property(fc.oneof(nearTie, anySize), fc.nat(9), holds), runs);
});

test("a decimal with no exponent reads back as the same number", () => {
  const holds = (value) => {
    expect(Number(text(fmt.float(value)))).toBe(value);
    const inWideFormats = [
      text(fmt.float(f80.fromNumber(value), "", 80)),
      text(fmt.float(f128.fromNumber(value), "", 128)),
    ];
    expect(inWideFormats.map(Number)).toEqual([value, value]);
  };
  const ordinary = fc.double({ min: 1e-200, max: 1e200, noNaN: true });
  fc.assert(fc.property(ordinary, holds), runs);
});
