/**
 * Bigints of up to 64 bits, taken apart through a typed array. The engine compiles that to plain
 * machine words, where `Number(x)` and a shift by a variable amount cost about ten times as much.
 */
const doubleWord = /* @__PURE__ */ new BigUint64Array(1);
const words = /* @__PURE__ */ (() => new Uint32Array(doubleWord.buffer))();
const POWERS_OF_TWO = /* @__PURE__ */ BigUint64Array.from(
  { length: 64 },
  (_, power) => 1n << BigInt(power),
);

/** The lowest 32 bits, unsigned. */
export function low32(value: bigint): number {
  doubleWord[0] = value;
  return words[0]!;
}

/** Bits 32 to 63, unsigned. */
export function high32(value: bigint): number {
  doubleWord[0] = value;
  return words[1]!;
}

/** `Number(value)`, for a `u64`. */
export function fromU64(value: bigint): number {
  doubleWord[0] = value;
  return words[1]! * 0x100000000 + words[0]!;
}

/** `Number(value)`, for an `i64`. */
export function fromI64(value: bigint): number {
  doubleWord[0] = value;
  return (words[1]! | 0) * 0x100000000 + words[0]!;
}

/** `value << amount`, as a `u64`. */
export function shl64(value: bigint, amount: number): bigint {
  return BigInt.asUintN(64, value * POWERS_OF_TWO[amount & 63]!);
}

/** `value >> amount`, for a `u64`. */
export function shr64(value: bigint, amount: number): bigint {
  doubleWord[0] = value;
  const high = words[1]!;
  words[0] =
    amount < 32 ? (words[0]! >>> amount) | ((high << 1) << (31 - amount)) : high >>> amount;
  words[1] = amount < 32 ? high >>> amount : 0;
  return doubleWord[0];
}

/** The `u64` with these halves. */
export function fromHalves(low: number, high: number): bigint {
  words[0] = low;
  words[1] = high;
  return doubleWord[0]!;
}
