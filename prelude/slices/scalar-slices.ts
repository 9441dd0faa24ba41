// Written from the template in zig2ts's scripts/slice-classes.ts. Change that, not this.
import { outOfBounds } from "../language/panic.js";
import { compact } from "./compact.js";
import { Elements } from "./elements.js";
import { Pool } from "./pool.js";
import { isForeignSlice, shareForeignSlice, shareTypedArray } from "./sharing.js";

/** A slice or array of `f32`. */
export class F32Slice extends Elements<number> {
  declare readonly buffer: Float32Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: Float32Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<Float32Array> = /* @__PURE__ */ new Pool(Float32Array);

  static blank(length: number): F32Slice {
    const { pool } = F32Slice;
    if (!pool.serves(length)) return new F32Slice(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new F32Slice(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice or a typed array, and copies an ordinary array. */
  static from(values: F32Slice | Float32Array | readonly number[]): F32Slice {
    if (values instanceof F32Slice) return values;
    if (values instanceof Float32Array) return shareTypedArray(F32Slice, Float32Array, values);
    if (isForeignSlice(values)) return shareForeignSlice(F32Slice, Float32Array, values);
    const made = F32Slice.blank(values.length);
    for (let index = 0; index < values.length; index++) made.put(index, values[index]!);
    return made;
  }

  /** As `from`, for two to four numbers, with no array made on the way. */
  static of(first: number, second: number, third?: number, fourth?: number): F32Slice {
    const { pool } = F32Slice;
    const length = third === undefined ? 2 : fourth === undefined ? 3 : 4;
    const offset = pool.take(length);
    const { buffer } = pool;
    buffer[offset] = first;
    buffer[offset + 1] = second;
    if (third !== undefined) buffer[offset + 2] = third;
    if (fourth !== undefined) buffer[offset + 3] = fourth;
    return new F32Slice(buffer, offset, length);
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
    return new F32Slice(this.buffer, this.offset + from, length) as this;
  }
}

/** A slice or array of `f64`. */
export class F64Slice extends Elements<number> {
  declare readonly buffer: Float64Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: Float64Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<Float64Array> = /* @__PURE__ */ new Pool(Float64Array);

  static blank(length: number): F64Slice {
    const { pool } = F64Slice;
    if (!pool.serves(length)) return new F64Slice(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new F64Slice(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice or a typed array, and copies an ordinary array. */
  static from(values: F64Slice | Float64Array | readonly number[]): F64Slice {
    if (values instanceof F64Slice) return values;
    if (values instanceof Float64Array) return shareTypedArray(F64Slice, Float64Array, values);
    if (isForeignSlice(values)) return shareForeignSlice(F64Slice, Float64Array, values);
    const made = F64Slice.blank(values.length);
    for (let index = 0; index < values.length; index++) made.put(index, values[index]!);
    return made;
  }

  /** As `from`, for two to four numbers, with no array made on the way. */
  static of(first: number, second: number, third?: number, fourth?: number): F64Slice {
    const { pool } = F64Slice;
    const length = third === undefined ? 2 : fourth === undefined ? 3 : 4;
    const offset = pool.take(length);
    const { buffer } = pool;
    buffer[offset] = first;
    buffer[offset + 1] = second;
    if (third !== undefined) buffer[offset + 2] = third;
    if (fourth !== undefined) buffer[offset + 3] = fourth;
    return new F64Slice(buffer, offset, length);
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
    return new F64Slice(this.buffer, this.offset + from, length) as this;
  }
}

/** A slice or array of `bool`. */
export class BoolSlice extends Elements<boolean> {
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

  static blank(length: number): BoolSlice {
    const { pool } = BoolSlice;
    if (!pool.serves(length)) return new BoolSlice(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new BoolSlice(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice, and copies an ordinary array. */
  static from(values: BoolSlice | readonly boolean[]): BoolSlice {
    if (values instanceof BoolSlice) return values;
    if (isForeignSlice(values)) return shareForeignSlice(BoolSlice, Uint8Array, values);
    const made = BoolSlice.blank(values.length);
    for (let index = 0; index < values.length; index++) made.put(index, values[index]!);
    return made;
  }

  at(index: number): boolean {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    return this.buffer[(this.offset + index) | 0]! !== 0;
  }

  set(index: number, value: boolean): void {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    this.buffer[(this.offset + index) | 0] = value ? 1 : 0;
  }

  get(index: number): boolean {
    return this.buffer[(this.offset + index) | 0]! !== 0;
  }

  put(index: number, value: boolean): void {
    this.buffer[(this.offset + index) | 0] = value ? 1 : 0;
  }

  view(from: number, length: number): this {
    return new BoolSlice(this.buffer, this.offset + from, length) as this;
  }
}
