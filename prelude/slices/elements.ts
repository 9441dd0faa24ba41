import { outOfBounds, panic } from "../language/panic.js";

/** Makes Node's `console.log` show what `toJSON` gives. */
function inspectAsJson({ prototype }: { readonly prototype: object }): boolean {
  return Reflect.defineProperty(prototype, Symbol.for("nodejs.util.inspect.custom"), {
    value(this: { toJSON(): unknown }): unknown {
      return this.toJSON();
    },
  });
}

/**
 * A run of elements in a buffer: a slice, a many-pointer, an array or a vector. Its own three
 * fields never change. Each kind of element has its own subclass with its own accessors, because
 * an engine specialises a function for the buffers that it has seen.
 */
export abstract class Elements<T> {
  declare readonly buffer: object;
  declare readonly offset: number;
  declare readonly length: number;

  /** Reads an element, and panics if the index is out of bounds. */
  abstract at(index: number): T;
  /** Writes an element, and panics if the index is out of bounds. */
  abstract set(index: number, value: T): void;
  /** As `at`, without the check. */
  abstract get(index: number): T;
  /** As `set`, without the check. */
  abstract put(index: number, value: T): void;
  /** `length` elements from `from` on, without a check. They are shared, not copied. */
  abstract view(from: number, length: number): this;

  /** As `get`, for an element that may be about to get its first value. */
  slot(index: number): T {
    return this.get(index);
  }

  /** As `slot`, and panics if the index is out of bounds. */
  slotAt(index: number): T {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    return this.slot(index);
  }

  /** Zig's `[from..to]`. The elements are shared, not copied. */
  slice(from: number, to: number = this.length): this {
    if (to > this.length && from <= to) outOfBounds(to, this.length);
    return this.span(from, to);
  }

  /** `[from..to :sentinel]`, which needs one more element after `to`. */
  sliceBefore(from: number, to: number): this {
    if (to >= this.length && from <= to) outOfBounds(to + 1, this.length);
    return this.slice(from, to);
  }

  /** `[from..to]` of a many-pointer, which has no length to check. */
  span(from: number, to: number): this {
    if (from > to) panic(`start index ${from} is larger than end index ${to}`);
    return this.view(from, to - from);
  }

  /** `[from..][0..length]` */
  window(from: number, length: number): this {
    if (from + length > this.length) outOfBounds(from + length, this.length);
    return this.view(from, length);
  }

  /** A many-pointer, moved forward. */
  plus(count: number): this {
    return this.view(count, 0);
  }

  minus(count: number): this {
    return this.view(-count, 0);
  }

  /** `[from..to]`, without a check. */
  range(from: number, to: number = this.length): this {
    return this.view(from, to - from);
  }

  *[Symbol.iterator](): IterableIterator<T> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }

  toJSON(): unknown {
    return [...this];
  }

  toString(): string {
    return [...this].join(",");
  }

  // `isolatedDeclarations` forbids a method with a computed name, and a bundler keeps a static block.
  protected static readonly isInspectable: boolean = /* @__PURE__ */ inspectAsJson(this);
}

/** An index into a sentinel-terminated run, where the sentinel itself may be read. */
export function sentinelIndex(index: number, length: number): number {
  if (index > length) outOfBounds(index, length);
  return index;
}

/** The same run with its sentinel as one more element. */
export function withSentinel<Run extends Elements<unknown>>(run: Run): Run {
  return run.view(0, run.length + 1);
}

export function checkSentinel<Run extends Elements<unknown>>(run: Run, sentinel: unknown): Run {
  const found = run.get(run.length);
  if (found !== sentinel) {
    const show = run.buffer instanceof Float32Array ? shortestSingle : String;
    panic(`sentinel mismatch: expected ${show(sentinel)}, found ${show(found)}`);
  }
  return run;
}

/** The length of a `for` loop over several inputs. */
export function sameLength(first: number, ...others: number[]): number {
  for (const other of others) {
    if (other !== first) panic("for loop over objects with non-equal lengths");
  }
  return first;
}

/** A `for` loop's range must not run backwards. */
export function checkRange(from: number, to: number | bigint): void {
  if (from > to) panic("integer overflow");
}

/** The fewest digits that still mean this `f32`. */
function shortestSingle(value: unknown): string {
  for (let digits = 1; digits < 9; digits++) {
    const rounded = Number(Number(value).toPrecision(digits));
    if (Math.fround(rounded) === value) return String(rounded);
  }
  return String(Number(Number(value).toPrecision(9)));
}
