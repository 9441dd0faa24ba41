/** `@bitCast` between integers and arrays or vectors. The first element is in the lowest bits. */
import { fromHalves } from "./double-words.js";
import type { Elements } from "../slices/elements.js";
import { Bytes } from "../slices/slices.js";

function wordAt({ buffer, offset }: Bytes, from: number): number {
  const start = offset + from;
  return (
    buffer[start]! |
    (buffer[start + 1]! << 8) |
    (buffer[start + 2]! << 16) |
    (buffer[start + 3]! << 24)
  );
}

/** Of up to four bytes. */
export function numberFromBytes(source: Bytes, from = 0, length: number = source.length): number {
  const { buffer } = source;
  const start = source.offset + from;
  if (length === 4) return wordAt(source, from) >>> 0;
  let value = 0;
  for (let index = length - 1; index >= 0; index--) value = (value << 8) | buffer[start + index]!;
  return value;
}

export function bigFromBytes(source: Bytes): bigint {
  const { length } = source;
  if (length === 8) return fromHalves(wordAt(source, 0), wordAt(source, 4));
  let value = 0n;
  for (let from = 0; from < length; from += 4) {
    value |= BigInt(numberFromBytes(source, from, Math.min(4, length - from))) << BigInt(from * 8);
  }
  return value;
}

export function bytesFromInteger(value: number | bigint, length: number): Bytes {
  const made = new Uint8Array(length);
  for (let from = 0; from < length; from += 4) {
    const word =
      typeof value === "number" ? value : Number(BigInt.asUintN(32, value >> BigInt(from * 8)));
    for (let index = from; index < length && index < from + 4; index++)
      made[index] = word >> (8 * (index - from));
  }
  return new Bytes(made, 0, length);
}

export function packLanes<T>(
  source: Elements<T>,
  bits: number,
  toBits: (lane: T) => number | bigint,
): bigint {
  let value = 0n;
  for (let index = source.length - 1; index >= 0; index--)
    value = (value << BigInt(bits)) | BigInt(toBits(source.get(index)));
  return value;
}

export function unpackLanes<Run extends Elements<unknown>>(
  target: Run,
  value: number | bigint,
  bits: number,
  fromBits: (bits: bigint) => ReturnType<Run["get"]>,
): Run {
  for (let index = 0; index < target.length; index++) {
    target.put(index, fromBits(BigInt.asUintN(bits, BigInt(value) >> BigInt(index * bits))));
  }
  return target;
}
