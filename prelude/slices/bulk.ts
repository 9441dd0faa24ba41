/** Whole runs at a time: `@memcpy`, `@memset`, and the making and copying of arrays. */
import { panic } from "../language/panic.js";
import { Block, carrySideData, knownBlock, Location } from "../memory/blocks.js";
import { boundElementsAt } from "../memory/casts.js";
import { newValue, shapeOf, type Layout, type Shape } from "../memory/layout.js";
import { locateElements, strideOf } from "../memory/locate.js";
import { evict, flush, hasObjectRunsNear, refresh } from "../memory/object-runs.js";
import type { Elements } from "./elements.js";
import { Slice } from "./object-slices.js";
import { Bytes } from "./slices.js";

/** Below this, a loop is faster than the built-in copy. */
const SHORT = 48;

function moveBytes(
  target: Uint8Array,
  to: number,
  source: Uint8Array,
  from: number,
  length: number,
): void {
  if (length > SHORT) {
    if (target === source) target.copyWithin(to, from, from + length);
    else target.set(source.subarray(from, from + length), to);
  } else if (to <= from) {
    for (let index = 0; index < length; index++) target[to + index] = source[from + index]!;
  } else {
    for (let index = length - 1; index >= 0; index--) target[to + index] = source[from + index]!;
  }
}

/** The block that holds the first `length` of these bytes, if objects or pointers may lie there. */
function inhabitedBlock({ buffer, offset }: Bytes, length: number): Block | null {
  const block = knownBlock(buffer);
  return block !== null &&
    (block.pins !== null ||
      block.tags !== null ||
      hasObjectRunsNear(block, offset, offset + length))
    ? block
    : null;
}

function copyBytes(target: Bytes, source: Bytes, length: number): void {
  const from = inhabitedBlock(source, length);
  const to = inhabitedBlock(target, length);
  if (from === null && to === null)
    moveBytes(target.buffer, target.offset, source.buffer, source.offset, length);
  else copyInhabited(target, to, source, from, length);
}

/** `@memcpy(target[at..][0..source.len], source)`, into a writer's buffer, where it is known to fit. */
export function copyBytesTo(target: Bytes, at: number, source: Bytes): void {
  const { length } = source;
  const start = target.offset + at;
  const block = knownBlock(target.buffer);
  if (
    inhabitedBlock(source, length) === null &&
    (block === null || !hasObjectRunsNear(block, start, start + length))
  )
    moveBytes(target.buffer, start, source.buffer, source.offset, length);
  else copyBytes(target.view(at, length), source, length);
}

function copyInhabited(
  target: Bytes,
  to: Block | null,
  source: Bytes,
  from: Block | null,
  length: number,
): void {
  if (from !== null) flush(from, source.offset, source.offset + length);
  if (to !== null) flush(to, target.offset, target.offset + length);
  moveBytes(target.buffer, target.offset, source.buffer, source.offset, length);
  if (from !== null)
    carrySideData(new Location(from, source.offset), locateElements(target), length);
  if (to !== null) refresh(to, target.offset, target.offset + length);
}

function copyNumbers(target: Elements<unknown>, source: Elements<unknown>, length: number): void {
  const into = target.buffer as Float64Array;
  const out = source.buffer as Float64Array;
  if (length > 16 && ArrayBuffer.isView(into) && ArrayBuffer.isView(out)) {
    const stride = strideOf(target);
    into.set(
      out.subarray(source.offset * stride, (source.offset + length) * stride),
      target.offset * stride,
    );
  } else if (into !== out || target.offset <= source.offset) {
    for (let index = 0; index < length; index++) target.put(index, source.get(index));
  } else {
    for (let index = length - 1; index >= 0; index--) target.put(index, source.get(index));
  }
}

function moveItems(
  target: Slice<unknown>,
  source: Slice<unknown>,
  length: number,
  isBackward: boolean,
): void {
  const { buffer: into, offset: to } = target;
  const { buffer: out, offset: from } = source;
  if (isBackward)
    for (let index = length - 1; index >= 0; index--) into[to + index] = out[from + index];
  else for (let index = 0; index < length; index++) into[to + index] = out[from + index];
}

