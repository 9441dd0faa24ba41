/** Arguments that need more than `from` to mean what their Zig types say. */
import { panic } from "../language/panic.js";
import type { TypedArray } from "../memory/layout.js";
import { copyElements, terminate } from "./bulk.js";
import { Bytes } from "./byte-slices.js";
import type { Elements } from "./elements.js";
import { Slice } from "./object-slices.js";
import type { Pool } from "./pool.js";
import { isBorrowed } from "./sharing.js";
import { bytes, type BytesLike } from "./slices.js";

interface NumberSliceClass<Given, Made> {
  new (buffer: never, offset: number, length: number): Made;
  from(values: Given): Made;
  readonly pool: Pool<object>;
}

/** An array that is passed twice must be the same memory both times. */
const sharedArrays = /* @__PURE__ */ new WeakMap<unknown[], Elements<unknown>>();

/** Stands in for the typed array of `encoded`, with `values` as the truth about each element. */
function writingThrough(values: unknown[], encoded: Elements<unknown>, stride: number): object {
  const entries = encoded.buffer as TypedArray;
  const load = (index: number): void => encoded.put(index, values[index]);
  const store = (index: number): void => void (values[index] = encoded.get(index));
  const forAll = (move: (index: number) => void): void => {
    for (let index = 0; index < encoded.length; index++) move(index);
  };
  const elementOf = (key: string | symbol): number | null => {
    const index = typeof key === "string" ? Math.floor(Number(key) / stride) : NaN;
    return index >= 0 && index < encoded.length ? index : null;
  };
  return new Proxy(entries, {
    get(_, key): unknown {
      if (key === "buffer") panic("a JavaScript array has no bytes or address: pass a slice");
      const index = elementOf(key);
      if (index !== null) load(index);
      const found: unknown = Reflect.get(entries, key);
      if (typeof found !== "function" || key === "constructor") return found;
      return (...operands: unknown[]): unknown => {
        forAll(load);
        const result: unknown = found.apply(entries, operands);
        forAll(store);
        return result;
      };
    },
    set(_, key, value): boolean {
      const index = elementOf(key);
      if (index !== null) load(index);
      Reflect.set(entries, key, value);
      if (index !== null) store(index);
      return true;
    },
  });
}

/** As `kind.from(values)`, but stores reach an ordinary array too. That is far slower than a typed one. */
export function shareArray<Given, Made extends Elements<unknown>>(
  kind: NumberSliceClass<Given, Made>,
  values: NoInfer<Given>,
): Made {
  if (!Array.isArray(values) || values.length === 0) return kind.from(values);
  const { length } = values;
  const known = sharedArrays.get(values);
  if (known instanceof kind && known.length === length) return known;
  const encoded = new kind(kind.pool.apart(length) as never, 0, length);
  const made = new kind(writingThrough(values, encoded, kind.pool.stride) as never, 0, length);
  sharedArrays.set(values, made);
  return made;
}

/** The slice itself if its own memory has the sentinel after it, and otherwise a copy that has. */
export function terminated<Given extends Elements<unknown>>(
  given: Given,
  sentinel: ReturnType<Given["get"]>,
): Given {
  const { length } = given;
  const isObjects = given instanceof Slice;
  // What follows a caller's typed array may belong to another one, and change.
  const next = isObjects
    ? given.buffer[given.offset + length]
    : isBorrowed(given.buffer) || !holdsOneMore(given)
      ? undefined
      : given.get(length);
  if (next === sentinel) return given;
  const longer = isObjects
    ? Slice.blank(length + 1, given.run.layout)
    : (given.constructor as unknown as { blank(length: number): Given }).blank(length + 1);
  return terminate(copyElements(longer as Given, given, length), sentinel);
}

function holdsOneMore(given: Elements<unknown>): boolean {
  const { stride } = (given.constructor as unknown as { pool: Pool<object> }).pool;
  return (given.offset + given.length) * stride < (given.buffer as TypedArray).length;
}

/** For a `[*:0]const u8`. A `Bytes` may be one already, whose length then means nothing. */
export function terminatedText(given: BytesLike, sentinel: number): Bytes {
  const isOwn = given instanceof Bytes && !isBorrowed(given.buffer);
  return isOwn ? given : terminated(bytes(given), sentinel);
}
