/**
 * Objects that live inside a block. While a run is in a block its objects are the truth, and the
 * bytes beneath are brought up to date only when they are copied or looked at.
 */
import type { Block } from "./blocks.js";
import { shapeOf, type Shape } from "./layout.js";
import type { Run } from "../slices/object-slices.js";

export function endOf(run: Run<unknown>): number {
  return run.start + run.items.length * shapeOf(run.layout).size;
}

function countUpTo(objectRuns: readonly Run<unknown>[], offset: number): number {
  let low = 0;
  let high = objectRuns.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (objectRuns[middle]!.start <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function admit(run: Run<unknown>, block: Block, start: number): void {
  run.block = block;
  run.start = start;
  block.casts = null;
  block.objectRuns ??= [];
  block.objectRuns.splice(countUpTo(block.objectRuns, start), 0, run);
}

export function dismiss(run: Run<unknown>): void {
  const objectRuns = run.block?.objectRuns;
  if (!objectRuns) return;
  run.block!.casts = null;
  const position = objectRuns.lastIndexOf(run, countUpTo(objectRuns, run.start) - 1);
  if (position !== -1) objectRuns.splice(position, 1);
}

/** The runs that touch the range, its ends included. */
export function objectRunsNear(block: Block, from: number, to: number): Run<unknown>[] {
  const objectRuns = block.objectRuns;
  if (objectRuns === null) return [];
  const last = countUpTo(objectRuns, to);
  let first = countUpTo(objectRuns, from);
  // A run with no items yet may stand between the range and the run that reaches into it.
  while (first > 0) {
    const before = objectRuns[first - 1]!;
    if (before.items.length > 0 && endOf(before) < from) break;
    first--;
  }
  return objectRuns.slice(first, last).filter((run) => endOf(run) >= from);
}

/** Whether `objectRunsNear` would find any. It makes no garbage, since every copy of bytes asks. */
export function hasObjectRunsNear({ objectRuns }: Block, from: number, to: number): boolean {
  if (objectRuns === null) return false;
  for (let position = countUpTo(objectRuns, to) - 1; position >= 0; position--) {
    const run = objectRuns[position]!;
    if (endOf(run) >= from) return true;
    if (run.items.length > 0) break;
  }
  return false;
}

/** Visits the touched items of unbound runs that overlap the range. */
function eachItem(
  block: Block,
  from: number,
  to: number,
  visit: (run: Run<unknown>, shape: Shape<unknown>, index: number, offset: number) => void,
): void {
  for (const run of objectRunsNear(block, from, to)) {
    const shape = shapeOf(run.layout);
    if (run.isBound || shape.size === 0) continue;
    const end = Math.min(run.items.length, Math.ceil((to - run.start) / shape.size));
    for (
      let index = Math.max(0, Math.floor((from - run.start) / shape.size));
      index < end;
      index++
    ) {
      if (run.items[index] !== undefined) visit(run, shape, index, run.start + index * shape.size);
    }
  }
}

/** Writes the objects in the range out to the bytes. */
export function flush(block: Block, from: number, to: number): void {
  eachItem(block, from, to, (run, shape, index, offset) =>
    shape.write(block, offset, run.items[index]),
  );
}

/** Reads the objects in the range back from the bytes. */
export function refresh(block: Block, from: number, to: number): void {
  for (const run of objectRunsNear(block, from, to)) loadFromBytes(run);
  eachItem(block, from, to, (run, shape, index, offset) => {
    run.items[index] = shape.store(run.items[index], shape.decode(block, offset));
  });
}

/** Makes the run's untouched items come from the bytes. */
export function loadFromBytes(run: Run<unknown>): void {
  const shape = shapeOf(run.layout);
  run.load ??= (index) => {
    const block = run.block!;
    const offset = run.start + index * shape.size;
    if (run.isBound) return shape.read(block, offset);
    if (index < 0) {
      // Pointer arithmetic went back past the place where the cast was made.
      for (const other of objectRunsNear(block, offset, offset)) {
        const position = (offset - other.start) / shape.size;
        if (other.layout === run.layout && Number.isInteger(position) && position >= 0) {
          return other.items[position] ?? other.touch(position);
        }
      }
      return shape.read(block, offset);
    }
    if (index >= run.items.length) claim(run, offset + shape.size);
    const claimed = run.items[index];
    return claimed === undefined ? shape.decode(block, offset) : claimed;
  };
}

/** A run is about to reach as far as `end`. Runs of its type there become part of it, and others go. */
function claim(run: Run<unknown>, end: number): void {
  const block = run.block!;
  const { size } = shapeOf(run.layout);
  const from = endOf(run);
  for (const other of objectRunsNear(block, from, end)) {
    if (
      other === run ||
      other.isBound ||
      other.start < from ||
      other.start >= end ||
      other.items.length === 0
    )
      continue;
    const shift = (other.start - run.start) / size;
    if (other.layout === run.layout && Number.isInteger(shift)) {
      other.items.forEach((item, index) => (run.items[shift + index] = item));
      other.load = (index) => run.items[shift + index] ?? run.touch(shift + index);
    } else flush(block, other.start, endOf(other));
    dismiss(other);
  }
}

/** Drops the objects in the range, whose memory is now undefined. */
export function evict(block: Block, from: number, to: number): void {
  if (!hasObjectRunsNear(block, from, to)) return;
  block.casts = null;
  for (const run of objectRunsNear(block, from, to)) {
    const end = endOf(run);
    if (run.start >= from && run.start < to && end <= to) dismiss(run);
    else if (!run.isBound && run.start < to && end > from) {
      const { size } = shapeOf(run.layout);
      const first = Math.max(0, Math.ceil((from - run.start) / size));
      if (end <= to) run.items.length = first;
      else run.items.fill(undefined, first, Math.floor((to - run.start) / size));
    }
  }
}

/** Makes the bytes the truth for a run, and its items views of them. */
export function bindRun(run: Run<unknown>): void {
  if (run.isBound) return;
  const shape = shapeOf(run.layout);
  const block = run.block!;
  run.items.forEach((item, index) => {
    if (item !== undefined) shape.write(block, run.start + index * shape.size, item);
  });
  run.isBound = true;
  block.casts = null;
  loadFromBytes(run);
  for (let index = 0; index < run.items.length; index++) {
    const offset = run.start + index * shape.size;
    if (run.items[index] !== undefined) shape.bind?.(run.items[index], block, offset);
    if (!shape.isObject) bindProperty(run.items, index, shape, block, offset);
  }
}

/** Replaces a property by an accessor of the bytes. */
export function bindProperty(
  owner: object,
  key: string | number,
  shape: Pick<Shape<unknown>, "read" | "write">,
  block: Block,
  offset: number,
): void {
  Object.defineProperty(owner, key, {
    get: () => shape.read(block, offset),
    set: (value: unknown) => shape.write(block, offset, value),
    enumerable: true,
    configurable: true,
  });
}