function copyObjects(target: Slice<unknown>, source: Slice<unknown>, length: number): void {
  const shape = shapeOf(target.run.layout);
  const isBackward = target.buffer === source.buffer && target.offset > source.offset;
  if (shape.flat !== undefined && target.run.isBound && source.run.isBound && length > 4) {
    const [to, from] = [locateElements(target), locateElements(source)];
    return moveBytes(to.block.bytes, to.offset, from.block.bytes, from.offset, length * shape.size);
  }
  if (target.isInBytes && source.isInBytes) {
    const [to, from] = [locateElements(target), locateElements(source)];
    moveBytes(to.block.bytes, to.offset, from.block.bytes, from.offset, length * shape.size);
    return carrySideData(from, to, length * shape.size);
  }
  const isPlain = target.run.load === null && source.run.load === null && !source.run.isBound;
  if (isPlain && !target.run.isBound && shape.store === newValue)
    return moveItems(target, source, length, isBackward);
  for (let step = 0; step < length; step++) {
    const index = isBackward ? length - 1 - step : step;
    const value = isPlain ? source.buffer[source.offset + index] : source.slot(index);
    if (value === undefined) continue;
    const existing = target.run.isBound ? target.slot(index) : target.buffer[target.offset + index];
    target.put(index, existing === undefined ? shape.copy(value) : shape.store(existing, value));
  }
}

/** `@memmove`, and assignment to an array. Gives the target. */
export function copyElements<Run extends Elements<unknown>>(
  target: Run,
  source: Elements<unknown>,
  length: number = target.length,
): Run {
  if (length === 0) return target;
  if (target instanceof Bytes) copyBytes(target, source as Bytes, length);
  else if (target instanceof Slice) copyObjects(target, source as Slice<unknown>, length);
  else copyNumbers(target, source, length);
  return target;
}

export function memmove(target: Elements<unknown>, source: Elements<unknown>): void {
  if (target.length !== source.length)
    panic("source and destination arguments have non-equal lengths");
  copyElements(target, source);
}

export function memcpy(
  target: Elements<unknown>,
  source: Elements<unknown>,
  length?: number,
): void {
  if (length === undefined && target.length !== source.length) {
    panic("source and destination arguments have non-equal lengths");
  }
  const count = length ?? target.length;
  if (target.buffer === source.buffer && Math.abs(target.offset - source.offset) < count) {
    if (!(target instanceof Slice) || shapeOf(target.run.layout).size > 0)
      panic("@memcpy arguments alias");
  }
  copyElements(target, source, count);
}

/** `@memset`. Gives the target. */
export function fill<T, Run extends Elements<T>>(
  target: Run & Elements<T>,
  value: NoInfer<T>,
): Run {
  const { offset, length } = target;
  if (length === 0) return target;
  if (target instanceof Slice) {
    const shape = shapeOf(target.run.layout);
    for (let index = 0; index < length; index++) {
      const existing = target.run.isBound ? target.slot(index) : target.buffer[offset + index];
      target.put(index, existing === undefined ? shape.copy(value) : shape.store(existing, value));
    }
  } else if (
    length > 16 &&
    ArrayBuffer.isView(target.buffer) &&
    (strideOf(target) === 1 || value === 0)
  ) {
    const stride = strideOf(target);
    (target.buffer as Float64Array).fill(
      value as number,
      offset * stride,
      (offset + length) * stride,
    );
  } else {
    for (let index = 0; index < length; index++) target.put(index, value);
  }
  const block = target instanceof Bytes ? inhabitedBlock(target, length) : null;
  if (block !== null) {
    // An object that is only partly overwritten keeps the rest of its bytes.
    flush(block, offset, offset + length);
    (target.buffer as Uint8Array).fill(value as number, offset, offset + length);
    refresh(block, offset, offset + length);
  }
  return target;
}

