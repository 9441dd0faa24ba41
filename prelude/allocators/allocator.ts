/**
 * `std.mem.Allocator`, and the typed half of allocation: values that are not numbers are plain
 * objects, which keep the bytes that the allocator gave for them as their backing.
 */
import { Location } from "../memory/blocks.js";
import { boundElementsAt, bytesAt, elementsAt, pointerAt } from "../memory/casts.js";
import { linkOf, BACKING_OFFSET, backingOf, setBacking, type Created } from "../memory/links.js";
import { shapeOf, type Layout } from "../memory/layout.js";
import { locate, locateElements } from "../memory/locate.js";
import type { Opaque } from "../memory/opaque.js";
import { ElementPointer } from "../memory/pointers.js";
import { dismiss, evict } from "../memory/object-runs.js";
import { withRowsMade } from "../slices/bulk.js";
import type { Elements } from "../slices/elements.js";
import { Run, Slice, untouched } from "../slices/object-slices.js";
import { Bytes } from "../slices/slices.js";
import { releaseRecycled } from "./free-lists.js";

/** `alignment` is the base-2 logarithm of a number of bytes. */
export interface AllocatorVTable {
  alloc: (context: Opaque, length: number, alignment: number, caller: number) => Bytes | null;
  resize: (
    context: Opaque,
    memory: Bytes,
    alignment: number,
    length: number,
    caller: number,
  ) => boolean;
  remap: (
    context: Opaque,
    memory: Bytes,
    alignment: number,
    length: number,
    caller: number,
  ) => Bytes | null;
  free: (context: Opaque, memory: Bytes, alignment: number, caller: number) => void;
}

export interface Allocator {
  ptr: Opaque;
  vtable: AllocatorVTable;
}

/** Where newly allocated memory is. Whatever objects stood for it before are gone. */
function vacated(memory: Bytes, size: number): Location {
  const location = locateElements(memory);
  evict(location.block, location.offset, location.offset + size);
  return location;
}

export function adoptMany<Result>(memory: Bytes, length: number, layout: Layout<unknown>): Result {
  const shape = shapeOf(layout);
  if (shape.storage !== undefined) return elementsAt(locateElements(memory), layout, length);
  if (shape.isByteBacked && shape.element === undefined)
    return boundElementsAt(vacated(memory, length * shape.size), layout, length) as Result;
  if (shape.flat !== undefined) return shape.flat(locateElements(memory), layout, length) as Result;
  if (shape.element !== undefined && shape.isDefined)
    return withRowsMade(
      elementsAt<Slice<unknown>>(locateElements(memory), layout, length),
    ) as Result;
  return new Slice(new Run(layout, untouched(length), memory), 0, length) as Result;
}

export function adoptOne<Result>(memory: Bytes, layout: Layout<unknown>): Result {
  const shape = shapeOf(layout);
  if (!shape.isObject)
    return new ElementPointer(adoptMany<Elements<unknown>>(memory, 1, layout), 0) as Result;
  if (shape.element !== undefined) return adoptMany(memory, shape.length!, shape.element);
  if (shape.isByteBacked) {
    const { block, offset } = vacated(memory, shape.size);
    return shape.read(block, offset) as Result;
  }
  const made = shape.blank() as object;
  // An extern union already lives in bytes of its own.
  if (shape.isDefined && linkOf(made) !== undefined)
    return pointerAt(locateElements(memory), layout);
  setBacking(made, memory);
  return made as Result;
}

export function backingOfMany(elements: Elements<unknown>, byteLength: number): Bytes {
  if (elements instanceof Slice && elements.offset === 0 && elements.run.backing !== null) {
    return elements.run.backing.view(0, byteLength);
  }
  return bytesAt(locateElements(elements), byteLength);
}

export function backingOfOne(pointer: unknown, layout: Layout<unknown>): Bytes {
  const { size, element } = shapeOf(layout);
  // The allocator can report a second free only once it has seen the first.
  if ((pointer as Created)[BACKING_OFFSET]! < 0) releaseRecycled();
  const backing = backingOf(pointer as object, size);

  if (backing !== undefined) return backing;
  if (element !== undefined) return backingOfMany(pointer as Elements<unknown>, size);
  if (pointer instanceof ElementPointer)
    return backingOfMany(pointer.elements.view(pointer.index, 1), size);
  return bytesAt(locate(pointer, layout), size);
}

/** The elements, after their allocator has resized or moved their bytes. */
export function readopt<Result>(
  elements: Elements<unknown>,
  memory: Bytes,
  length: number,
  layout: Layout<unknown>,
): Result {
  if (shapeOf(layout).flat !== undefined) return adoptMany(memory, length, layout);
  if (!(elements instanceof Slice) || elements.run.isBound || elements.run.backing === null) {
    return elementsAt(locateElements(memory), layout, length);
  }
  const { run } = elements;
  dismiss(run);
  run.block = null;
  run.load = null;
  run.backing = memory;
  run.items.length = elements.offset + length;
  return elements.view(0, length) as Result;
}
