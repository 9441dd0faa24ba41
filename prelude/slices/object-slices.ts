import { outOfBounds } from "../language/panic.js";
import type { Block } from "../memory/blocks.js";
import { shapeOf, type Layout, type Shape } from "../memory/layout.js";
import { compact } from "./compact.js";
import { Elements } from "./elements.js";
import { isForeignSlice } from "./sharing.js";
import type { Bytes } from "./slices.js";

/** The store settles the array's kind at once, so that the engine meets only one in `get` and `put`. */
export function untouched<T>(length: number): (T | undefined)[] {
  const items = new Array<T | undefined>(length);
  if (length > 0) items[0] = undefined;
  return items;
}

/** Values of one type that lie side by side, and where they lie once someone has asked. */
export class Run<T> {
  declare readonly layout: Layout<T>;
  /** An element that was never touched is a hole. */
  declare readonly items: (T | undefined)[];
  /** The bytes that an allocator gave for these values. */
  declare backing: Bytes | null;
  declare block: Block | null;
  declare start: number;
  /** Makes an untouched element from the block's bytes. Null where that element is blank. */
  declare load: ((index: number) => T) | null;
  /** The bytes are the truth, and the items only views of them. */
  declare isBound: boolean;

  constructor(layout: Layout<T>, items: (T | undefined)[], backing: Bytes | null = null) {
    this.layout = layout;
    this.items = items;
    this.backing = backing;
    this.block = null;
    this.start = 0;
    this.load = null;
    this.isBound = false;
  }

  touch(index: number): T {
    const made = this.load === null ? shapeOf(this.layout).blank() : this.load(index);
    if (index >= 0 && (!this.isBound || shapeOf(this.layout).isObject)) this.items[index] = made;
    return made;
  }
}

/** A run of anything but numbers and bools. */
export class Slice<T> extends Elements<T> {
  declare readonly buffer: (T | undefined)[];
  declare readonly offset: number;
  declare readonly length: number;
  declare readonly run: Run<T>;

  constructor(run: Run<T>, offset: number, length: number) {
    super();
    this.buffer = run.items;
    this.offset = compact(offset);
    this.length = compact(length);
    this.run = run;
  }

  /** Whether it is a `ViewSlice`. Asking this way keeps that class out of bundles that make none. */
  get isInBytes(): boolean {
    return false;
  }

  static blank<T>(length: number, layout: Layout<T>): Slice<T> {
    return new Slice(new Run(layout, untouched<T>(length)), 0, length);
  }

  /** Shares the array. */
  static from<T>(values: Slice<T> | readonly NoInfer<T>[], layout: Layout<T>): Slice<T> {
    if (values instanceof Slice) return values;
    // Its elements are instances of another folder's classes, which may be laid out differently.
    if (isForeignSlice(values))
      throw new TypeError("this slice is from another output folder, or holds numbers");
    return new Slice(new Run(layout, values as T[]), 0, values.length);
  }

  at(index: number): T {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    return this.get(index);
  }

  set(index: number, value: T): void {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    this.buffer[(this.offset + index) | 0] = value;
  }

  get(index: number): T {
    const found = this.buffer[(this.offset + index) | 0];
    return found === undefined ? this.run.touch(this.offset + index) : found;
  }

  /** Once `get` has had to make an element, the engine lifts nothing out of any loop that calls it. */
  override slot(index: number): T {
    const position = (this.offset + index) | 0;
    return this.buffer[position] === undefined
      ? this.run.touch(position)
      : (this.buffer[position] as T);
  }

  put(index: number, value: T): void {
    this.buffer[(this.offset + index) | 0] = value;
  }

  /** `put(index, source.get(from))`. This and the next two serve types that may be flat. */
  putFrom(index: number, source: Slice<T>, from: number): void {
    this.put(index, source.get(from));
  }

  /** As `putFrom`, and panics if an index is out of bounds. */
  setFrom(index: number, source: Slice<T>, from: number): void {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    if (from >= source.length || from < 0) outOfBounds(from, source.length);
    this.putFrom(index, source, from);
  }

  /** Panics if an index is out of bounds. */
  swap(first: number, second: number): void {
    const value = this.at(first);
    this.put(first, this.at(second));
    this.put(second, value);
  }

  view(from: number, length: number): this {
    return new Slice(this.run, this.offset + from, length) as this;
  }
}

/** What an undefined slice of objects holds. */
export function emptySlice<T>(layout: Layout<T>): Slice<T> {
  return (layout.empty ??= Slice.blank(0, layout)) as Slice<T>;
}

/** Elements that lie in bytes. Reading one makes a view or a value, and keeps nothing. */
export class ViewSlice<T> extends Slice<T> {
  declare readonly shape: Shape<T>;

  constructor(run: Run<T>, offset: number, length: number) {
    super(run, offset, length);
    this.shape = shapeOf(run.layout);
  }

  override get isInBytes(): boolean {
    return true;
  }

  override get(index: number): T {
    const { run, shape } = this;
    return shape.read(run.block!, run.start + (this.offset + index) * shape.size);
  }

  override slot(index: number): T {
    return this.get(index);
  }

  override put(index: number, value: T): void {
    const { run, shape } = this;
    shape.write(run.block!, run.start + (this.offset + index) * shape.size, value);
  }

  override set(index: number, value: T): void {
    if (index >= this.length || index < 0) outOfBounds(index, this.length);
    this.put(index, value);
  }

  override view(from: number, length: number): this {
    return new ViewSlice(this.run, this.offset + from, length) as this;
  }
}
