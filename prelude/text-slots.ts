/**
 * The keys or values of a hash map, where they are strings. Each is kept as its buffer and two
 * numbers, so a search meets no object on its way to the bytes, and the collector has none to copy.
 */
import { compact } from "./compact.js";
import type { Layout } from "./layout.js";
import { locateElements } from "./locate.js";
import { Run, Slice } from "./object-slices.js";
import { panic } from "./panic.js";
import { checkIndex } from "./pointers.js";
import { Bytes } from "./slices.js";

class TextRun extends Run<Bytes> {
  /** The buffer of every string so far, which spares a search one read. Null once there are two. */
  only: Uint8Array | null | undefined = undefined;
}

class TextSlots {
  declare readonly buffer: Uint8Array[];
  declare readonly offset: number;
  declare readonly length: number;
  declare readonly run: TextRun;
  /** The offset and length of each string. */
  declare readonly spans: Int32Array;

  constructor(
    run: TextRun,
    buffer: Uint8Array[],
    spans: Int32Array,
    offset: number,
    length: number,
  ) {
    this.buffer = buffer;
    this.offset = compact(offset);
    this.length = compact(length);
    this.run = run;
    this.spans = spans;
  }

  get(index: number): Bytes {
    const at = (this.offset + index) | 0;
    const buffer = this.run.only ?? this.buffer[at]!;
    return new Bytes(buffer, this.spans[at << 1]!, this.spans[(at << 1) + 1]!);
  }

  slot(index: number): Bytes {
    return this.get(index);
  }

  put(index: number, { buffer, offset, length }: Bytes): void {
    if (length > 0x7fffffff) panic("zig2ts cannot keep a string of 2 GB or more in a hash map");
    const at = (this.offset + index) | 0;
    const { run } = this;
    if (run.only !== buffer) run.only = run.only === undefined ? buffer : null;
    this.buffer[at] = buffer;
    this.spans[at << 1] = offset;
    this.spans[(at << 1) + 1] = length;
  }

  set(index: number, value: Bytes): void {
    this.put(checkIndex(index, this.length), value);
  }

  view(from: number, length: number): TextSlots {
    return new TextSlots(this.run, this.buffer, this.spans, this.offset + from, length);
  }
}

/** It is a `Slice` without running that constructor, which then meets objects of only one shape. */
const Slots = /* @__PURE__ */ (() => {
  Object.setPrototypeOf(TextSlots.prototype, Slice.prototype);
  return TextSlots;
})();

/** As `adoptMany`, for strings that are never resized, freed by themselves or seen as bytes. */
export function adoptTexts(memory: Bytes, length: number, layout: Layout<Bytes>): Slice<Bytes> {
  const run = new TextRun(layout, []);
  ({ block: run.block, offset: run.start } = locateElements(memory));
  run.isBound = true;
  const buffers = new Array<Uint8Array>(length).fill(Bytes.pool.apart(0));
  return new Slots(run, buffers, new Int32Array(2 * length), 0, length) as unknown as Slice<Bytes>;
}
