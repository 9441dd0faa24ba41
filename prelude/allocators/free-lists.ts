/**
 * Objects that were destroyed and wait for the next `create` of their type, which spares the garbage
 * collector from copying them. Each stays allocated until it is released, so only an allocator of
 * the prelude's own, which no Zig code can watch, takes part.
 */
import type { Allocator, AllocatorVTable } from "./allocator.js";
import { backingOf } from "../memory/links.js";
import type { Opaque } from "../memory/opaque.js";

/** For each type, as Zig measures it. */
const MOST_RECYCLED_BYTES = 0x80_0000;

const willing: { ptr: Opaque | null; vtable: object | null } = { ptr: null, vtable: null };
const stocked = /* @__PURE__ */ new Set<FreeList<object>>();

/** An allocator says, as it frees, that its later frees may be put off. */
export function allowRecycling(ptr: Opaque, vtable: object): void {
  willing.ptr = ptr;
  willing.vtable = vtable;
}

export class FreeList<T extends object> {
  private readonly items: (T | null)[] = [null];
  private count = 0;
  /** The allocator that all the items came from. */
  private ptr: Opaque | null = null;
  private vtable: AllocatorVTable | null = null;
  declare private readonly size: number;
  declare private readonly alignment: number;
  declare private readonly most: number;

  constructor(size: number, alignment: number) {
    this.size = size;
    this.alignment = alignment;
    this.most = (MOST_RECYCLED_BYTES / size) | 0;
  }

  take(from: Allocator): T | null {
    if (this.count === 0 || from.vtable !== this.vtable || from.ptr !== this.ptr) return null;
    const item = this.items[--this.count] as T;
    this.items[this.count] = null;
    return item;
  }

  /** False if the item must be freed after all. */
  keep(owner: Allocator, item: T): boolean {
    if ((owner.vtable !== this.vtable || owner.ptr !== this.ptr) && !this.changeTo(owner))
      return false;
    if (this.count === this.most) return false;
    this.items[this.count++] = item;
    return true;
  }

  private changeTo(owner: Allocator): boolean {
    if (owner.vtable !== willing.vtable || owner.ptr !== willing.ptr) return false;
    this.release();
    this.ptr = owner.ptr;
    this.vtable = owner.vtable;
    stocked.add(this);
    return true;
  }

  release(): void {
    const { items, ptr, vtable } = this;
    while (this.count > 0) {
      const item = items[--this.count]!;
      items[this.count] = null;
      vtable!.free(ptr!, backingOf(item, this.size)!, this.alignment, 0);
    }
  }
}

/** Does the frees that were put off, before an allocator's records are consulted. */
export function releaseRecycled(): void {
  for (const list of stocked) list.release();
}
