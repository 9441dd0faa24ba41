/** The hidden link from an object to the place where it lives. Most objects never get one. */
import type { Elements } from "../slices/elements.js";
import type { Run, Slice } from "../slices/object-slices.js";
import { Bytes } from "../slices/slices.js";
import type { Location } from "./blocks.js";
import { Existing } from "./existing.js";
import type { Layout } from "./layout.js";
import { ElementPointer, FieldPointer, type Pointer } from "./pointers.js";
import { locationOfView } from "./views.js";

export interface FieldLink {
  readonly parent: object;
  readonly key: string | number;
  readonly layout: Layout<unknown> | undefined;
}

export interface ElementLink {
  readonly run: Run<unknown>;
  readonly index: number;
}

export type Link = FieldLink | ElementLink | Location;

class Linked extends Existing {
  #link: Link;

  constructor(target: object, link: Link) {
    super(target);
    this.#link = link;
  }

  static get(target: object): Link | undefined {
    return #link in target ? target.#link : undefined;
  }

  static set(target: object, link: Link): void {
    if (#link in target) target.#link = link;
    else new Linked(target, link);
  }
}

/** The backing bytes from an allocator, kept as two fields so that no second object lives as long as the first. */
class Backed extends Existing {
  #buffer: Uint8Array;
  #offset: number;

  constructor(target: object, memory: Bytes) {
    super(target);
    this.#buffer = memory.buffer;
    this.#offset = memory.offset;
  }

  static get(target: object, length: number): Bytes | undefined {
    return #buffer in target ? new Bytes(target.#buffer, target.#offset, length) : undefined;
  }
}

export const BACKING_BUFFER: unique symbol = /* @__PURE__ */ Symbol("backing buffer");
export const BACKING_OFFSET: unique symbol = /* @__PURE__ */ Symbol("backing offset");

/**
 * The backing of an object that JavaScript never sees, and so need not be private. Each type's own
 * `create` stores it, which is far faster than one function that meets every type.
 */
export interface Created {
  [BACKING_BUFFER]?: Uint8Array;
  /** Its complement, while the object is on a `FreeList`. */
  [BACKING_OFFSET]?: number;
}

export function linkOf(target: object): Link | undefined {
  return Linked.get(target) ?? locationOfView(target);
}

export function setBacking(target: object, memory: Bytes): void {
  new Backed(target, memory);
}

/** The bytes that an allocator gave for the object, if it came from `create`. */
export function backingOf(target: object, length: number): Bytes | undefined {
  const { [BACKING_BUFFER]: buffer, [BACKING_OFFSET]: offset } = target as Created;
  if (buffer === undefined) return Backed.get(target, length);
  return new Bytes(buffer, offset! < 0 ? ~offset! : offset!, length);
}

export function setLink(target: object, link: Link): void {
  Linked.set(target, link);
}

/** `&parent.key` of an object whose address or parent the program asks for somewhere. */
export function linkedField<Parent extends object, Key extends keyof Parent & (string | number)>(
  parent: Parent,
  key: Key,
  layout?: Layout<unknown>,
): Parent[Key] {
  const child = parent[key];
  if (typeof child !== "object" || child === null) return child;
  const link = linkOf(child);
  // The child may have been moved here from a parent that is no more.
  const isStale =
    link !== undefined &&
    "parent" in link &&
    (link.parent !== parent || (link.layout === undefined && layout !== undefined));
  if (link === undefined || isStale) setLink(child, { parent, key, layout });
  return child;
}

/** `&elements[index]` of an object whose address the program asks for somewhere. */
export function linkedElement<T>(elements: Elements<T>, index: number): T {
  const child = elements.slot(index);
  if (typeof child === "object" && child !== null && linkOf(child) === undefined) {
    setLink(child, { run: (elements as Slice<unknown>).run, index: elements.offset + index });
  }
  return child;
}

/** The value of an optional or error union, whose payload is an object that the program measures. */
export function linkedPayload<T>(pointer: Pointer<T>): T {
  if (pointer instanceof ElementPointer)
    return linkedElement(pointer.elements as Elements<T>, pointer.index);
  if (!(pointer instanceof FieldPointer)) return pointer.value;
  return linkedField(pointer.parent, pointer.key, pointer.layout) as T;
}
