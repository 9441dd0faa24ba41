/** The root allocators, and the ledger with which `DebugAllocator` finds leaks and bad frees. */
import type { Allocator } from "./allocator.js";
import type { Opaque } from "../memory/opaque.js";
import { allocateBytes, carve, releaseBytes } from "./slabs.js";
import { Bytes } from "../slices/slices.js";

const PAGE_SIZE = 4096;
/** Code that relies on a page being aligned casts to a struct or a vector, which need no more. */
const LEAST_ALIGNMENT = 16;
/** Offsets into a buffer must fit in 31 bits. */
const MOST_BYTES = 0x7fff_f000;
const LARGEST_SIZE_CLASS = 32768;
const LARGEST_SMALL = 1024;

const powerOfTwoAtLeast = (length: number): number => 1 << (32 - Math.clz32(length - 1));

/** The room behind an allocation of `length` bytes, into which it may grow. */
export function heapCapacity(length: number | bigint): number {
  const wanted = Number(length);
  return wanted < PAGE_SIZE
    ? Math.max(powerOfTwoAtLeast(wanted), 8)
    : Math.ceil(wanted / PAGE_SIZE) * PAGE_SIZE;
}

/** `alignment` is a logarithm, as `mem.Alignment` is. */
export function heapAllocate(length: number | bigint, alignment: number): Bytes | null {
  if (typeof length !== "number" || length > LARGEST_SMALL || alignment > 4)
    return allocateAny(length, alignment);
  return carve(length <= LEAST_ALIGNMENT ? LEAST_ALIGNMENT : powerOfTwoAtLeast(length));
}

function allocateAny(length: number | bigint, alignment: number): Bytes | null {
  if (length > MOST_BYTES) return null;
  const capacity = heapCapacity(length);
  const natural = capacity < PAGE_SIZE ? Math.min(capacity, LEAST_ALIGNMENT) : PAGE_SIZE;
  try {
    return allocateBytes(
      capacity,
      Math.max(alignment < 31 ? 1 << alignment : 2 ** alignment, natural),
    );
  } catch (thrown) {
    if (thrown instanceof RangeError && /alloc|length/i.test(thrown.message)) return null;
    throw thrown;
  }
}

export function heapRelease(memory: Bytes): void {
  releaseBytes(memory);
}

/** Zeroed memory that needs no `free`. */
export function blankBytes(length: number | bigint): Bytes {
  return Bytes.blank(Number(length));
}

/** For TypeScript callers. What they drop without a `free` is collected all the same. */
export const allocator: Allocator = {
  ptr: {},
  vtable: {
    alloc: (_context, length, alignment) => heapAllocate(length, alignment),
    resize: (_context, memory, _alignment, length) => length <= heapCapacity(memory.length),
    remap: (_context, memory, _alignment, length) =>
      length <= heapCapacity(memory.length) ? memory : null,
    free: (_context, memory) => releaseBytes(memory),
  },
};

/** The slot that std's `DebugAllocator` would use, or 0 for an allocation too large for any. */
export function sizeClass(length: number | bigint, alignment: number): number {
  if (typeof length !== "number" || length > LARGEST_SIZE_CLASS || alignment > 15) return 0;
  return Math.max(1 << (32 - Math.clz32(length - 1)), 1 << alignment);
}

const FREED = -1;

/** The allocations in one buffer. */
interface LedgerPage {
  /** By offset / 8: a length, `FREED`, or 0 where nothing was ever allocated. */
  lengths: Int32Array;
  live: number;
  /** In `livePages`, while any are live. */
  position: number;
}

/** Holds no buffer, so what it records can still be collected. */
class Ledger {
  readonly pages = new WeakMap<object, LedgerPage>();
  /** A `Set` would leave long-lived garbage each time that a page empties and fills. */
  readonly livePages: LedgerPage[] = [];
  /** Most calls are for the buffer of the one before. */
  lastBuffer: object | null = null;
  lastPage: LedgerPage | undefined;
  liveLengths: number[] = [];

  pageOf(buffer: object): LedgerPage | undefined {
    if (buffer !== this.lastBuffer) {
      this.lastBuffer = buffer;
      this.lastPage = this.pages.get(buffer);
    }
    return this.lastPage;
  }

  dropLive(page: LedgerPage): void {
    const last = this.livePages.pop()!;
    if (last === page) return;
    this.livePages[page.position] = last;
    last.position = page.position;
  }
}

export function ledgerCreate(): Opaque {
  return new Ledger();
}

/** A length of 0 records a free. */
export function ledgerRecord(handle: unknown, memory: Bytes, length: number | bigint): void {
  const ledger = handle as Ledger;
  let page = ledger.pageOf(memory.buffer);
  if (page === undefined) {
    page = ledger.lastPage = { lengths: new Int32Array(16), live: 0, position: 0 };
    ledger.pages.set(memory.buffer, page);
  }
  const slot = memory.offset >> 3;
  if (slot >= page.lengths.length) {
    const lengths = new Int32Array(powerOfTwoAtLeast(slot + 1));
    lengths.set(page.lengths);
    page.lengths = lengths;
  }
  const wasLive = (page.lengths[slot] ?? 0) > 0;
  page.lengths[slot] = length === 0 ? FREED : Number(length);
  if (length === 0) {
    if (--page.live === 0) ledger.dropLive(page);
  } else if (!wasLive && page.live++ === 0) page.position = ledger.livePages.push(page) - 1;
}

/** 0 if the memory was freed, and null if it never came from this allocator. */
export function ledgerLength(handle: unknown, memory: Bytes): number | null {
  const length = (handle as Ledger | null)?.pageOf(memory.buffer)?.lengths[memory.offset >> 3] ?? 0;
  return length === 0 ? null : Math.max(length, 0);
}

/** Takes the snapshot that `ledgerLiveLength` reads. */
export function ledgerLiveCount(handle: unknown): number {
  if (!(handle instanceof Ledger)) return 0;
  handle.liveLengths = handle.livePages.flatMap((page) => [
    ...page.lengths.filter((length) => length > 0),
  ]);
  return handle.liveLengths.length;
}

export function ledgerLiveLength(handle: unknown, index: number | bigint): number {
  return (handle as Ledger).liveLengths[Number(index)] ?? 0;
}
