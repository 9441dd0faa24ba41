/** From a block and an offset to a pointer of a given type: the second half of every pointer cast. */
import { panic } from "../language/panic.js";
import type { Elements } from "../slices/elements.js";
import { Run, Slice, ViewSlice } from "../slices/object-slices.js";
import { Bytes } from "../slices/slices.js";
import { addressOf, locateAddress, outward } from "./addresses.js";
import { Block, knownBlock, Location, originOf, rememberOrigin } from "./blocks.js";
import { linkOf, linkedElement, linkedField, setLink } from "./links.js";
import { shapeOf, type Layout, type Shape, type Storage, type TypedArray } from "./layout.js";
import { linkedParent, locate, locateElements } from "./locate.js";
import { ElementPointer, FieldPointer } from "./pointers.js";
import {
  admit,
  bindRun,
  endOf,
  evict,
  flush,
  hasObjectRunsNear,
  loadFromBytes,
  objectRunsNear,
} from "./object-runs.js";

/** An array whose entries are computed: for memory that no real array can be laid over. */
function computedArray<T>(
  properties: object,
  read: (index: number) => T,
  write: (index: number, value: T) => void,
): object {
  const indexOf = (key: string | symbol): number => (typeof key === "string" ? Number(key) : NaN);
  return new Proxy(properties, {
    get: (target, key): unknown =>
      Number.isNaN(indexOf(key)) ? Reflect.get(target, key) : read(indexOf(key)),
    set(target, key, value: T): boolean {
      if (Number.isNaN(indexOf(key))) return Reflect.set(target, key, value);
      write(indexOf(key), value);
      return true;
    },
  });
}

function unalignedArray(location: Location, storage: Storage): TypedArray {
  const { block, offset } = location;
  const size = storage.array.BYTES_PER_ELEMENT;
  const scratch = new Uint8Array(size);
  const entry = new storage.array(scratch.buffer, 0, 1);
  const made = computedArray<number | bigint>(
    { BYTES_PER_ELEMENT: size, subarray: (): Uint8Array => block.bytes },
    (index) => {
      scratch.set(block.bytes.subarray(offset + index * size, offset + (index + 1) * size));
      return entry[0]!;
    },
    (index, value) => {
      entry[0] = value;
      block.bytes.set(scratch, offset + index * size);
    },
  );
  rememberOrigin(made, location);
  return made as TypedArray;
}

/** Numbers that lie in the block's bytes. Takes no notice of any objects there. */
export function numbersAt(
  location: Location,
  storage: Storage,
  size: number,
  length: number,
): Elements<unknown> {
  const { block, offset } = location;
  const entrySize = storage.array.BYTES_PER_ELEMENT;
  if (block.isDangling || offset % entrySize !== 0) {
    return new storage.run(unalignedArray(location, storage) as never, 0, length);
  }
  if (storage.array === Uint8Array) return new storage.run(block.bytes as never, offset, length);
  const skew = offset % size;
  block.arrays ??= new Map();
  let array = skew === 0 ? block.arrays.get(storage.array) : undefined;
  if (array === undefined) {
    array = new storage.array(
      block.bytes.buffer as ArrayBuffer,
      skew,
      Math.floor((block.size - skew) / entrySize),
    );
    rememberOrigin(array, new Location(block, skew));
    if (skew === 0) block.arrays.set(storage.array, array);
  }
  return new storage.run(array as never, (offset - skew) / size, length);
}

export function bytesAt(location: Location, length: number): Bytes {
  return numbersAt(location, { run: Bytes, array: Uint8Array }, 1, length) as Bytes;
}

/** Elements for which the bytes are the truth. */
export function boundElementsAt(
  location: Location,
  layout: Layout<unknown>,
  length: number,
): Elements<unknown> {
  const shape = shapeOf(layout);
  if (shape.storage !== undefined) return numbersAt(location, shape.storage, shape.size, length);
  const { block, offset } = location;
  const run = new Run(layout, []);
  run.block = block;
  run.start = offset;
  run.isBound = true;
  // The rows of a table are kept once made, since loops read them over and over.
  if (shape.element === undefined) return new ViewSlice(run, 0, length);
  loadFromBytes(run);
  return new Slice(run, 0, length);
}

