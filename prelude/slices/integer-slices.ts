// Written from the template in zig2ts's scripts/slice-classes.ts. Change that, not this.
import { outOfBounds } from "../language/panic.js";
import { compact } from "./compact.js";
import { Elements } from "./elements.js";
import { Pool } from "./pool.js";
import { isForeignSlice, shareForeignSlice, shareTypedArray } from "./sharing.js";

/** A slice or array of signed integers of up to 8 bits. */
export class I8Slice extends Elements<number> {
  declare readonly buffer: Int8Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: Int8Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<Int8Array> = /* @__PURE__ */ new Pool(Int8Array);

  static blank(length: number): I8Slice {
    const { pool } = I8Slice;
    if (!pool.serves(length)) return new I8Slice(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new I8Slice(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice or a typed array, and copies an ordinary array. */
  static from(values: I8Slice | Int8Array | readonly number[]): I8Slice {
    if (values instanceof I8Slice) return values;
    if (values instanceof Int8Array) return shareTypedArray(I8Slice, Int8Array, values);
    if (isForeignSlice(values)) return shareForeignSlice(I8Slice, Int8Array, values);
    const made = I8Slice.blank(values.length);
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
    return new I8Slice(this.buffer, this.offset + from, length) as this;
  }
}

/** A slice or array of unsigned integers of 9 to 16 bits. */
export class U16Slice extends Elements<number> {
  declare readonly buffer: Uint16Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: Uint16Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<Uint16Array> = /* @__PURE__ */ new Pool(Uint16Array);

  static blank(length: number): U16Slice {
    const { pool } = U16Slice;
    if (!pool.serves(length)) return new U16Slice(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new U16Slice(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice or a typed array, and copies an ordinary array. */
  static from(values: U16Slice | Uint16Array | readonly number[]): U16Slice {
    if (values instanceof U16Slice) return values;
    if (values instanceof Uint16Array) return shareTypedArray(U16Slice, Uint16Array, values);
    if (isForeignSlice(values)) return shareForeignSlice(U16Slice, Uint16Array, values);
    const made = U16Slice.blank(values.length);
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
    return new U16Slice(this.buffer, this.offset + from, length) as this;
  }
}

/** A slice or array of signed integers of 9 to 16 bits. */
export class I16Slice extends Elements<number> {
  declare readonly buffer: Int16Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: Int16Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<Int16Array> = /* @__PURE__ */ new Pool(Int16Array);

  static blank(length: number): I16Slice {
    const { pool } = I16Slice;
    if (!pool.serves(length)) return new I16Slice(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new I16Slice(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice or a typed array, and copies an ordinary array. */
  static from(values: I16Slice | Int16Array | readonly number[]): I16Slice {
    if (values instanceof I16Slice) return values;
    if (values instanceof Int16Array) return shareTypedArray(I16Slice, Int16Array, values);
    if (isForeignSlice(values)) return shareForeignSlice(I16Slice, Int16Array, values);
    const made = I16Slice.blank(values.length);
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
    return new I16Slice(this.buffer, this.offset + from, length) as this;
  }
}

/** A slice or array of unsigned integers of 17 to 32 bits. */
export class U32Slice extends Elements<number> {
  declare readonly buffer: Uint32Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: Uint32Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<Uint32Array> = /* @__PURE__ */ new Pool(Uint32Array);

  static blank(length: number): U32Slice {
    const { pool } = U32Slice;
    if (!pool.serves(length)) return new U32Slice(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new U32Slice(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice or a typed array, and copies an ordinary array. */
  static from(values: U32Slice | Uint32Array | readonly number[]): U32Slice {
    if (values instanceof U32Slice) return values;
    if (values instanceof Uint32Array) return shareTypedArray(U32Slice, Uint32Array, values);
    if (isForeignSlice(values)) return shareForeignSlice(U32Slice, Uint32Array, values);
    const made = U32Slice.blank(values.length);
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
    return new U32Slice(this.buffer, this.offset + from, length) as this;
  }
}

/** A slice or array of signed integers of 17 to 32 bits. */
export class I32Slice extends Elements<number> {
  declare readonly buffer: Int32Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: Int32Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<Int32Array> = /* @__PURE__ */ new Pool(Int32Array);

  static blank(length: number): I32Slice {
    const { pool } = I32Slice;
    if (!pool.serves(length)) return new I32Slice(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new I32Slice(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice or a typed array, and copies an ordinary array. */
  static from(values: I32Slice | Int32Array | readonly number[]): I32Slice {
    if (values instanceof I32Slice) return values;
    if (values instanceof Int32Array) return shareTypedArray(I32Slice, Int32Array, values);
    if (isForeignSlice(values)) return shareForeignSlice(I32Slice, Int32Array, values);
    const made = I32Slice.blank(values.length);
    for (let index = 0; index < values.length; index++) made.put(index, values[index]!);
    return made;
  }

  /** As `from`, for two to four numbers, with no array made on the way. */
  static of(first: number, second: number, third?: number, fourth?: number): I32Slice {
    const { pool } = I32Slice;
    const length = third === undefined ? 2 : fourth === undefined ? 3 : 4;
    const offset = pool.take(length);
    const { buffer } = pool;
    buffer[offset] = first;
    buffer[offset + 1] = second;
    if (third !== undefined) buffer[offset + 2] = third;
    if (fourth !== undefined) buffer[offset + 3] = fourth;
    return new I32Slice(buffer, offset, length);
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
    return new I32Slice(this.buffer, this.offset + from, length) as this;
  }
}

/** A slice or array of unsigned integers of 33 to 64 bits. */
export class U64Slice extends Elements<bigint> {
  declare readonly buffer: BigUint64Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: BigUint64Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<BigUint64Array> = /* @__PURE__ */ new Pool(BigUint64Array);

  static blank(length: number): U64Slice {
    const { pool } = U64Slice;
    if (!pool.serves(length)) return new U64Slice(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new U64Slice(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice or a typed array, and copies an ordinary array. */
  static from(values: U64Slice | BigUint64Array | readonly bigint[]): U64Slice {
    if (values instanceof U64Slice) return values;
    if (values instanceof BigUint64Array) return shareTypedArray(U64Slice, BigUint64Array, values);
    if (isForeignSlice(values)) return shareForeignSlice(U64Slice, BigUint64Array, values);
    const made = U64Slice.blank(values.length);
    for (let index = 0; index < values.length; index++) made.put(index, values[index]!);
    return made;
  }

  at(index: number): bigint {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    return this.buffer[(this.offset + index) | 0]!;
  }

  set(index: number, value: bigint): void {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    this.buffer[(this.offset + index) | 0] = value;
  }

  get(index: number): bigint {
    return this.buffer[(this.offset + index) | 0]!;
  }

  put(index: number, value: bigint): void {
    this.buffer[(this.offset + index) | 0] = value;
  }

  view(from: number, length: number): this {
    return new U64Slice(this.buffer, this.offset + from, length) as this;
  }
}

/** A slice or array of signed integers of 33 to 64 bits. */
export class I64Slice extends Elements<bigint> {
  declare readonly buffer: BigInt64Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: BigInt64Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<BigInt64Array> = /* @__PURE__ */ new Pool(BigInt64Array);

  static blank(length: number): I64Slice {
    const { pool } = I64Slice;
    if (!pool.serves(length)) return new I64Slice(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new I64Slice(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice or a typed array, and copies an ordinary array. */
  static from(values: I64Slice | BigInt64Array | readonly bigint[]): I64Slice {
    if (values instanceof I64Slice) return values;
    if (values instanceof BigInt64Array) return shareTypedArray(I64Slice, BigInt64Array, values);
    if (isForeignSlice(values)) return shareForeignSlice(I64Slice, BigInt64Array, values);
    const made = I64Slice.blank(values.length);
    for (let index = 0; index < values.length; index++) made.put(index, values[index]!);
    return made;
  }

  at(index: number): bigint {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    return this.buffer[(this.offset + index) | 0]!;
  }

  set(index: number, value: bigint): void {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    this.buffer[(this.offset + index) | 0] = value;
  }

  get(index: number): bigint {
    return this.buffer[(this.offset + index) | 0]!;
  }

  put(index: number, value: bigint): void {
    this.buffer[(this.offset + index) | 0] = value;
  }

  view(from: number, length: number): this {
    return new I64Slice(this.buffer, this.offset + from, length) as this;
  }
}
