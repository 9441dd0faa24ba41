/**
 * Raw memory for the root allocators. Small requests are carved from a shared slab and never
 * reused, so that the garbage collector alone decides when memory goes.
 */
import { retire } from "./addresses.js";
import { Block, knownOrigin } from "./blocks.js";
import { evict } from "./residents.js";
import { Bytes } from "./slices.js";

const SLAB_SIZE = 32 * 1024;
const LARGEST_CARVED = 2 * 1024;

let slab: Block | null = null;
let used = SLAB_SIZE;

/** `alignment` is in bytes. Throws a `RangeError` when the engine has no such memory. */
export function allocateBytes(length: number, alignment: number): Bytes {
  if (length > LARGEST_CARVED || alignment > LARGEST_CARVED) {
    const block = new Block(length);
    block.alignment = Math.max(block.alignment, alignment);
    block.allocations = 1;
    return new Bytes(block.bytes, 0, length);
  }
  let start = (used + alignment - 1) & -alignment;
  if (slab === null || start + length > SLAB_SIZE) {
    if (slab !== null && --slab.allocations === 0) retire(slab);
    slab = new Block(SLAB_SIZE);
    // The slab counts as in use while it is being carved.
    slab.allocations = 1;
    start = 0;
  }
  used = start + length;
  slab.allocations++;
  return new Bytes(slab.bytes, start, length);
}

export function releaseBytes(memory: Bytes): void {
  const block = memory.buffer === slab?.memory ? slab : knownOrigin(memory.buffer)?.block;
  if (block === undefined) return;
  if (block.residents !== null) evict(block, memory.offset, memory.offset + memory.length);
  if (--block.allocations === 0) retire(block);
}