/** A place inside an object: an element of a run, or a field. */
type Found =
  | { readonly elements: Elements<unknown>; readonly index: number }
  | { readonly parent: object; readonly key: string | number; readonly layout: Layout<unknown> };

function searchElements(
  elements: Elements<unknown>,
  layout: Layout<unknown>,
  offset: number,
  wanted: Layout<unknown>,
): Found | null {
  const { size } = shapeOf(layout);
  if (size === 0) return layout === wanted ? { elements, index: 0 } : null;
  if (layout === wanted && offset % size === 0) return { elements, index: offset / size };
  const index = Math.floor(offset / size);
  if (index < 0 || index >= elements.length || shapeOf(layout).storage !== undefined) return null;
  return searchValue(linkedElement(elements, index), layout, offset - index * size, wanted);
}

function searchValue(
  value: unknown,
  layout: Layout<unknown>,
  offset: number,
  wanted: Layout<unknown>,
): Found | null {
  const shape = shapeOf(layout);
  if (typeof value !== "object" || value === null) return null;
  const payload = shape.payloadOf?.(value);
  if (payload)
    return searchElements(
      Slice.from([value], payload.layout),
      payload.layout,
      offset - payload.offset,
      wanted,
    );
  if (shape.element !== undefined)
    return searchElements(value as Elements<unknown>, shape.element, offset, wanted);
  for (const part of shape.parts?.(value) ?? []) {
    const inner = offset - part.offset;
    if (inner === 0 && part.layout === wanted) return { parent: value, key: part.key, layout };
    const inside = shapeOf(part.layout);
    if (inner < 0 || inner >= inside.size || !(inside.isObject || inside.payloadOf)) continue;
    const child = linkedField(value as Record<string | number, unknown>, part.key, layout);
    const found = searchValue(child, part.layout, inner, wanted);
    if (found !== null) return found;
  }
  return null;
}

/** Looks for a value of the wanted type that is already there. */
function search(
  near: readonly Run<unknown>[],
  offset: number,
  wanted: Layout<unknown>,
  mayExtend: boolean,
): Found | null {
  for (let position = near.length - 1; position >= 0; position--) {
    const run = near[position]!;
    if (run.isBound || run.start > offset) continue;
    if (offset === endOf(run) && offset !== run.start && !mayExtend) continue;
    const found = searchElements(
      new Slice(run, 0, run.items.length),
      run.layout,
      offset - run.start,
      wanted,
    );
    if (found !== null) return found;
  }
  return null;
}

/**
 * What a cast means for objects of another type that are already there: they are dead and make way,
 * or they live on in the same bytes, or the program was not compiled for either. With "view", the
 * bytes are in use as themselves too, whatever is there.
 */
export type Occupants = "replace" | "share" | "refuse" | "view";

/**
 * Gives the range a new type. If Zig defines neither layout, the old objects may make way for new
 * ones. Otherwise both types must see the same bytes, and the answer is true.
 */
function retype(
  location: Location,
  size: number,
  shape: Shape<unknown>,
  isOpenEnded: boolean,
  occupants: Occupants,
): boolean {
  const { block, offset } = location;
  let isShared = shape.isDefined || block.isDangling || occupants === "view";
  let isOccupied = false;
  for (const run of objectRunsNear(block, offset, offset + size)) {
    if (endOf(run) <= offset || run.start >= offset + size) continue;
    const isPlacedInBytes = run.load !== null && !run.isBound && !shapeOf(run.layout).isDefined;
    // A header in a buffer is cast to a many-pointer only to reach what lies beside it.
    if (isPlacedInBytes && isOpenEnded) continue;
    if (occupants === "refuse" && !isShared && !run.isBound && !shapeOf(run.layout).isDefined)
      panic("zig2ts cannot cast this opaque pointer to another struct; cast the pointer directly");
    if (
      occupants === "replace" &&
      !isShared &&
      !run.isBound &&
      (isPlacedInBytes || run.backing !== null) &&
      !shapeOf(run.layout).isDefined
    ) {
      // A pointer of the old type may still be read, and must then see the bytes.
      loadFromBytes(run);
      isOccupied = true;
      continue;
    }
    bindRun(run);
    isShared = true;
  }
  if (isOccupied) {
    flush(block, offset, offset + size);
    for (const run of objectRunsNear(block, offset, offset + size)) {
      if (run.items.length === 1 && run.start < offset + size && endOf(run) > offset)
        evict(block, run.start, endOf(run));
    }
    evict(block, offset, offset + size);
  }
  return isShared;
}

