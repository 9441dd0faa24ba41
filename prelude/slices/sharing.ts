/** Memory that JavaScript and Zig both see: typed arrays that come in and go out. */
import { rememberOrigin } from "../memory/blocks.js";
import type { TypedArray } from "../memory/layout.js";
import type { Elements } from "./elements.js";

interface ArrayClass<View> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

type SliceClass<View, Made> = new (buffer: View, offset: number, length: number) => Made;

/** A slice indexes its typed array with a 32-bit integer. */
const MOST_ENTRIES = 0x7fff_ffff;

/** For each `ArrayBuffer`, one view of the whole of it for each kind of number. */
const wholeViews = /* @__PURE__ */ new WeakMap<ArrayBufferLike, TypedArray[]>();
const borrowedViews = /* @__PURE__ */ new WeakSet<object>();

function viewsOf(buffer: ArrayBufferLike): TypedArray[] {
  let views = wholeViews.get(buffer);
  if (views === undefined) wholeViews.set(buffer, (views = []));
  return views;
}

/** Whether this typed array stands for memory that a caller made, whose other bytes are not Zig's. */
export function isBorrowed(view: object): boolean {
  return borrowedViews.has(view);
}

/**
 * A slice over a typed array's memory. Slices of one `ArrayBuffer` get the same view and differ in
 * their offsets, which is how `@memmove` and `==` know that they overlap.
 */
export function shareTypedArray<View extends TypedArray, Made>(
  kind: SliceClass<View, Made>,
  array: ArrayClass<View>,
  values: View,
): Made {
  // A new view tells the truth about one whose neighbours are hidden.
  const { buffer, byteOffset, length } = Object.hasOwn(values, "buffer")
    ? values.subarray()
    : values;
  const offset = byteOffset / array.BYTES_PER_ELEMENT;
  if (offset + length > MOST_ENTRIES) return new kind(values, 0, length);
  const views = viewsOf(buffer);
  // A buffer that was resized needs a longer view.
  let whole = views.find((each) => each instanceof array && each.length >= offset + length);
  if (whole === undefined) {
    const count = Math.floor(buffer.byteLength / array.BYTES_PER_ELEMENT);
    views.unshift((whole = rememberOrigin(new array(buffer, 0, count))));
    borrowedViews.add(whole);
  }
  return new kind(whole as View, offset, length);
}

/** Whether this, which is not of the class expected, is a slice: one from another output folder, say. */
export function isForeignSlice(values: object): boolean {
  return !Array.isArray(values) && "offset" in values && !ArrayBuffer.isView(values);
}

/** A `usize` and a `u32` lie in the same kind of typed array, as do a `bool` and a `u8`. */
function elementKind(slice: object): string {
  const { pool, blank } = slice.constructor as {
    pool?: { stride: number };
    blank?: (length: number) => Elements<unknown>;
  };
  return `${pool?.stride} ${typeof blank?.(1).get(0)}`;
}

export function shareForeignSlice<View, Made extends object>(
  kind: SliceClass<View, Made>,
  array: new (length: number) => View,
  values: object,
): Made {
  const { buffer, offset, length } = values as Elements<unknown>;
  const made = buffer instanceof array ? new kind(buffer, offset, length) : null;
  if (made && elementKind(made) === elementKind(values)) return made;
  throw new TypeError("this slice holds another type of element");
}

/**
 * Small arrays and allocations share an `ArrayBuffer`. A caller who transferred it to a worker would
 * take the others away too. So a view of a part of one gives a copy of its own bytes as its `buffer`,
 * while its elements stay the memory that the Zig code sees.
 */
export function lendBytes(whole: Uint8Array, part: Uint8Array): Uint8Array {
  const { buffer } = part;
  // If the view comes back as an argument, it is known to be the same memory.
  if (whole.byteLength === buffer.byteLength && !viewsOf(buffer).includes(whole))
    viewsOf(buffer).push(whole);
  if (part.byteLength === buffer.byteLength) return part;
  return Object.defineProperties(part, {
    buffer: { get: () => new Uint8Array(part).buffer },
    byteOffset: { value: 0 },
  });
}