/** `@memset(memory, undefined)`: whatever objects lived there are gone. */
export function invalidate(memory: Bytes): void {
  const block = inhabitedBlock(memory, memory.length);
  if (block !== null) evict(block, memory.offset, memory.offset + memory.length);
}

function copyOfBytes(source: Bytes): Bytes {
  const made = Bytes.blank(source.length);
  if (inhabitedBlock(source, source.length) !== null) copyBytes(made, source, source.length);
  else moveBytes(made.buffer, made.offset, source.buffer, source.offset, source.length);
  return made;
}

/** A copy of an array. `extra` is 1 when it has a sentinel. */
export function copyArray<Run extends Elements<unknown>>(source: Run, extra = 0): Run {
  if (source instanceof Bytes && extra === 0)
    return copyOfBytes(source) as Elements<unknown> as Run;
  const length = source.length + extra;
  const made =
    source instanceof Slice
      ? blankObjects(length, source.run.layout)
      : (source.constructor as unknown as { blank(length: number): Run }).blank(length);
  copyElements(made, source, length);
  return (extra === 0 ? made : made.view(0, source.length)) as Run;
}

/** A table with more rows than this makes each on first use. */
const MOST_ROWS_MADE = 16_384;

/** Spares `get` the making of rows: see `Slice.slot`. */
export function withRowsMade<T>(table: Slice<T>): Slice<T> {
  const { items } = table.run;
  // An array that grew out of order would become a dictionary, which is slow to read.
  if (table.run.isBound && items.length === 0) items.length = table.length;
  if (table.length <= MOST_ROWS_MADE)
    for (let index = 0; index < table.length; index++) table.run.touch(table.offset + index);
  return table;
}

function holdsNumbers({ element, storage }: Shape<unknown>): boolean {
  return element === undefined ? storage !== undefined : holdsNumbers(shapeOf(element));
}

/** An undefined array of objects. Rows of numbers share one buffer, so that they can be flattened. */
export function blankObjects<T>(length: number, layout: Layout<T>): Slice<T> {
  const shape = shapeOf(layout);
  // A vector's shape knows nothing of its bytes unless the program looks at them.
  const isRow = shape.element !== undefined && shape.isDefined && holdsNumbers(shape);
  if (!isRow) return Slice.blank(length, layout);
  return withRowsMade(
    boundElementsAt(new Location(new Block(length * shape.size), 0), layout, length) as Slice<T>,
  );
}

/** An array of arrays of numbers, from its rows. */
export function rows<T>(values: readonly NoInfer<T>[], layout: Layout<T>): Slice<T> {
  return copyElements(blankObjects(values.length, layout), Slice.from(values, layout));
}

/** Fills an array that was made one element too long with its sentinel, and gives the rest. */
export function terminate<Run extends Elements<unknown>>(
  run: Run,
  sentinel: ReturnType<Run["get"]>,
): Run {
  run.put(run.length - 1, sentinel);
  return run.view(0, run.length - 1);
}

/** `++` and `**`: fills `target` with the parts, over and over. */
export function join<Run extends Elements<unknown>>(
  target: Run,
  ...parts: Elements<unknown>[]
): Run {
  for (let filled = 0; filled < target.length;) {
    for (const part of parts) {
      copyElements(target.view(filled, part.length), part);
      filled += part.length;
    }
  }
  return target;
}

/** Fills a vector lane by lane. */
export function lanes<Run extends Elements<unknown>>(
  target: Run,
  lane: (index: number) => ReturnType<Run["get"]>,
): Run {
  for (let index = 0; index < target.length; index++) target.put(index, lane(index));
  return target;
}

export function reduceLanes<T>(source: Elements<T>, combine: (left: T, right: T) => T): T {
  let result = source.get(0);
  for (let index = 1; index < source.length; index++) result = combine(result, source.get(index));
  return result;
}

/** Whether `inner` begins after the start of `outer` and before its end. */
export function startsInside(inner: Bytes, outer: Bytes): boolean {
  return (
    inner.buffer === outer.buffer &&
    inner.offset > outer.offset &&
    inner.offset < outer.offset + outer.length
  );
}