function settle(location: Location, layout: Layout<unknown>, length: number): Slice<unknown> {
  const run = new Run(layout, []);
  admit(run, location.block, location.offset);
  loadFromBytes(run);
  return new Slice(run, 0, length);
}

/** Where the bytes really are, if they lie in a struct's array that has memory of its own. See `linkedArray`. */
function inward(
  { block, offset }: Location,
  size: number,
  wanted: Layout<unknown>,
): Location | null {
  if (block.innerArrays === null) return null;
  for (const [start, array] of block.innerArrays) {
    if (offset < start || offset + size > start + array.size) continue;
    if (search(objectRunsNear(block, offset, offset), offset, wanted, false) !== null) return null;
    const own = locateElements(array.elements);
    return own.block === block ? null : own.plus(offset - start);
  }
  return null;
}

/** A slice of `length` elements at the location, or a many-pointer if no length is given. */
export function elementsAt<Result>(
  location: Location,
  layout: Layout<unknown>,
  length?: number,
  occupants: Occupants = "replace",
): Result {
  const shape = shapeOf(layout);
  const count = length ?? 0;
  const inner = inward(location, Math.max(1, count * shape.size), layout);
  if (inner !== null) return elementsAt(inner, layout, length, occupants);
  const { block, offset } = location;
  if (
    shape.isDefined &&
    !hasObjectRunsNear(block, offset, offset + Math.max(1, count * shape.size))
  )
    return boundElementsAt(location, layout, count) as Result;
  const near = objectRunsNear(block, offset, offset);
  const found = search(near, offset, layout, true);
  if (found !== null && "elements" in found) {
    const { elements, index } = found;
    const isWholeRun = elements instanceof Slice && elements.run.block === block;
    const end = offset + (elements.length - index) * shape.size;
    const isHolder = (run: Run<unknown>): boolean => run.start <= offset && endOf(run) > end;
    // The address of such an element came from the array, and leads back to it.
    const isArrayField = (): boolean => locateElements(elements).block.arrayFields !== null;
    if (!isWholeRun && length === undefined && near.some(isHolder) && !isArrayField()) {
      // A many-pointer may go on from this array into the next, as when vectors are flattened.
      near.filter(isHolder).forEach(bindRun);
      return boundElementsAt(location, layout, count) as Result;
    }
    if (isWholeRun || index + count <= elements.length)
      return elements.view(index, count) as Result;
  } else if (found !== null && shape.isObject && (length === 1 || !shape.isDefined)) {
    const run = new Run(layout, [
      linkedField(found.parent as Record<string | number, unknown>, found.key, found.layout),
    ]);
    run.block = block;
    run.start = offset;
    return new Slice(run, 0, count) as Result;
  }
  if (shape.flat !== undefined && block.flatRuns !== null)
    return shape.flat(location, layout, count) as Result;
  const size = Math.max(1, count * shape.size);
  const isShared = retype(location, size, shape, length === undefined, occupants);
  return (
    isShared ? boundElementsAt(location, layout, count) : settle(location, layout, count)
  ) as Result;
}

