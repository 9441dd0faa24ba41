/**
 * The transcendental builtins on bit patterns, for a copy of Zig's lib/ without `compiler_rt`. Zig works out exponentials and logarithms of `f80`
 * and `f128` in `f64`, and only the circular functions in full.
 */
import { bitLength } from "./soft-float-format.js";
import type { SoftFloat } from "./soft-float.js";

export type Transcendental = "sin" | "cos" | "tan" | "exp" | "exp2" | "log" | "log2" | "log10";

/** Enough that an `f128` next to a multiple of a quarter turn keeps all its precision. */
const GUARD_BITS = 320;

export function softMath(format: SoftFloat, name: Transcendental, value: bigint): bigint {
  const isCircular = name === "sin" || name === "cos" || name === "tan";
  if (isCircular && format.bits > 64 && format.isFinite(value) && !format.isZero(value)) {
    return circular(format, name, value);
  }
  const operand = format.toNumber(value);
  return format.fromNumber(name === "exp2" ? 2 ** operand : Math[name](operand));
}

/** In fixed point, with more places the further the angle's size is from 1. */
function circular(format: SoftFloat, name: "sin" | "cos" | "tan", value: bigint): bigint {
  const { negative, significand, exponent } = format.decode(value);
  const places = GUARD_BITS + Math.abs(exponent + bitLength(significand));
  const scale = BigInt(places);
  const one = 1n << scale;
  const fullTurn = 32n * arcCotangent(5n, one) - 8n * arcCotangent(239n, one);
  const angle = (significand << BigInt(exponent + places)) % fullTurn;
  let sine = 0n;
  let cosine = 0n;
  for (let power = 0n, term = one; term !== 0n; term = ((term * angle) >> scale) / ++power) {
    const signed = power & 2n ? -term : term;
    if (power & 1n) sine += signed;
    else cosine += signed;
  }
  if (negative) sine = -sine;
  const top = name === "cos" ? cosine : sine;
  const bottom = name === "tan" ? cosine : one;
  return format.encodeRatio(
    { negative: top < 0n !== bottom < 0n, significand: top < 0n ? -top : top, exponent: 0 },
    bottom < 0n ? -bottom : bottom,
  );
}

function arcCotangent(value: bigint, one: bigint): bigint {
  let sum = 0n;
  for (let power = 1n, term = one / value; term !== 0n; power += 2n, term /= -(value * value)) {
    sum += term / power;
  }
  return sum;
}
