/** A slice keeps a `usize` or `isize` as two halves, so that reading a small one makes no bigint. */
export function joinHalves(low: number, high: number): number | bigint {
  const joined = high * 0x1_0000_0000 + low;
  return Number.isSafeInteger(joined) ? joined : (BigInt(high) << 32n) + BigInt(low);
}
