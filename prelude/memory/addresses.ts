/** Addresses: each block gets a range of them when first asked, and is found again by a search. */
import { Block, Location } from "./blocks.js";

interface Exposed {
  readonly address: number;
  readonly size: number;
  readonly block: WeakRef<Block>;
}

/** High enough that no small integer is an address, low enough to fit a boxed pointer's 48 bits. */
let nextAddress = 0x100_0000_0000;
const EMPTY_ADDRESS = 0xff_0000_0000;
let exposed: Exposed[] = [];
let sweepAt = 1024;
/** Allocated memory must outlive its last pointer, since an integer may be all that is kept. */
let held: Set<Block> | undefined;
let dangling: Map<number | bigint, Block> | undefined;

function baseOf(block: Block): number | bigint {
  // Nothing can be in an empty block, so all of them may share one address.
  if (block.size === 0) block.address ??= EMPTY_ADDRESS;
  if (block.address === null) {
    block.address = Math.ceil(nextAddress / block.alignment) * block.alignment;
    // The gap keeps a pointer just past the end out of the next block.
    nextAddress = block.address + block.size + 1;
  }
  return block.address;
}

/** The place whose address stands for this one. See `linkedArray`. */
export function outward(location: Location): Location {
  const { block, offset } = location;
  const arrayField = block.arrayFields?.find(({ from, to }) => from <= offset && offset <= to);
  const field = arrayField?.field();
  return field === undefined || field.block === block
    ? location
    : outward(field.plus(offset - arrayField!.from));
}

/** `@intFromPtr`, in a program that never turns an integer back into a pointer. */
export function addressOf(place: Location): number | bigint {
  const location = outward(place);
  const base = baseOf(location.block);
  if (
    typeof base === "number" &&
    Number.isSafeInteger(base + location.offset) &&
    base + location.offset >= 0
  ) {
    return base + location.offset;
  }
  const address = BigInt.asUintN(64, BigInt(base) + BigInt(location.offset));
  return address <= Number.MAX_SAFE_INTEGER ? Number(address) : address;
}

function exposedUpTo(address: number): number {
  let low = 0;
  let high = exposed.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (exposed[middle]!.address <= address) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `@intFromPtr`, such that `@ptrFromInt` finds the place again. */
export function exposeAddress(place: Location): number | bigint {
  const location = outward(place);
  const { block } = location;
  if (!block.isExposed && block.size > 0) {
    block.isExposed = true;
    if (exposed.length >= sweepAt) {
      exposed = exposed.filter((each) => each.block.deref() !== undefined);
      sweepAt = Math.max(1024, exposed.length * 2);
    }
    const address = Number(baseOf(block));
    // An engine keeps the target of a new WeakRef until the current task ends, so memory that will
    // be freed by hand is referred to directly.
    const reference =
      block.allocations > 0 ? ({ deref: () => block } as WeakRef<Block>) : new WeakRef(block);
    exposed.splice(exposedUpTo(address), 0, { address, size: block.size, block: reference });
    if (block.allocations > 0) (held ??= new Set()).add(block);
  }
  return addressOf(location);
}

/** Forgets a block whose last allocation was freed. */
export function retire(block: Block): void {
  if (held?.delete(block) !== true) return;
  exposed.splice(exposedUpTo(Number(block.address)) - 1, 1);
  block.isExposed = false;
}

/** `@ptrFromInt`. An unknown address is a good pointer until it is used. */
export function locateAddress(address: number | bigint): Location {
  if (typeof address === "number") {
    const found = exposed[exposedUpTo(address) - 1];
    const block =
      found !== undefined && address <= found.address + found.size
        ? found.block.deref()
        : undefined;
    if (block !== undefined) return new Location(block, address - Number(block.address));
  }
  dangling ??= new Map();
  let block = dangling.get(address);
  if (block === undefined) {
    // Programs keep counters in pointers, so this table must not grow without end.
    if (dangling.size >= 4096) dangling.clear();
    block = new Block(0);
    block.address = address;
    block.isDangling = true;
    dangling.set(address, block);
  }
  return new Location(block, 0);
}

export function sameLocation(left: Location, right: Location): boolean {
  if (left.block === right.block) return left.offset === right.offset;
  return (left.block.size === 0 || right.block.size === 0) && addressOf(left) === addressOf(right);
}

/** `left - right`, in bytes. */
export function distance(left: Location, right: Location): number {
  if (left.block === right.block) return left.offset - right.offset;
  return Number(BigInt(addressOf(left)) - BigInt(addressOf(right)));
}
