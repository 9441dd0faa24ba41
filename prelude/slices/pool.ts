/**
 * Small arrays of numbers are carved from larger ones. A typed array of its own takes ten times as
 * long to make, and some 200 bytes. No part is handed out twice, so the garbage collector frees a
 * chunk with the last array in it.
 */
import { rememberOrigin } from "../memory/blocks.js";
import type { Elements } from "./elements.js";

const ALIGNMENT = 16;
/** Small, because one long-lived array keeps its whole chunk alive. */
const CHUNK_BYTES = 4096;
const LONGEST_CARVED_BYTES = 512;
const SCRATCH_CHUNK_BYTES = 32_768;

interface ArrayClass<Buffer> {
  new (length: number): Buffer;
  readonly BYTES_PER_ELEMENT: number;
}

/** Counts in elements, each of which takes `stride` entries of the typed array. */
export class Pool<Buffer> {
  /** The chunk that the latest part came from. */
  declare buffer: Buffer;
  /** The most elements that are worth carving. */
  declare readonly longest: number;
  /** For local buffers, which would otherwise fill the chunks that longer-lived arrays hold. */
  declare scratch: Pool<Buffer> | null;
  declare private used: number;
  declare private readonly capacity: number;
  declare private readonly step: number;
  declare readonly array: ArrayClass<Buffer>;
  declare readonly stride: number;
  declare private readonly empty: Buffer;

  constructor(array: ArrayClass<Buffer>, stride = 1, chunkBytes: number = CHUNK_BYTES) {
    const size = array.BYTES_PER_ELEMENT * stride;
    this.buffer = this.empty = rememberOrigin(new array(0));
    this.longest = (LONGEST_CARVED_BYTES / size) | 0;
    this.scratch = null;
    this.used = this.capacity = (chunkBytes / size) | 0;
    this.step = (ALIGNMENT / size) | 0;
    this.array = array;
    this.stride = stride;
  }

  /** Whether an array of this length should come from `take`, and not from `apart`. */
  serves(length: number): boolean {
    return length > 0 && length <= this.longest;
  }

  /** The offset in `buffer` of `length` zeroed elements. */
  take(length: number): number {
    if (this.used + length > this.capacity) this.refill();
    const start = this.used;
    // The gap keeps a pointer just past the end out of the next array.
    this.used = (start + length + this.step) & -this.step;
    return start;
  }

  apart(length: number): Buffer {
    return length === 0 ? this.empty : rememberOrigin(new this.array(length * this.stride));
  }

  private refill(): void {
    this.buffer = this.apart(this.capacity);
    this.used = 0;
  }
}

interface PooledKind<Run> {
  new (buffer: never, offset: number, length: number): Run;
  readonly pool: Pool<object>;
}

/** As `kind.blank(length)`, for a local buffer of up to 4 kB. */
export function pooled<Run extends Elements<unknown>>(kind: PooledKind<Run>, length: number): Run {
  const { array, stride } = kind.pool;
  const pool = (kind.pool.scratch ??= new Pool(array, stride, SCRATCH_CHUNK_BYTES));
  const offset = pool.take(length);
  return new kind(pool.buffer as never, offset, length);
}

/**
 * The address of an array that asks for more alignment than a pool gives: every so many elements.
 * The first such address moves the array to memory of its own.
 */
export function overaligned<Run extends Elements<unknown>>(array: Run, elements: number): Run {
  if (array.offset % elements === 0) return array;
  const kind = array.constructor as PooledKind<Run>;
  // One more element takes any sentinel along.
  const moved = new kind(kind.pool.apart(array.length + 1) as never, 0, array.length);
  for (let index = 0; index <= array.length; index++) moved.put(index, array.get(index));
  return Object.assign(array, moved);
}