/** `elementsAt` for bytes that are read as larger numbers, as a hash reads each block of its input. */
export function numbersOfBytes<Result>(
  pointer: Bytes,
  layout: Layout<unknown>,
  length: number,
): Result {
  const { buffer, offset } = pointer;
  const block = knownBlock(buffer);
  const latest = block?.memory === buffer ? block.numbers : null;
  if (
    latest?.layout === layout &&
    (offset & (latest.size - 1)) === 0 &&
    !hasObjectRunsNear(block!, offset + 1, offset + length * latest.size)
  )
    return latest.all.view((offset / latest.size) | 0, length) as Result;
  const location = locateElements(pointer);
  const { size, storage } = shapeOf(layout);
  if (storage !== undefined && !location.block.isDangling) {
    const all = numbersAt(new Location(location.block, 0), storage, size, 0);
    location.block.numbers = { layout, size, all };
  }
  return elementsAt(location, layout, length);
}

const MOST_REMEMBERED_CASTS = 12;

/** `elementsAt` for a byte pointer that is cast over and over, as a `MultiArrayList`'s columns are. */
export function elementsOfBytes<Result>(pointer: Bytes, layout: Layout<unknown>): Result {
  const known = knownBlock(pointer.buffer);
  const casts = known?.memory === pointer.buffer ? known.casts : null;
  for (let index = 0; casts !== null && index < casts.length; index++) {
    const cast = casts[index]!;
    if (cast.offset === pointer.offset && cast.layout === layout) return cast.elements as Result;
  }
  const location = locateElements(pointer);
  const elements = elementsAt<Result>(location, layout);
  const { block, offset } = location;
  if (block.casts === null || block.casts.length >= MOST_REMEMBERED_CASTS) block.casts = [];
  block.casts.push({ offset, layout, elements });
  return elements;
}

/** A single pointer to the location. */
export function pointerAt<Result>(
  location: Location,
  layout: Layout<unknown>,
  occupants: Occupants = "replace",
): Result {
  const shape = shapeOf(layout);
  const inner = inward(location, shape.size, layout);
  if (inner !== null) return pointerAt(inner, layout, occupants);
  const { block, offset } = location;
  const isPlainView = shape.isDefined && shape.isObject && shape.element === undefined;
  if (isPlainView && !hasObjectRunsNear(block, offset, offset + shape.size))
    return shape.read(block, offset) as Result;
  let found = hasObjectRunsNear(block, offset, offset)
    ? search(objectRunsNear(block, offset, offset), offset, layout, false)
    : null;
  if (found === null) {
    if (shape.element !== undefined)
      return elementsAt(location, shape.element, shape.length, occupants);
    const isShared = retype(location, shape.size, shape, false, occupants);
    if (isShared && shape.isObject) return shape.read(block, offset) as Result;
    found = {
      elements: isShared ? boundElementsAt(location, layout, 1) : settle(location, layout, 1),
      index: 0,
    };
    if (!isShared) found.elements.slot(0);
  }
  if ("elements" in found) {
    const { elements, index } = found;
    return (
      shape.isObject ? linkedElement(elements, index) : new ElementPointer(elements, index)
    ) as Result;
  }
  const { parent, key } = found;
  if (!shape.isObject) return new FieldPointer(parent, key, found.layout) as Result;
  return linkedField(parent as Record<string | number, unknown>, key, found.layout) as Result;
}

/** Notes where an object is, now that its fields have become accessors of these bytes. */
export function noteBound(view: object, block: Block, offset: number): void {
  const link = linkOf(view);
  if (link === undefined || !("parent" in link) || link.layout === undefined)
    setLink(view, new Location(block, offset));
}

/** `@fieldParentPtr`, for a pointer that may have come from a cast. */
export function parentAt<Parent>(
  pointer: unknown,
  key: string | number,
  offset: number,
  layout: Layout<unknown>,
  parentLayout: Layout<unknown>,
): Parent {
  const linked = linkedParent(pointer, key, shapeOf(layout).isObject);
  return (
    (linked as Parent | undefined) ??
    pointerAt(outward(locate(pointer, layout)).plus(-offset), parentLayout)
  );
}

