/**
 * A block is one stretch of memory as Zig sees it. It gets bytes, an address and a table of the
 * objects that live in it only when the program asks for them.
 */

import { panic } from "../language/panic.js";
import type { Elements } from "../slices/elements.js";
import type { Run } from "../slices/object-slices.js";
import type { Headers } from "./headers.js";
import type { TypedArray } from "./layout.js";

export class Block {
  declare readonly size: number;
  /** Null until asked for. */
  address: number | bigint | null = null;
  alignment = 4096;
  /** Nothing is there: the address came from an integer. */
  isDangling = false;
  /** It can be found from its address. */
  isExposed = false;
  /** How many allocations in it have not been freed. */
  allocations = 0;
  memory: Uint8Array | null = null;
  /** Runs of objects that stand for parts of the block, ordered by `start`. */
  objectRuns: Run<unknown>[] | null = null;
  /** The active field of each union here that has no tag in Zig's memory, by its offset. */
  tags: Uint8Array | null = null;
  /** What pointers stored in the bytes point into, by offset, which keeps those blocks alive. */
  pins: Map<number, unknown> | null = null;
  /** One typed array over the whole block for each kind of element. */
  arrays: Map<unknown, TypedArray> | null = null;
  /** The whole block, as the numbers that its bytes were last cast to. */
  numbers: { layout: unknown; size: number; all: Elements<unknown> } | null = null;
  /** The arrays here whose addresses are those of a struct's field. */
  arrayFields: { from: number; to: number; field: () => Location }[] | null = null;
  /** The reverse: the arrays of the structs here, by offset, whose elements lie in another block. */
  innerArrays: Map<number, { size: number; elements: Elements<unknown> }> | null = null;
  /** Of the hash maps whose tables are here. */
  headers: Headers | null = null;
  /** What the latest casts of byte pointers gave. It goes when the runs of objects change. */
  casts: { offset: number; layout: unknown; elements: unknown }[] | null = null;
  /** Of the structs that are kept here as bytes. */
  flatRuns: Run<unknown>[] | null = null;
  private dataView: DataView | null = null;
  private wordView: BigInt64Array | null = null;

  constructor(size: number) {
    this.size = size;
  }

  get bytes(): Uint8Array {
    if (this.memory === null) {
      if (this.isDangling) {
        panic(`use of address 0x${(this.address ?? 0).toString(16)}, where nothing is allocated`);
      }
      this.memory = new Uint8Array(this.size);
      rememberOrigin(this.memory, new Location(this, 0));
    }
    return this.memory;
  }

  get data(): DataView {
    return (this.dataView ??= new DataView(this.bytes.buffer));
  }

  get words(): BigInt64Array {
    return (this.wordView ??= new BigInt64Array(this.bytes.buffer, 0, Math.floor(this.size / 8)));
  }
}

export class Location {
  declare readonly block: Block;
  declare readonly offset: number;

  constructor(block: Block, offset: number) {
    this.block = block;
    this.offset = offset;
  }

  plus(distance: number): Location {
    return distance === 0 ? this : new Location(this.block, this.offset + distance);
  }
}

/** A hidden property of the buffer itself is read far faster than a `WeakMap`. */
const ORIGIN = /* @__PURE__ */ Symbol("origin");

interface Placed {
  readonly [ORIGIN]?: Location;
}

/** A new buffer is given the property at once, so that the engine meets one shape of each kind. */
export function rememberOrigin<Buffer>(buffer: Buffer, origin?: Location): Buffer {
  return Object.defineProperty(buffer, ORIGIN, { value: origin, writable: true });
}

/** Where a typed array begins, if anything has asked before. */
export function knownOrigin(buffer: object): Location | undefined {
  return (buffer as Placed)[ORIGIN];
}

/** As `knownOrigin`, kept apart so that the engine meets only arrays of bytes here. */
export function knownBlock(buffer: Uint8Array): Block | null {
  return (buffer as Placed)[ORIGIN]?.block ?? null;
}

export function originOf(buffer: TypedArray): Location {
  let origin = knownOrigin(buffer);
  if (origin === undefined) {
    // JavaScript may hand over several typed arrays that share their memory.
    let whole = knownOrigin(buffer.buffer);
    if (whole === undefined) {
      const block = new Block(buffer.buffer.byteLength);
      block.memory = new Uint8Array(buffer.buffer);
      whole = new Location(block, 0);
      rememberOrigin(buffer.buffer, whole);
      rememberOrigin(block.memory, whole);
    }
    origin = whole.plus(buffer.byteOffset);
    rememberOrigin(buffer, origin);
  }
  return origin;
}

/** After bytes have been copied, copies what the block keeps beside them. */
export function carrySideData(from: Location, to: Location, length: number): void {
  const { pins, tags } = from.block;
  const { block, offset: start } = to;
  if (tags !== null)
    (block.tags ??= new Uint8Array(block.size + 1)).set(
      tags.subarray(from.offset, from.offset + length),
      start,
    );
  if (pins === null) return;
  const carried: [number, unknown][] = [];
  for (let offset = (from.offset + 7) & -8; offset < from.offset + length; offset += 8) {
    const pinned = pins.get(offset);
    if (pinned !== undefined) carried.push([start + offset - from.offset, pinned]);
  }
  block.pins ??= new Map();
  for (const [offset, pinned] of carried) block.pins.set(offset, pinned);
}
