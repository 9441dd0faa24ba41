/**
 * Raw memory for the root allocators. Small requests are carved from a shared slab, which is
 * used again once all of them are freed. Nothing here holds on to memory that was merely dropped.
 */
import { retire } from "../memory/addresses.js";
import { Block, knownBlock } from "../memory/blocks.js";
import { evict } from "../memory/object-runs.js";
import { Bytes } from "../slices/slices.js";

const SLAB_SIZE = 0x8000;
const PAGE_BYTES = 4096;
const LARGEST_CARVED = 0x800;

/** Enough to serve a program that frees as much as it allocates, and little to hold on to. */
const MOST_FREED_BYTES = 0x200_0000;

/** The slab that is being carved. */
const current: { block: Block | null; bytes: Uint8Array | null; used: number } = {
  block: null,
  bytes: null,
  used: SLAB_SIZE,
};
/** By size, the blocks in which everything has been freed. New memory costs a page fault every 4 kB. */
const freed = /* @__PURE__ */ new Map<number, Block[]>();
let freedBytes = 0;

function leave(block: Block): void {
  if (--block.allocations === 0) recycle(block);
}

function recycle(block: Block): void {
  retire(block);

  if (block.size > MOST_FREED_BYTES) return;
  if (freedBytes + block.size > MOST_FREED_BYTES) {
    // Sizes that were wanted once must not crowd out those that are wanted now.
    freed.clear();
    freedBytes = 0;
  }
  block.objectRuns =
    block.tags =
    block.pins =
    block.headers =
    block.casts =
    block.arrayFields =
      null;
  block.innerArrays = null;
  freedBytes += block.size;
  const others = freed.get(block.size);
  if (others === undefined) freed.set(block.size, [block]);
  else others.push(block);
}

function blockOf(size: number): Block {
  const block = freed.get(size)?.pop();
  if (block === undefined) return new Block(size);
  freedBytes -= size;
  return block;
}

function startSlab(): void {
  const full = current.block;
  const block = blockOf(SLAB_SIZE);
  // The slab counts as in use while it is being carved.
  block.allocations = 1;
  Object.assign(current, { block, bytes: block.bytes, used: 0 });
  if (full !== null) leave(full);
}

function allocateLarge(length: number, alignment: number): Bytes {
  // A block that has been used may have an address already.
  const block = alignment > PAGE_BYTES ? new Block(length) : blockOf(length);
  block.alignment = Math.max(block.alignment, alignment);
  block.allocations = 1;
  return new Bytes(block.bytes, 0, length);
}

/** `alignment` is in bytes. Throws a `RangeError` when the engine has no such memory. */
export function allocateBytes(length: number, alignment: number): Bytes {
  if (length > LARGEST_CARVED || alignment > LARGEST_CARVED)
    return allocateLarge(length, alignment);
  current.used = (current.used + alignment - 1) & -alignment;
  return carve((length + 15) & -16);
}

/** A small piece at an alignment of 16 bytes, of which `length` must be a multiple. */
export function carve(length: number): Bytes {
  if (current.used + length > SLAB_SIZE) startSlab();
  const start = current.used;
  current.used = start + length;
  current.block!.allocations++;
  return new Bytes(current.bytes!, start, length);
}

export function releaseBytes(memory: Bytes): void {
  const block = knownBlock(memory.buffer);
  // Memory that is freed twice must not count twice.
  if (block === null || block.allocations <= (block === current.block ? 1 : 0)) return;
  if (block.objectRuns !== null) evict(block, memory.offset, memory.offset + memory.length);
  leave(block);
}
