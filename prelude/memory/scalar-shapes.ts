/** Shapes of the types whose values are not objects. */
import { exposeAddress, locateAddress } from "./addresses.js";
import type { Block, Location } from "./blocks.js";
import {
  errorWithNumber,
  intFromError,
  isError,
  zigError,
  type ZigError,
} from "../language/errors.js";
import { bitsFromF32, f32FromBits } from "../numbers/floats.js";
import { newValue, sameValue, shapeOf, type Layout, type Shape, type Storage } from "./layout.js";
import { bindProperty } from "./object-runs.js";
import { joinHalves } from "../slices/halves.js";

type Read<T> = (block: Block, offset: number) => T;
type Write<T> = (block: Block, offset: number, value: T) => void;

function immutableShape<T>(
  size: number,
  isDefined: boolean,
  blank: () => T,
  read: Read<T>,
  write: Write<T>,
  storage?: Storage,
): Shape<T> {
  return {
    size,
    isObject: false,
    isDefined,
    storage,
    blank,
    read,
    write,
    decode: read,
    copy: sameValue,
    store: newValue,
  };
}

export function voidShape<T>(): Shape<T> {
  const nothing = (): T => undefined as T;
  return immutableShape(0, false, nothing, nothing, nothing);
}

export function boolShape(storage: Storage): Shape<boolean> {
  return immutableShape<boolean>(
    1,
    true,
    () => false,
    (block, offset) => (block.bytes[offset]! & 1) !== 0,
    (block, offset, value) => block.data.setUint8(offset, value ? 1 : 0),
    storage,
  );
}

/** An integer of up to 32 bits, or an enum or packed struct that is backed by one. */
export function smallIntegerShape<T extends number>(
  size: number,
  bits: number,
  signed: boolean,
  storage: Storage,
): Shape<T> {
  const unused = 32 - bits;
  return immutableShape<T>(
    size,
    true,
    () => 0 as T,
    (block, offset) => {
      if (size === 0) return 0 as T;
      const { data } = block;
      const raw =
        size === 4
          ? data.getUint32(offset, true)
          : size === 2
            ? data.getUint16(offset, true)
            : data.getUint8(offset);
      return (signed ? (raw << unused) >> unused : (raw << unused) >>> unused) as T;
    },
    (block, offset, value) => {
      if (size === 4) block.data.setUint32(offset, value, true);
      else if (size === 2) block.data.setUint16(offset, value, true);
      else if (size === 1) block.data.setUint8(offset, value);
    },
    size === 0 ? undefined : storage,
  );
}

/** A wider integer, or the bits of an `f80` or `f128`. */
export function largeIntegerShape<T extends bigint>(
  size: number,
  bits: number,
  signed: boolean,
  storage?: Storage,
): Shape<T> {
  return immutableShape<T>(
    size,
    true,
    () => 0n as T,
    (block, offset) => {
      let raw = 0n;
      for (let at = size - 8; at >= 0; at -= 8)
        raw = (raw << 64n) | block.data.getBigUint64(offset + at, true);
      return (signed ? BigInt.asIntN(bits, raw) : BigInt.asUintN(bits, raw)) as T;
    },
    (block, offset, value) => {
      for (let at = 0; at < size; at += 8)
        block.data.setBigUint64(offset + at, value >> BigInt(at * 8), true);
    },
    storage,
  );
}

function readWord(block: Block, offset: number, signed: boolean): number | bigint {
  const { data } = block;
  return joinHalves(
    data.getUint32(offset, true),
    signed ? data.getInt32(offset + 4, true) : data.getUint32(offset + 4, true),
  );
}

function writeWord(block: Block, offset: number, value: number | bigint): void {
  if (typeof value === "bigint") block.data.setBigUint64(offset, value, true);
  else {
    block.data.setUint32(offset, value, true);
    block.data.setUint32(offset + 4, Math.floor(value / 0x1_0000_0000), true);
  }
}

export function wordShape<T extends number | bigint>(signed: boolean, storage: Storage): Shape<T> {
  return immutableShape<T>(
    8,
    true,
    () => 0 as T,
    (block, offset) => readWord(block, offset, signed) as T,
    writeWord,
    storage,
  );
}

export function floatShape(size: 4 | 8, storage: Storage): Shape<number> {
  return immutableShape<number>(
    size,
    true,
    () => 0,
    (block, offset) =>
      size === 4
        ? f32FromBits(block.data.getUint32(offset, true))
        : block.data.getFloat64(offset, true),
    (block, offset, value) =>
      size === 4
        ? block.data.setUint32(offset, bitsFromF32(value), true)
        : block.data.setFloat64(offset, value, true),
    storage,
  );
}

export function halfShape(
  fromBits: (bits: number) => number,
  toBits: (value: number) => number,
): Shape<number> {
  return immutableShape<number>(
    2,
    true,
    () => 0,
    (block, offset) => fromBits(block.data.getUint16(offset, true)),
    (block, offset, value) => block.data.setUint16(offset, toBits(value), true),
  );
}

function readError(block: Block, offset: number, names: string[]): ZigError | null {
  return errorWithNumber(block.data.getUint16(offset, true), names);
}

