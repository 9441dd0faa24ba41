// Written from the template in zig2ts's scripts/slice-classes.ts. Change that, not this.
import { outOfBounds } from "../language/panic.js";
import { compact } from "./compact.js";
import { Elements } from "./elements.js";
import { Pool } from "./pool.js";
import { isForeignSlice, lendBytes, shareForeignSlice, shareTypedArray } from "./sharing.js";

/** A slice or array of `u8`, which is also Zig's string. */
export class Bytes extends Elements<number> {
  declare readonly buffer: Uint8Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: Uint8Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<Uint8Array> = /* @__PURE__ */ new Pool(Uint8Array);

  static blank(length: number): Bytes {
    const { pool } = Bytes;
    if (!pool.serves(length)) return new Bytes(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new Bytes(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice or a typed array, and copies an ordinary array. */
  static from(values: Bytes | Uint8Array | readonly number[]): Bytes {
    if (values instanceof Bytes) return values;
    if (values instanceof Uint8Array) return shareTypedArray(Bytes, Uint8Array, values);
    if (isForeignSlice(values)) return shareForeignSlice(Bytes, Uint8Array, values);
    const made = Bytes.blank(values.length);
    for (let index = 0; index < values.length; index++) made.put(index, values[index]!);
    return made;
  }

  at(index: number): number {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    return this.buffer[(this.offset + index) | 0]!;
  }

  set(index: number, value: number): void {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    this.buffer[(this.offset + index) | 0] = value;
  }

  get(index: number): number {
    return this.buffer[(this.offset + index) | 0]!;
  }

  put(index: number, value: number): void {
    this.buffer[(this.offset + index) | 0] = value;
  }

  view(from: number, length: number): this {
    return new Bytes(this.buffer, this.offset + from, length) as this;
  }

  /** The same memory as a typed array, for the runtime's own use. */
  subarray(): Uint8Array {
    if (this.length === 0) return new Uint8Array(0);
    return this.buffer.subarray(this.offset, this.offset + this.length);
  }

  /** The same memory as a typed array. Its `buffer` holds nothing else, so it can be transferred. */
  toTypedArray(): Uint8Array {
    return lendBytes(this.buffer, this.subarray());
  }

  /** Decodes the bytes as UTF-8. */
  override toString(): string {
    return new TextDecoder("utf8", { ignoreBOM: true }).decode(this.subarray());
  }

  override toJSON(): unknown {
    return this.toString();
  }
}
