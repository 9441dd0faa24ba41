/** Single bits of std's bit sets, whose masks are runs of `usize`, each kept as two halves. */
import type { UsizeSlice } from "./word-slices.js";

type Masks = UsizeSlice<number | bigint>;

export function readBit({ buffer, offset }: Masks, index: number): boolean {
  return ((buffer[2 * offset + (index >>> 5)]! >>> index) & 1) !== 0;
}

export function writeBit({ buffer, offset }: Masks, index: number, value: boolean): void {
  const half = 2 * offset + (index >>> 5);
  buffer[half] = value ? buffer[half]! | (1 << index) : buffer[half]! & ~(1 << index);
}
