/**
 * Small structs of numbers that are never changed in place are kept in their allocator's bytes, side
 * by side as in Zig. Reading one makes an object, which an engine usually manages to do without.
 */
import type { Block, Location } from "./blocks.js";
import { compact } from "./compact.js";
import { Elements } from "./elements.js";
import type { Layout, Shape } from "./layout.js";
import { Run, Slice } from "./object-slices.js";
import { outOfBounds } from "./panic.js";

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
    declare readonly start: number;

    constructor(run: Run<T>, data: DataView, offset: number, length: number) {
      super();
      this.buffer = run.items;
      this.offset = compact(offset);
      this.length = compact(length);
      this.run = run;
      this.data = data;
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

    override slot(index: number): T {
      return this.get(index);
    }

    view(from: number, length: number): this {
      return new FlatSlice(this.run, this.data, this.offset + from, length) as this;
    }
  }
  // It is a `Slice` without running that constructor, which then meets objects of only one shape.
  Object.setPrototypeOf(FlatSlice.prototype, Slice.prototype);

  return ({ block, offset }: Location, layout, length) => {
    const run = runAt(block, layout, offset % size);
    return new FlatSlice(run, block.data, (offset - run.start) / size, length);
  };
}
