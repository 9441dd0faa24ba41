/**
 * The keys or values of a hash map, where they are strings. Each is kept as its buffer and two
 * numbers, so a search meets no object on its way to the bytes, and the collector has none to copy.
 */
import { compact } from "./compact.js";
import type { Layout } from "../memory/layout.js";
import { locateElements } from "../memory/locate.js";
import { Run, Slice } from "./object-slices.js";
import { panic } from "../language/panic.js";
import { checkIndex } from "../memory/pointers.js";
import { Bytes, NO_BYTES } from "./slices.js";

class TextRun extends Run<Bytes> {
  /** The buffer of every string so far, which spares a search one read. Null once there are two. */
  only: Uint8Array | null | undefined = undefined;
  /** The buffer of each string, once there are two. */
  buffers: Uint8Array[] | null = null;

  keep(buffer: Uint8Array, at: number, length: number): void {
    if (this.only === undefined) {
      this.only = buffer;
      return;
    }
    this.buffers ??= new Array<Uint8Array>(length).fill(this.only!);
    this.buffers[at] = buffer;
    this.only = null;
  }
}

class TextSlots {
  /** The offset and length of each string. */
  declare readonly buffer: Int32Array;
  declare readonly offset: number;
  declare readonly length: number;
  declare readonly run: TextRun;

  constructor(run: TextRun, spans: Int32Array, offset: number, length: number) {
    this.buffer = spans;
    this.offset = compact(offset);
    this.length = compact(length);
    this.run = run;
  }

  get(index: number): Bytes {
    const at = (this.offset + index) | 0;
    const { run, buffer: spans } = this;
    const buffer = run.only ?? run.buffers?.[at] ?? NO_BYTES.buffer;
    return new Bytes(buffer, spans[at << 1]!, spans[(at << 1) + 1]!);
  }

  slot(index: number): Bytes {
    return this.get(index);
  }

  put(index: number, { buffer, offset, length }: Bytes): void {
    if (length > 0x7fffffff) panic("zig2ts cannot keep a string of 2 GB or more in a hash map");
    const at = (this.offset + index) | 0;
    const { run, buffer: spans } = this;
    if (run.only !== buffer) run.keep(buffer, at, spans.length >> 1);
    spans[at << 1] = offset;
    spans[(at << 1) + 1] = length;
  }

  set(index: number, value: Bytes): void {
    this.put(checkIndex(index, this.length), value);
  }

  view(from: number, length: number): TextSlots {
    return new TextSlots(this.run, this.buffer, this.offset + from, length);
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
  return new Slots(run, new Int32Array(2 * length), 0, length) as unknown as Slice<Bytes>;
}
