/** Arithmetic that cannot panic: whatever is checked has operands small enough to pass. */
import { expression } from "./expressions.js";
import type { Random } from "./random.js";
import type { Scope } from "./scope.js";
import { anyFloat, anyInteger, BOOL, COLOUR, integer, type Integer, type Type } from "./types.js";

export function integerLiteral(random: Random, { signed, bits }: Integer): bigint {
  const nearPower = (1n << BigInt(random.below(bits + 1))) - BigInt(random.below(3));
  const value = random.pick([random.bits(3), random.bits(7), random.bits(bits), nearPower]);
  if (!signed) return BigInt.asUintN(bits, value);
  return BigInt.asIntN(bits, random.oneIn(3) ? -value : value);
}

export function integerOperation(scope: Scope, type: Integer): string {
  const { random } = scope;
  const { name, signed, bits } = type;
  const same = (): string => expression(scope, type);
  const valueBits = bits - (signed ? 1 : 0);
  const keeping = (count: number): string => `(${same()} & ${2n ** BigInt(count) - 1n})`;
  const divisor = (): string => `(${keeping(1 + random.below(valueBits))} | 1)`;
  const amount = (): string =>
    random.oneIn(2)
      ? String(random.below(bits))
      : `@intCast(${expression(scope, integer(false, 8))} % ${bits})`;
  const operator = (...choices: string[]): string => random.pick(choices);
  // An `i2` has no room for the masks below.
  if (valueBits < 2) return `${same()} +% ${same()}`;
  const smallBits = 1 + random.below(Math.min(valueBits - 1, 20));
  return random.pick([
    () => `${same()} ${operator("+%", "-%", "*%")} ${same()}`,
    () => `${same()} ${operator("+|", "-|", "*|")} ${same()}`,
    () => `${same()} ${operator("&", "|", "^")} ${same()}`,
    () => `${keeping(valueBits - 1)} + ${keeping(smallBits)}`,
    () => `(${same()} >> 1) + (${same()} >> 1)`,
    () => `${keeping(smallBits)} * ${keeping(1 + random.below(valueBits - smallBits))}`,
    () => `(${keeping(valueBits)} | ${2 ** smallBits}) - ${keeping(smallBits)}`,
    () => `@${operator("divTrunc", "divFloor", "mod", "rem")}(${same()}, ${divisor()})`,
    () => `${same()} ${operator("<<", ">>")} ${amount()}`,
    () => `${same()} <<| ${expression(scope, integer(false, 3))}`,
    () => `${operator("~", "-%")}${same()}`,
    () => `@${operator("min", "max")}(${same()}, ${same()})`,
    () => `@${operator("add", "sub", "mul")}WithOverflow(${same()}, ${same()})[0]`,
    () => (bits % 8 === 0 ? `@${operator("byteSwap", "bitReverse")}(${same()})` : same()),
    () => `@truncate(${expression(scope, integer(signed, random.pick([bits, 128])))})`,
    () => `@bitCast(${expression(scope, integer(!signed, bits))})`,
    () =>
      `@intCast(@abs(${expression(scope, anyInteger(random))}) % ${Math.min(2 ** (valueBits - 1), 7)})`,
    () =>
      expression(
        scope,
        integer(signed && random.oneIn(2), 2 + random.below(Math.min(Math.max(bits - 2, 1), 40))),
      ),
    () =>
      `@intCast(@${operator("clz", "ctz", "popCount")}(${expression(scope, integer(false, random.pick([8, 24, 64])))}) & 3)`,
    () => `@intFromBool(${expression(scope, BOOL)})`,
    () => `@intFromEnum(${expression(scope, COLOUR)})`,
    () => `support.whole(${name}, ${expression(scope, anyFloat(random))})`,
  ])();
}

export function floatOperation(scope: Scope, type: Type): string {
  const { random } = scope;
  const same = (): string => expression(scope, type);
  return random.pick([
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
  const number = random.oneIn(4) ? anyFloat(random) : anyInteger(random);
  return random.pick([
    () => comparison(number, number),
    () => comparison(anyInteger(random), anyInteger(random)),
    () =>
      `${expression(scope, BOOL)} ${random.pick(["and", "or", "=="])} ${expression(scope, BOOL)}`,
    () => `!${expression(scope, BOOL)}`,
    () => `${expression(scope, COLOUR)} == .green`,
  ])();
}