export function errorShape<T>(names: string[]): Shape<T> {
  const blank = (): T => zigError("Undefined") as T;
  return immutableShape<T>(
    2,
    false,
    blank,
    (block, offset) => (readError(block, offset, names) as T | null) ?? blank(),
    (block, offset, value) =>
      block.data.setUint16(offset, intFromError(value as ZigError, names), true),
  );
}

function writePointer(block: Block, offset: number, target: Location): void {
  (block.pins ??= new Map()).set(offset, target.block);
  writeWord(block, offset, exposeAddress(target));
}

/** `zero` gives the value for address 0, which is also what memory that was never written holds. */
export function pointerShape<T>(
  zero: () => T,
  locate: (pointer: NonNullable<T>) => Location,
  at: (location: Location) => T,
): Shape<T> {
  return immutableShape<T>(
    8,
    false,
    zero,
    (block, offset) => {
      const address = readWord(block, offset, false);
      return address === 0 ? zero() : at(locateAddress(address));
    },
    (block, offset, value) => {
      if (value === null || value === undefined) writeWord(block, offset, 0);
      else writePointer(block, offset, locate(value));
    },
  );
}

export function sliceShape<T extends { readonly length: number }>(
  empty: () => T,
  locate: (slice: T) => Location,
  at: (location: Location, length: number) => T,
): Shape<T> {
  return immutableShape<T>(
    16,
    false,
    empty,
    (block, offset) => {
      const address = readWord(block, offset, false);
      return address === 0
        ? empty()
        : at(locateAddress(address), Number(readWord(block, offset + 8, false)));
    },
    (block, offset, value) => {
      writePointer(block, offset, locate(value));
      writeWord(block, offset + 8, value.length);
    },
  );
}

interface Absence {
  is(value: unknown): boolean;
  /** The null or error that the bytes hold, or undefined if they hold a payload. */
  read(block: Block, offset: number): unknown;
  write(block: Block, offset: number, value: unknown): void;
}

/** An optional or error union. A boxed payload is held as `{ value }`. */
function wrapperShape<T>(
  size: number,
  layout: Layout<unknown>,
  at: number,
  isBoxed: boolean,
  absence: Absence,
  blank: () => unknown,
): Shape<T> {
  const payload = (): Shape<unknown> => shapeOf(layout);
  const open = (value: unknown): unknown => (isBoxed ? (value as { value: unknown }).value : value);
  const close = (value: unknown): T => (isBoxed ? { value } : value) as T;
  const holdsObject = (value: T): boolean => !isBoxed && payload().isObject && !absence.is(value);
  const copy = (value: T): T => (absence.is(value) ? value : close(payload().copy(open(value))));
  return {
    size,
    isObject: false,
    isDefined: false,
    copy,
    blank: blank as () => T,
    payloadOf: (value) => (holdsObject(value) ? { layout, offset: at } : null),
    bind(value, block, offset) {
      if (holdsObject(value)) payload().bind!(value, block, offset + at);
    },
    store(target, value) {
      if (absence.is(target) || absence.is(value) || target === undefined) return copy(value);
      const stored = payload().store(open(target), open(value));
      if (!isBoxed) return stored as T;
      (target as { value: unknown }).value = stored;
      return target;
    },
    read(block, offset) {
      const absent = absence.read(block, offset);
      if (absent !== undefined) return absent as T;
      if (!isBoxed) return payload().read(block, offset + at) as T;
      const box = {};
      bindProperty(box, "value", payload(), block, offset + at);
      return box as T;
    },
    decode(block, offset) {
      const absent = absence.read(block, offset);
      return absent === undefined ? close(payload().decode(block, offset + at)) : (absent as T);
    },
    write(block, offset, value) {
      if (!absence.is(value)) payload().write(block, offset + at, open(value));
      absence.write(block, offset, value);
    },
  };
}

/** Without a flag, null is a payload whose first word is zero. */
export function optionalShape<T>(
  size: number,
  payload: Layout<unknown>,
  isBoxed: boolean,
  flagOffset: number | null,
): Shape<T> {
  const zeroSize = Math.min(size, 8);
  return wrapperShape(
    size,
    payload,
    0,
    isBoxed,
    {
      is: (value) => value === null,
      read(block, offset) {
        if (size === 0) return null;
        if (flagOffset !== null) return block.bytes[offset + flagOffset] === 0 ? null : undefined;
        for (let at = 0; at < zeroSize; at++) if (block.bytes[offset + at] !== 0) return undefined;
        return null;
      },
      write(block, offset, value) {
        if (value === null) block.bytes.fill(0, offset, offset + size);
        else if (flagOffset !== null) block.bytes[offset + flagOffset] = 1;
      },
    },
    () => null,
  );
}

export function errorUnionShape<T>(
  size: number,
  payload: Layout<unknown>,
  isBoxed: boolean,
  errorOffset: number,
  payloadOffset: number,
  names: string[],
): Shape<T> {
  return wrapperShape(
    size,
    payload,
    payloadOffset,
    isBoxed,
    {
      is: isError,
      read: (block, offset) => readError(block, offset + errorOffset, names) ?? undefined,
      write: (block, offset, value) =>
        block.data.setUint16(
          offset + errorOffset,
          isError(value) ? intFromError(value as ZigError, names) : 0,
          true,
        ),
    },
    () => (isBoxed ? { value: shapeOf(payload).blank() } : shapeOf(payload).blank()),
  );
}
