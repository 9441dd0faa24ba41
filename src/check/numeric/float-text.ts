/** Floats to and from text: literals, and values in diagnostics. */
import { f128 } from "../../../prelude/numbers/soft-float.js";
import { convertFloat, type Float, type FloatBits } from "./floats.js";

/** Beyond this many decimal places either way, every `f128` is zero or infinite. */
const DECIMAL_EXPONENT_LIMIT = 5000;

/** The `comptime_float` nearest to a well-formed decimal or hexadecimal literal. */
export function parseFloatLiteral(literal: string): bigint {
  const text = literal.replaceAll("_", "").toLowerCase();
  const isHexadecimal = text.startsWith("0x");
  const [mantissa = "", power = "0"] = isHexadecimal ? text.slice(2).split("p") : text.split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  const digits = `0${whole}${fraction}`;
  const written = Math.max(-1e9, Math.min(Number(power), 1e9));
  if (isHexadecimal) {
    const exponent = written - 4 * fraction.length;
    return f128.encode({ negative: false, significand: BigInt(`0x${digits}`), exponent });
  }
  const significand = BigInt(digits);
  const places = written - fraction.length;
  if (significand === 0n || places + digits.length < -DECIMAL_EXPONENT_LIMIT) return 0n;
  if (places > DECIMAL_EXPONENT_LIMIT) return f128.infinity;
  if (places >= 0) return f128.fromInt(significand * 10n ** BigInt(places));
  return f128.encodeRatio({ negative: false, significand, exponent: 0 }, 10n ** BigInt(-places));
}

/** As Zig's diagnostics and `@compileLog` show a float: as an `f64`, with no exponent. */
export function printFloat(bits: FloatBits, float: Float): string {
  const value = Number(convertFloat(bits, 64, float));
  if (Number.isNaN(value)) return "nan";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  if (!Number.isFinite(value)) return `${sign}inf`;
  const [mantissa = "", power = ""] = Math.abs(value).toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const point = Number(power) + 1;
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  if (point >= digits.length) return sign + digits.padEnd(point, "0");
  return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
}
