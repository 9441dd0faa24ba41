// Written from the template in zig2ts's scripts/slice-classes.ts. Change that, not this.
import { outOfBounds } from "../language/panic.js";
import { compact } from "./compact.js";
import { Elements } from "./elements.js";
import { joinHalves } from "./halves.js";
import { Pool } from "./pool.js";
import { isForeignSlice, shareForeignSlice } from "./sharing.js";

/** A slice or array of `usize`. */
export class UsizeSlice<T extends number | bigint = number> extends Elements<T> {
  declare readonly buffer: Uint32Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: Uint32Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<Uint32Array> = /* @__PURE__ */ new Pool(Uint32Array, 2);

  static blank<T extends number | bigint = number>(length: number): UsizeSlice<T> {
    const { pool } = UsizeSlice;
    if (!pool.serves(length)) return new UsizeSlice(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new UsizeSlice(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice, and copies an ordinary array. */
  static from<T extends number | bigint = number>(
    values: UsizeSlice<T> | readonly NoInfer<T>[],
  ): UsizeSlice<T> {
    if (values instanceof UsizeSlice) return values;
    if (isForeignSlice(values)) return shareForeignSlice(UsizeSlice<T>, Uint32Array, values);
    const made = UsizeSlice.blank<T>(values.length);
    for (let index = 0; index < values.length; index++) made.put(index, values[index]!);
    return made;
  }

  at(index: number): T {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    return this.get(index);
  }

  set(index: number, value: T): void {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    this.put(index, value);
  }

  get(index: number): T {
    const at = (this.offset + index) << 1;
    const low = this.buffer[at]!;
    const high = this.buffer[at + 1]!;
    return (high === 0 ? low : joinHalves(low, high)) as T;
  }

  put(index: number, value: T): void {
    const at = (this.offset + index) << 1;
    if (typeof value === "number") {
      this.buffer[at] = value;
      this.buffer[at + 1] = Math.floor(value / 0x1_0000_0000);
    } else {
      this.buffer[at] = Number(BigInt(value) & 0xffffffffn);
      this.buffer[at + 1] = Number(BigInt(value) >> 32n);
    }
  }

  view(from: number, length: number): this {
    return new UsizeSlice(this.buffer, this.offset + from, length) as this;
  }
}

/** A slice or array of `isize`. */
export class IsizeSlice<T extends number | bigint = number> extends Elements<T> {
  declare readonly buffer: Int32Array;
  declare readonly offset: number;
  declare readonly length: number;

  constructor(buffer: Int32Array, offset: number, length: number) {
    super();
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
  }

  static readonly pool: Pool<Int32Array> = /* @__PURE__ */ new Pool(Int32Array, 2);

  static blank<T extends number | bigint = number>(length: number): IsizeSlice<T> {
    const { pool } = IsizeSlice;
    if (!pool.serves(length)) return new IsizeSlice(pool.apart(length), 0, length);
    const offset = pool.take(length);
    return new IsizeSlice(pool.buffer, offset, length);
  }

  /** Shares the memory of a slice, and copies an ordinary array. */
  static from<T extends number | bigint = number>(
    values: IsizeSlice<T> | readonly NoInfer<T>[],
  ): IsizeSlice<T> {
    if (values instanceof IsizeSlice) return values;
    if (isForeignSlice(values)) return shareForeignSlice(IsizeSlice<T>, Int32Array, values);
    const made = IsizeSlice.blank<T>(values.length);
    for (let index = 0; index < values.length; index++) made.put(index, values[index]!);
    return made;
  }

  at(index: number): T {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    return this.get(index);
  }

  set(index: number, value: T): void {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    this.put(index, value);
  }

  get(index: number): T {
    const at = (this.offset + index) << 1;
    const low = this.buffer[at]! >>> 0;
    const high = this.buffer[at + 1]!;
    return (high === 0 ? low : joinHalves(low, high)) as T;
  }

  put(index: number, value: T): void {
    const at = (this.offset + index) << 1;
    if (typeof value === "number") {
      this.buffer[at] = value;
      this.buffer[at + 1] = Math.floor(value / 0x1_0000_0000);
    } else {
      this.buffer[at] = Number(BigInt(value) & 0xffffffffn);
      this.buffer[at + 1] = Number(BigInt(value) >> 32n);
    }
  }

  view(from: number, length: number): this {
    return new IsizeSlice(this.buffer, this.offset + from, length) as this;
  }
}