/** `@alignCast` */
export function checkAlignment(location: Location, alignment: number): Location {
  const { block, offset } = location;
  const isAligned =
    !block.isDangling && alignment <= block.alignment
      ? offset % alignment === 0
      : BigInt(addressOf(location)) % BigInt(alignment) === 0n;
  if (!isAligned) panic("incorrect alignment");
  return location;
}

export function checkElementAlignment<Run extends Elements<unknown>>(
  run: Run,
  alignment: number,
): Run {
  checkAlignment(locateElements(run), alignment);
  return run;
}

export function nonNullPointer<T>(pointer: T | null): T {
  return pointer ?? panic("cast causes pointer to be null");
}

export function nonNullAddress(address: number | bigint): number | bigint {
  return address === 0 ? panic("cast causes pointer to be null") : address;
}

/** The length of a slice after a cast to elements of another size. */
export function castLength(length: number, sourceSize: number, size: number): number {
  const byteLength = length * sourceSize;
  if (byteLength % size !== 0) {
    panic(`slice length '${length}' does not divide exactly into destination elements`);
  }
  return byteLength / size;
}

let scratch: Block | null = null;
let scratchUsed = 0;

/** The offset in `scratch` of zeroed bytes that nothing else will get. */
function reserveScratch(size: number): number {
  if (scratch === null || scratchUsed + size > scratch.size) {
    scratch = new Block(Math.max(8192, size));
    scratchUsed = 0;
  }
  const offset = scratchUsed;
  scratchUsed = (offset + size + 15) & -16;
  return offset;
}

/** A copy of the value's bytes: what a constant pointer to it shows when it is cast to bytes. */
export function encode(value: unknown, layout: Layout<unknown>): Bytes {
  const shape = shapeOf(layout);
  const offset = reserveScratch(shape.size);
  const block = scratch!;
  shape.write(block, offset, value);
  return new Bytes(block.bytes, offset, shape.size);
}

/** As `encode`, for a type that has a function of its own to write it. */
export function encodeWith<T>(
  value: T,
  size: number,
  write: (data: DataView, at: number, value: T) => void,
): Bytes {
  const offset = reserveScratch(size);
  const block = scratch!;
  write(block.data, offset, value);
  return new Bytes(block.bytes, offset, size);
}

/** `@bitCast` of bytes to a type that has a function of its own to read it. */
export function decodeWith<T>(bytes: Bytes, read: (data: DataView, at: number) => T): T {
  const { block, offset } = originOf(bytes.buffer);
  const start = offset + bytes.offset;
  if (block.objectRuns !== null) flush(block, start, start + bytes.length);
  return read(block.data, start);
}

/** `@bitCast` through memory. */
export function reinterpret<To>(value: unknown, from: Layout<unknown>, to: Layout<unknown>): To {
  const offset = reserveScratch(Math.max(shapeOf(from).size, shapeOf(to).size));
  const block = scratch!;
  shapeOf(from).write(block, offset, value);
  return shapeOf(to).decode(block, offset) as To;
}

/** Arithmetic on a C pointer, which may begin or end at null. */
export function movePointer<Run extends Elements<unknown>>(
  pointer: Run | null,
  count: number,
  layout: Layout<unknown>,
): Run | null {
  const moved = (pointer ?? elementsAt<Run>(locateAddress(0), layout)).view(count, 0);
  const isReal =
    pointer !== null &&
    (ArrayBuffer.isView(moved.buffer) ||
      (moved instanceof Slice && moved.run.block?.isDangling !== true));
  return isReal || addressOf(locateElements(moved)) !== 0 ? moved : null;
}

/** Moves a struct into bytes before a slice of one of its arrays is made, which could not follow it later. */
export function inBytes<T extends object>(value: T, layout: Layout<unknown>): T {
  if (linkOf(value) instanceof Location) return value;
  const { block, offset } = locate(value, layout);
  for (const run of objectRunsNear(block, offset, offset)) if (endOf(run) > offset) bindRun(run);
  return value;
}
