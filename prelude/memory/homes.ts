/** The hidden link from an object to the place where it lives. Most objects never get one. */
import type { Elements } from "../slices/elements.js";
import type { Run, Slice } from "../slices/object-slices.js";
import { Bytes } from "../slices/slices.js";
import type { Location } from "./blocks.js";
import { Existing } from "./existing.js";
import type { Layout } from "./layout.js";
import { ElementPointer, FieldPointer, type Pointer } from "./pointers.js";
import { locationOfView } from "./views.js";

export interface FieldHome {
  readonly parent: object;
  readonly key: string | number;
  readonly layout: Layout<unknown> | undefined;
}

export interface ElementHome {
  readonly run: Run<unknown>;
  readonly index: number;
}

export type Home = FieldHome | ElementHome | Location;

class Housed extends Existing {
  #home: Home;

  constructor(target: object, home: Home) {
    super(target);
    this.#home = home;
  }

  static get(target: object): Home | undefined {
    return #home in target ? target.#home : undefined;
  }

  static set(target: object, home: Home): void {
    if (#home in target) target.#home = home;
    else new Housed(target, home);
  }
}

/** An allocator's receipt, kept as two fields so that no second object lives as long as the first. */
class Receipted extends Existing {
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

export const RECEIPT_BUFFER: unique symbol = /* @__PURE__ */ Symbol("receipt buffer");
export const RECEIPT_OFFSET: unique symbol = /* @__PURE__ */ Symbol("receipt offset");

/**
 * The receipt of an object that JavaScript never sees, and so need not be private. Each type's own
 * `create` stores it, which is far faster than one function that meets every type.
 */
export interface Created {
  [RECEIPT_BUFFER]?: Uint8Array;
  /** Its complement, while the object is one of the `Spares`. */
  [RECEIPT_OFFSET]?: number;
}

export function homeOf(target: object): Home | undefined {
  return Housed.get(target) ?? locationOfView(target);
}

export function setReceipt(target: object, memory: Bytes): void {
  new Receipted(target, memory);
}

/** The bytes that an allocator gave for the object, if it came from `create`. */
export function receiptOf(target: object, length: number): Bytes | undefined {
  const { [RECEIPT_BUFFER]: buffer, [RECEIPT_OFFSET]: offset } = target as Created;
  if (buffer === undefined) return Receipted.get(target, length);
  return new Bytes(buffer, offset! < 0 ? ~offset! : offset!, length);
}

export function setHome(target: object, home: Home): void {
  Housed.set(target, home);
}

/** `&parent.key` of an object whose address or parent the program asks for somewhere. */
export function linkedField<Parent extends object, Key extends keyof Parent & (string | number)>(
  parent: Parent,
  key: Key,
  layout?: Layout<unknown>,
): Parent[Key] {
  const child = parent[key];
  if (typeof child !== "object" || child === null) return child;
  const home = homeOf(child);
  // The child may have been moved here from a parent that is no more.
  const isStale =
    home !== undefined &&
    "parent" in home &&
    (home.parent !== parent || (home.layout === undefined && layout !== undefined));
  if (home === undefined || isStale) setHome(child, { parent, key, layout });
  return child;
}

/** `&elements[index]` of an object whose address the program asks for somewhere. */
export function linkedElement<T>(elements: Elements<T>, index: number): T {
  const child = elements.slot(index);
  if (typeof child === "object" && child !== null && homeOf(child) === undefined) {
    setHome(child, { run: (elements as Slice<unknown>).run, index: elements.offset + index });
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
