/** `*anyopaque`: a pointer together with what it points at, so that any later cast can be right. */
import { sameLocation } from "./addresses.js";
import { Block, Location } from "./blocks.js";
import { elementsAt, pointerAt } from "./casts.js";
import type { Elements } from "../slices/elements.js";
import type { Layout } from "./layout.js";
import { locate, locateElements } from "./locate.js";

/** JavaScript may pass any object as an opaque pointer. It comes back as it went in. */
export type Opaque = object;

class Erased {
  declare readonly pointer: unknown;
  /** Null for a many-pointer, which knows its own. */
  declare readonly layout: Layout<unknown> | null;

  constructor(pointer: unknown, layout: Layout<unknown> | null) {
    this.pointer = pointer;
    this.layout = layout;
  }
}

export function erase(pointer: unknown, layout: Layout<unknown> | null = null): Opaque {
  return new Erased(pointer, layout);
}

let foreignLocations: WeakMap<object, Location> | undefined;
let foreignObjects: WeakMap<Block, object> | undefined;

/** A function or a JavaScript object has no bytes, only an address. */
export function locateOpaque(pointer: Opaque): Location {
  if (pointer instanceof Location) return pointer;
  if (pointer instanceof Erased) {
    if (pointer.layout !== null) return locate(pointer.pointer, pointer.layout);
    return locateElements(pointer.pointer as Elements<unknown>);
  }
  if ((pointer as Opaque | undefined) === undefined) return new Location(new Block(0), 0);
  foreignLocations ??= new WeakMap();
  let found = foreignLocations.get(pointer);
  if (found === undefined) {
    foreignLocations.set(pointer, (found = new Location(new Block(1), 0)));
    (foreignObjects ??= new WeakMap()).set(found.block, pointer);
  }
  return found;
}

/** The function or JavaScript object at the location, or else the location as an opaque pointer. */
export function opaqueAt<Result = Opaque>(location: Location): Result {
  return ((location.offset === 0 ? foreignObjects?.get(location.block) : undefined) ??
    location) as Result;
}

/** Casts an opaque pointer to a single pointer. `mayPun`: it may have been made from another struct. */
export function restore<Result>(pointer: Opaque, layout: Layout<unknown>, mayPun = false): Result {
  const erased = pointer as Erased | undefined;
  return erased?.layout === layout
    ? (erased.pointer as Result)
    : castOpaque(pointer, layout, mayPun);
}

function castOpaque<Result>(pointer: Opaque, layout: Layout<unknown>, mayPun: boolean): Result {
  if (!(pointer instanceof Erased || pointer instanceof Location)) return pointer as Result;
  const isTyped = pointer instanceof Erased && pointer.layout !== null;
  return pointerAt(locateOpaque(pointer), layout, isTyped && !mayPun ? "refuse" : "share");
}

/** Casts an opaque pointer to a many-pointer. */
export function restoreElements<Result>(pointer: Opaque, layout: Layout<unknown>): Result {
  return elementsAt(locateOpaque(pointer), layout, undefined, "share");
}

export function sameOpaque(left: Opaque | null, right: Opaque | null): boolean {
  if (left === right) return true;
  if (!left || !right) return false;
  if (left instanceof Erased && right instanceof Erased && left.pointer === right.pointer)
    return true;
  return sameLocation(locateOpaque(left), locateOpaque(right));
}
