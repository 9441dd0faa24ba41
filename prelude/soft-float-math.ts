/** The transcendental builtins on `f80` and `f128`. */
import type { SoftFloat } from "./soft-float.js";

export type Transcendental = "sin" | "cos" | "tan" | "exp" | "exp2" | "log" | "log2" | "log10";

export function softMath(format: SoftFloat, name: Transcendental, value: bigint): bigint {
  const operand = format.toNumber(value);
  return format.fromNumber(name === "exp2" ? 2 ** operand : Math[name](operand));
}
