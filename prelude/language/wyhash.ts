/**
 * Wyhash, which every hash map of std's uses, on 32-bit halves: its 128-bit products would
 * otherwise each make several bigints.
 */
import {
  fromHalves,
  high32,
  low32,
  multiplyInPlace,
  wideProduct,
} from "../numbers/double-words.js";
import { Bytes } from "../slices/slices.js";

/** The algorithm's four constants, low half first. */
const SECRET = /* @__PURE__ */ new Int32Array([
  0x78bd642f, 0xa0761d64, 0xa0b428db, 0xe7037ed1, 0x9c88c6e3, 0x8ebc6af0, 0x75374cc3, 0x589965cc,
]);
const factors = wideProduct;
/** The latest product, lowest word first. */
const product = /* @__PURE__ */ (() => new Int32Array(wideProduct.buffer))();
/** Three running values, of which short inputs use the first. */
const states = /* @__PURE__ */ new Int32Array(6);
const seeded = /* @__PURE__ */ new Int32Array(2);
let lastSeed = -1n;

function multiply(leftLow: number, leftHigh: number, rightLow: number, rightHigh: number): void {
  product[0] = leftLow;
  product[1] = leftHigh;
  product[2] = rightLow;
  product[3] = rightHigh;
  multiplyInPlace();
}

function word(buffer: Uint8Array, at: number): number {
  return buffer[at]! | (buffer[at + 1]! << 8) | (buffer[at + 2]! << 16) | (buffer[at + 3]! << 24);
}

/** Folds sixteen bytes into a lane. */
function absorb(buffer: Uint8Array, at: number, lane: number): void {
  multiply(
    word(buffer, at) ^ SECRET[lane + 2]!,
    word(buffer, at + 4) ^ SECRET[lane + 3]!,
    word(buffer, at + 8) ^ states[lane]!,
    word(buffer, at + 12) ^ states[lane + 1]!,
  );
  states[lane] = product[0]! ^ product[2]!;
  states[lane + 1] = product[1]! ^ product[3]!;
}

function prepare(seed: bigint): void {
  const low = Number(seed & 0xffffffffn);
  const upper = Number(seed >> 32n);
  multiply(low ^ SECRET[0]!, upper ^ SECRET[1]!, SECRET[2]!, SECRET[3]!);
  seeded[0] = low ^ product[0]! ^ product[2]!;
  seeded[1] = upper ^ product[1]! ^ product[3]!;
  lastSeed = seed;
}

/** Folds in all but the last sixteen bytes, of an input that has more. */
function absorbLong(buffer: Uint8Array, start: number, end: number): void {
  let at = start;
  if (end - start > 48) {
    for (let index = 2; index < 6; index++) states[index] = states[index & 1]!;
    for (; at + 48 < end; at += 48)
      for (let lane = 0; lane < 6; lane += 2) absorb(buffer, at + 8 * lane, lane);
    for (let index = 0; index < 2; index++)
      states[index] = states[index]! ^ states[index + 2]! ^ states[index + 4]!;
  }
  for (; at + 16 < end; at += 16) absorb(buffer, at, 0);
}

export function wyhash(seed: bigint, input: Bytes): bigint {
  if (seed !== lastSeed) prepare(seed);
  const { buffer, offset, length } = input;
  const end = offset + length;
  states[0] = seeded[0]!;
  states[1] = seeded[1]!;
  let firstLow = 0;
  let firstHigh = 0;
  let secondLow = 0;
  let secondHigh = 0;
  if (length > 16) {
    absorbLong(buffer, offset, end);
    firstLow = word(buffer, end - 16);
    firstHigh = word(buffer, end - 12);
    secondLow = word(buffer, end - 8);
    secondHigh = word(buffer, end - 4);
  } else if (length >= 4) {
    const quarter = (length >> 3) << 2;
    firstHigh = word(buffer, offset);
    firstLow = word(buffer, offset + quarter);
    secondHigh = word(buffer, end - 4);
    secondLow = word(buffer, end - 4 - quarter);
  } else if (length > 0) {
    firstLow = (buffer[offset]! << 16) | (buffer[offset + (length >> 1)]! << 8) | buffer[end - 1]!;
  }
  return finish(firstLow, firstHigh, secondLow ^ states[0], secondHigh ^ states[1], length);
}

/** The two last products. The second pair of halves already holds the running value. */
function finish(
  firstLow: number,
  firstHigh: number,
  secondLow: number,
  secondHigh: number,
  length: number,
): bigint {
  factors[0] = fromHalves(firstLow ^ 0xa0b428db, firstHigh ^ 0xe7037ed1);
  factors[1] = fromHalves(secondLow, secondHigh);
  multiplyInPlace();
  factors[0] = BigInt.asUintN(64, BigInt(length >>> 0) ^ factors[0] ^ 0xa0761d6478bd642fn);
  factors[1] = BigInt.asUintN(64, factors[1] ^ 0xe7037ed1a0b428dbn);
  multiplyInPlace();
  return BigInt.asUintN(64, factors[0] ^ factors[1]);
}

/** A key of up to 48 bytes, which is put here number by number and then hashed with a seed of 0. */
const keyBytes = /* @__PURE__ */ new Uint8Array(48);
const key = /* @__PURE__ */ (() => new DataView(keyBytes.buffer))();

export function putKeyByte(offset: number, value: number): void {
  key.setUint8(offset, value);
}

export function putKeyHalf(offset: number, value: number): void {
  key.setUint16(offset, value, true);
}

export function putKeyWord(offset: number, value: number): void {
  key.setUint32(offset, value, true);
}

export function putKeyLong(offset: number, value: bigint): void {
  key.setUint32(offset, low32(value), true);
  key.setUint32(offset + 4, high32(value), true);
}

export function hashKey(length: number): bigint {
  if (length > 16) return wyhash(0n, new Bytes(keyBytes, 0, length));
  if (lastSeed !== 0n) prepare(0n);
  if (length < 4) {
    const few =
      (key.getUint8(0) << 16) | (key.getUint8(length >> 1) << 8) | key.getUint8(length - 1);
    return finish(few, 0, seeded[0]!, seeded[1]!, length);
  }
  const quarter = (length >> 3) << 2;
  return finish(
    key.getInt32(quarter, true),
    key.getInt32(0, true),
    key.getInt32(length - 4 - quarter, true) ^ seeded[0]!,
    key.getInt32(length - 4, true) ^ seeded[1]!,
    length,
  );
}
