/** Floats as decimal text, digit for digit as `std.fmt.float` writes them. */

export type FloatBits = 16 | 32 | 64 | 80 | 128;

/** The number `digits` times ten to the `exponent`. */
interface Decimal {
  digits: string;
  exponent: number;
}

/** The stored bits of the fraction, and the exponent of the smallest positive value. */
function formatOf(bits: FloatBits): [fractionBits: number, leastExponent: number] {
  return bits === 16
    ? [10, -24]
    : bits === 32
      ? [23, -149]
      : bits === 80
        ? [63, -16445]
        : [112, -16494];
}

/** The fewest digits that read back as `mantissa` times two to the `exponent`, and the nearest such. */
function shortestDecimal(mantissa: bigint, exponent: number, fractionBits: number): Decimal {
  // In quarters of the last place; the neighbour below a power of two is half as far away.
  const quarter = exponent - 2;
  let power = Math.floor(quarter * Math.log10(2)) - 1;
  const scale = (10n ** BigInt(Math.max(-power, 0))) << BigInt(Math.max(quarter, 0));
  let unit = (10n ** BigInt(Math.max(power, 0))) << BigInt(Math.max(-quarter, 0));
  const value = 4n * mantissa * scale;
  // A tie reads back as the even neighbour, so only an even mantissa may use its bounds.
  const excluded = mantissa & 1n;
  const below = mantissa === 1n << BigInt(fractionBits) ? scale : 2n * scale;
  let low = (value - below + excluded + unit - 1n) / unit;
  let high = (value + 2n * scale - excluded) / unit;
  for (; (low + 9n) / 10n <= high / 10n; power++) {
    low = (low + 9n) / 10n;
    high /= 10n;
    unit *= 10n;
  }
  let nearest = value / unit;
  const twiceRest = 2n * (value % unit);
  if (twiceRest > unit || (twiceRest === unit && nearest & 1n)) nearest++;
  return { digits: String(nearest < low ? low : nearest > high ? high : nearest), exponent: power };
}

function decimalOfNumber(magnitude: number, bits: FloatBits): Decimal {
  if (bits === 64 || magnitude === 0) {
    const text = magnitude.toExponential();
    const mark = text.indexOf("e");
    const digits = text.charAt(0) + text.slice(2, mark);
    return { digits, exponent: Number(text.slice(mark + 1)) - digits.length + 1 };
  }
  const [fractionBits, leastExponent] = formatOf(bits);
  // Rounding the logarithm, then stepping down, is exact however `log2` errs.
  let top = Math.round(Math.log2(magnitude));
  if (2 ** top > magnitude) top--;
  const exponent = Math.max(top - fractionBits, leastExponent);
  return shortestDecimal(BigInt(magnitude / 2 ** exponent), exponent, fractionBits);
}

/** The sign, and the digits or the name of a value that has none. */
function decompose(value: number | bigint, bits: FloatBits): [negative: boolean, Decimal | string] {
  if (typeof value === "number") {
    if (Number.isNaN(value))
      return [(new Int8Array(Float64Array.of(value).buffer)[7] ?? 0) < 0, "nan"];
    const magnitude = Math.abs(value);
    return [
      value < 0 || 1 / value < 0,
      magnitude === Infinity ? "inf" : decimalOfNumber(magnitude, bits),
    ];
  }
  const [fractionBits, leastExponent] = formatOf(bits);
  const negative = value >> BigInt(bits - 1) === 1n;
  const biased = Number(value >> BigInt(bits - 16)) & 0x7fff;
  const fraction = BigInt.asUintN(fractionBits, value);
  if (biased === 0x7fff) return [negative, fraction === 0n ? "inf" : "nan"];
  if (biased === 0 && fraction === 0n) return [negative, { digits: "0", exponent: 0 }];
  const mantissa = biased === 0 ? fraction : fraction | (1n << BigInt(fractionBits));
  return [
    negative,
    shortestDecimal(mantissa, leastExponent + Math.max(biased - 1, 0), fractionBits),
  ];
}

/** std rounds the shortest digits, halves upward, and not the exact value as `toFixed` does. */
function roundUpAfter({ digits, exponent }: Decimal, kept: number): Decimal {
  if (kept >= digits.length) return { digits, exponent };
  const dropped = digits.length - kept;
  return digits.charAt(kept) >= "5"
    ? { digits: String(BigInt(digits.slice(0, kept)) + 1n), exponent: exponent + dropped }
    : { digits: digits.slice(0, kept + 1), exponent: exponent + dropped - 1 };
}

function joinFraction(whole: string, fraction: string, precision: number | null): string {
  const shown = precision === null ? fraction : fraction.padEnd(precision, "0").slice(0, precision);
  return shown === "" ? whole : `${whole}.${shown}`;
}

const SCALES = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];

/** `String(value)`, which is slow for a fraction, unless that has at most three digits. */
function shortestText(value: number): string {
  const thousandths = (value * 1000 + 0.5) | 0;
  if (thousandths <= 0 || thousandths / 1000 !== value) return String(value);
  const whole = (thousandths / 1000) | 0;
  // The leading 1 keeps the fraction's own leading zeros.
  let fraction = 1000 + (thousandths % 1000);
  while (fraction % 10 === 0) fraction = (fraction / 10) | 0;
  return fraction === 1 ? String(whole) : `${whole}.${String(fraction).slice(1)}`;
}

/** The text of an `f64` of everyday size, or null where only its shortest digits can tell. */
function ordinaryText(value: number, precision: number | null): string | null {
  const magnitude = Math.abs(value);
  // Between these, JavaScript writes the same shortest digits, with no exponent.
  if (precision === null) return magnitude >= 1e-6 && magnitude < 1e21 ? shortestText(value) : null;
  const scale = SCALES[precision];
  if (scale === undefined) return null;
  const scaled = magnitude * scale;
  const rounded = Math.round(scaled);
  // Away from a tie, the value and its shortest digits round alike.
  if (!(scaled >= 1 && scaled < 1e12 && Math.abs(scaled - rounded) < 0.499)) return null;
  const fraction = rounded % scale;
  const whole = `${value < 0 ? "-" : ""}${(rounded - fraction) / scale}`;
  return precision === 0 ? whole : `${whole}.${String(scale + fraction).slice(1)}`;
}

/** Null when std, given a buffer of `room` bytes, would find it too small. */
export function floatText(
  value: number | bigint,
  bits: FloatBits,
  scientific: boolean,
  precision: number | null,
  room: number,
): string | null {
  const quick =
    typeof value === "number" && bits === 64 && !scientific && room >= 32
      ? ordinaryText(value, precision)
      : null;
  if (quick !== null) return quick;
  const [negative, decimal] = decompose(value, bits);
  const sign = negative ? "-" : "";
  if (typeof decimal === "string") return sign + decimal;
  const kept = scientific ? 1 : decimal.digits.length + decimal.exponent;
  const { digits, exponent } =
    precision === null ? decimal : roundUpAfter(decimal, Math.max(kept + precision, 0));
  const point = digits.length + exponent;
  if (scientific) {
    if (8 + (precision ?? 0) > room) return null;
    return `${sign}${joinFraction(digits.charAt(0), digits.slice(1), precision)}e${point - 1}`;
  }
  const needed =
    exponent >= 0 ? point + (precision ?? 0) : Math.max(digits.length - exponent, precision ?? 0);
  if (2 + needed > room) return null;
  return point <= 0
    ? sign + joinFraction("0", "0".repeat(-point) + digits, precision)
    : sign +
        joinFraction(digits.slice(0, point).padEnd(point, "0"), digits.slice(point), precision);
}
