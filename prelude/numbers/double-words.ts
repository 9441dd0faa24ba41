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
  return words[1] === 0 ? words[0]! : words[1]! * 0x100000000 + words[0]!;
}

/** `Number(value)`, for an `i64`. */
export function fromI64(value: bigint): number {
  doubleWord[0] = value;
  const low = words[0]! | 0;
  const high = words[1]! | 0;
  return high === low >> 31 ? low : high * 0x100000000 + (low >>> 0);
}

/** `value << amount`, as a `u64`. */
export function shl64(value: bigint, amount: number): bigint {
  return BigInt.asUintN(64, value * POWERS_OF_TWO[amount & 63]!);
}

/** `value >> amount`, for a `u64`. */
export function shr64(value: bigint, amount: number): bigint {
  doubleWord[0] = value;
  const low = words[0]!;
  const high = words[1]!;
  return fromHalves(
    amount < 32 ? (low >>> amount) | ((high << 1) << (31 - amount)) : high >>> amount,
    amount < 32 ? high >>> amount : 0,
  );
}

/** `std.math.rotl`, for a `u64`. */
export function rotl64(value: bigint, amount: number): bigint {
  doubleWord[0] = value;
  const low = words[(amount >> 5) & 1]!;
  const high = words[~(amount >> 5) & 1]!;
  const back = 31 - (amount & 31);
  return fromHalves(
    (low << amount) | ((high >>> 1) >>> back),
    (high << amount) | ((low >>> 1) >>> back),
  );
}

/** `std.math.rotr`, for a `u64`. */
export function rotr64(value: bigint, amount: number): bigint {
  return rotl64(value, -amount & 63);
}

/** The `u64` with these halves. */
export function fromHalves(low: number, high: number): bigint {
  return BigInt.asUintN(64, BigInt.asUintN(64, BigInt(high >>> 0) << 32n) | BigInt(low >>> 0));
}

// `BigInt(value)` is five times as fast where the engine can see that the value has 32 bits.

/** `BigInt(value)`, for a `u32` or less. */
export function widen(value: number): bigint {
  return BigInt(value >>> 0);
}

/** `BigInt(value)`, for an `i32` or less. */
export function widenSigned(value: number): bigint {
  return BigInt(value | 0);
}

/** `BigInt(value)`, for a `usize` or `isize`. */
export function widenWord(value: number): bigint {
  return (value | 0) === value ? BigInt(value | 0) : BigInt(value);
}

/** Two factors, and then the low and high halves of their product. */
const halves = /* @__PURE__ */ (() => new BigUint64Array(new ArrayBuffer(16)))();
// An engine knows where a private constant's entries are, and looks an exported one up at every use.
export const wideProduct: BigUint64Array = halves;

/** Each step is wrapped, which lets the engine do all of them in machine words. */
export function multiplyInPlace(): void {
  const left = halves[0]!;
  const right = halves[1]!;
  const leftLow = BigInt.asUintN(64, left & 0xffffffffn);
  const leftHigh = BigInt.asUintN(64, left >> 32n);
  const rightLow = BigInt.asUintN(64, right & 0xffffffffn);
  const rightHigh = BigInt.asUintN(64, right >> 32n);
  const carry = BigInt.asUintN(64, BigInt.asUintN(64, leftLow * rightLow) >> 32n);
  const first = BigInt.asUintN(64, leftHigh * rightLow + carry);
  const second = BigInt.asUintN(64, leftLow * rightHigh + (first & 0xffffffffn));
  halves[0] = BigInt.asUintN(64, left * right);
  halves[1] = BigInt.asUintN(64, leftHigh * rightHigh + (first >> 32n) + (second >> 32n));
}

/** The high half of the product of two `u64`. */
export function multiplyHigh(left: bigint, right: bigint): bigint {
  halves[0] = left;
  halves[1] = right;
  multiplyInPlace();
  return halves[1];
}

/** `value % divisor`, for a `u64` that may have its top bit set. It divides twice, in machine words. */
export function rem64(value: bigint, divisor: bigint): bigint {
  const half = BigInt.asUintN(64, BigInt.asUintN(64, value) >> 1n);
  const odd = BigInt.asUintN(64, value & 1n);
  return divisor < 0x4000000000000000n ? ((half % divisor) * 2n + odd) % divisor : value % divisor;
}
