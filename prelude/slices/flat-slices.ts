/**
 * Small structs of numbers that are only ever replaced whole are kept in their allocator's bytes, side
 * by side as in Zig. Reading one makes an object, which an engine usually manages to do without.
 */
import { Block, Location } from "../memory/blocks.js";
import { compact } from "./compact.js";
import { Elements } from "./elements.js";
import { shapeOf, type Layout, type Shape } from "../memory/layout.js";
import { Run, Slice } from "./object-slices.js";
import { outOfBounds } from "../language/panic.js";

/** One run stands for all that a block could hold of a type at one remainder of its size. */
function runAt<T>(block: Block, layout: Layout<T>, start: number): Run<T> {
  block.flatRuns ??= [];
  const known = block.flatRuns.find((each) => each.layout === layout && each.start === start);
  if (known !== undefined) return known as Run<T>;
  const run = new Run(layout, []);
  run.block = block;
  run.start = start;
  run.isBound = true;
  block.flatRuns.push(run);
  return run;
}

function swapWords(words: BigInt64Array, one: number, other: number): void {
  const word = words[one]!;
  words[one] = words[other]!;
  words[other] = word;
}

/** `read` and `write` take an offset in bytes. */
export function flatElements<T>(
  size: number,
  read: (data: DataView, at: number) => T,
  write: (data: DataView, at: number, value: T) => void,
): NonNullable<Shape<T>["flat"]> {
  // Each type has a class, so that an engine knows `read` and `write` from the slice alone.
  class FlatSlice extends Elements<T> {
    declare readonly buffer: object;
    declare readonly offset: number;
    declare readonly length: number;
    declare readonly run: Run<T>;
    declare readonly data: DataView;
    /** The whole block, if each element is two or more whole words of it. */
    declare readonly words: BigInt64Array | null;
    declare readonly start: number;

    constructor(
      run: Run<T>,
      data: DataView,
      words: BigInt64Array | null,
      offset: number,
      length: number,
    ) {
      super();
      this.buffer = run.items;
      this.offset = compact(offset);
      this.length = compact(length);
      this.run = run;
      this.data = data;
      this.words = words;
      this.start = (run.start + offset * size) | 0;
    }

    at(index: number): T {
      if (index >= this.length || index < 0) outOfBounds(index, this.length);
      return read(this.data, (this.start + Math.imul(index, size)) | 0);
    }

    set(index: number, value: T): void {
      if (index >= this.length || index < 0) outOfBounds(index, this.length);
      write(this.data, (this.start + Math.imul(index, size)) | 0, value);
    }

    get(index: number): T {
      return read(this.data, (this.start + Math.imul(index, size)) | 0);
    }

    put(index: number, value: T): void {
      write(this.data, (this.start + Math.imul(index, size)) | 0, value);
    }

    putFrom(index: number, source: FlatSlice, from: number): void {
      const { words } = this;
      // A slice of objects has no words.
      const others = source.words;
      if (!words || !others) return this.put(index, source.get(from));
      const to = (this.start + Math.imul(index, size)) >> 3;
      const at = (source.start + Math.imul(from, size)) >> 3;
      words[to] = others[at]!;
      words[to + 1] = others[at + 1]!;
      if (size > 16) words[to + 2] = others[at + 2]!;
      if (size > 24) words[to + 3] = others[at + 3]!;
    }

    swap(first: number, second: number): void {
      const { words, length } = this;
      if (words === null || first >= length || second >= length || (first | second) < 0)
        return Slice.prototype.swap.call(this, first, second);
      const one = (this.start + Math.imul(first, size)) >> 3;
      const other = (this.start + Math.imul(second, size)) >> 3;
      swapWords(words, one, other);
      swapWords(words, one + 1, other + 1);
      if (size > 16) swapWords(words, one + 2, other + 2);
      if (size > 24) swapWords(words, one + 3, other + 3);
    }

    override slot(index: number): T {
      return this.get(index);
    }

    view(from: number, length: number): this {
      return new FlatSlice(this.run, this.data, this.words, this.offset + from, length) as this;
    }
  }
  // It is a `Slice` without running that constructor, which then meets objects of only one shape.
  Object.setPrototypeOf(FlatSlice.prototype, Slice.prototype);

  return ({ block, offset }: Location, layout, length) => {
    const run = runAt(block, layout, offset % size);
    const isInWords = size >= 16 && (size | offset) % 8 === 0;
    return new FlatSlice(
      run,
      block.data,
      isInWords ? block.words : null,
      (offset - run.start) / size,
      length,
    );
  };
}

/** An undefined array of a type that has a flat form. */
export function blankFlat<T>(length: number, layout: Layout<T>): Slice<T> {
  const shape = shapeOf(layout);
  return shape.flat!(new Location(new Block(length * shape.size), 0), layout, length) as Slice<T>;
}
