/** Arithmetic over the whole of a type. Whatever is checked has operands small enough to pass. */
import { boundedTerm, fit, guard } from "./bounded.js";
import { expression } from "./expressions.js";
import type { Random } from "./random.js";
import type { Scope } from "./scope.js";
import { anyFloat, anyInteger, BOOL, COLOUR, edge, integer } from "./types.js";
import type { Integer, Type } from "./types.js";

export function integerLiteral(random: Random, type: Integer): bigint {
  const { low, high } = type.promise?.stored ?? type;
  const anywhere = random.bits(type.bits) % (high + 1n);
  const small = random.bits(random.pick([3, 7])) % (high + 1n);
  const size = random.pick([small, anywhere, edge(random, high), high - (small % 3n)]);
  if (low === 0n || !random.oneIn(3)) return size;
  return size === high ? low : -size;
}

export function integerOperation(scope: Scope, type: Integer): string {
  const { random } = scope;
  if (type.promise || random.oneIn(3)) {
    return fit(random, boundedTerm(scope, type), type, type.promise?.stored ?? type).code;
  }
  const { name, signed, bits } = type;
  const same = (): string => expression(scope, type);
  const other = (otherSigned: boolean, otherBits: number): string =>
    expression(scope, integer(otherSigned, otherBits));
  const operator = (...choices: string[]): string => random.pick(choices);
  const divisor = (): string => `((${same()} & ${edge(random, type.high)}) | 1)`;
  const amount = (): string =>
    random.oneIn(2) ? String(random.below(bits)) : `@intCast(${other(false, 8)} % ${bits})`;
  const wrapping = (): string => `${same()} ${operator("+%", "-%", "*%")} ${same()}`;
  const made = random.choose({
    wrapping,
    saturating: () => `${same()} ${operator("+|", "-|", "*|")} ${same()}`,
    bitwise: () => `${same()} ${operator("&", "|", "^")} ${same()}`,
    division: () => `@${operator("divTrunc", "divFloor", "mod", "rem")}(${same()}, ${divisor()})`,
    shifts: () => `${same()} ${operator("<<", ">>")} ${amount()}`,
    "saturating shifts": () => `${same()} <<| ${other(false, 3)}`,
    rotation: () => (signed ? null : `std.math.rotl(${name}, ${same()}, ${other(false, 8)})`),
    complement: () => `${operator("~", "-%")}${same()}`,
    extrema: () => `@${operator("min", "max")}(${same()}, ${same()})`,
    overflow: () =>
      `@${operator("add", "sub", "mul")}WithOverflow(${same()}, ${same()})[${random.below(2)}]`,
    reversal: () => (bits % 8 === 0 ? `@${operator("byteSwap", "bitReverse")}(${same()})` : null),
    truncation: () => `@truncate(${other(signed, Math.max(bits, random.pick([32, 64, 64, 128])))})`,
    "bit casts": () => `@bitCast(${other(!signed, bits)})`,
    widening: () => {
      const source = anyInteger(random);
      return source.low >= type.low && source.high <= type.high ? expression(scope, source) : null;
    },
    "lossy casts": () => `std.math.lossyCast(${name}, ${expression(scope, anyInteger(random))})`,
    counting: () =>
      `@intCast(@${operator("clz", "ctz", "popCount")}(${expression(scope, anyInteger(random))}) % ${bits < 9 ? 3 : "@as(u8, 200)"})`,
    "from bool": () => `@intFromBool(${expression(scope, BOOL)})`,
    "from enum": () => `@intFromEnum(${expression(scope, COLOUR)})`,
    floats: () => `support.whole(${name}, ${expression(scope, anyFloat(random))})`,
  });
  return made ?? wrapping();
}

export function floatOperation(scope: Scope, type: Type): string {
  const { random } = scope;
  const same = (): string => expression(scope, type);
  return random.pick([
    () => `${same()} ${random.pick(["+", "-", "*"])} ${same()}`,
    () => `${same()} ${random.pick(["+", "-", "*"])} ${same()}`,
    () => `${same()} / (@abs(${same()}) + 0.75)`,
    () => `@${random.pick(["floor", "ceil", "trunc", "round", "abs"])}(${same()})`,
    () => `@sqrt(@abs(${same()}))`,
    () => `@floatCast(${expression(scope, anyFloat(random))})`,
    () => `@floatFromInt(${expression(scope, anyInteger(random))})`,
    () => `-${same()}`,
  ])();
}

export function condition(scope: Scope): string {
  const { random } = scope;
  const comparison = (left: Type, right: Type): string =>
    `${expression(scope, left)} ${random.pick(["==", "!=", "<", "<=", ">", ">="])} ${expression(scope, right)}`;
  const known = (): Type => random.pick(scope.types.filter((type) => type.kind === "integer"));
  const float = anyFloat(random);
  const made = random.choose({
    floats: () => comparison(float, float),
    "edge tests": () => guard(scope)?.code ?? null,
    "known comparisons": () => comparison(known(), known()),
    "mixed comparisons": () => comparison(anyInteger(random), anyInteger(random)),
    logic: () =>
      `${expression(scope, BOOL)} ${random.pick(["and", "or", "=="])} ${expression(scope, BOOL)}`,
    not: () => `!${expression(scope, BOOL)}`,
    "enum tests": () => `${expression(scope, COLOUR)} == .green`,
  });
  return made ?? comparison(known(), known());
}
