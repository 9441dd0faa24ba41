/** What the prelude needs to know about a type in order to make, copy or reinterpret its values. */
import type { Block, Location } from "./blocks.js";
import type { Elements } from "../slices/elements.js";
import { panic } from "../language/panic.js";

export type TypedArray =
  | Uint8Array
  | Int8Array
  | Uint16Array
  | Int16Array
  | Uint32Array
  | Int32Array
  | BigUint64Array
  | BigInt64Array
  | Float32Array
  | Float64Array;

/** The class of a run whose elements live in a typed array, and that array's class. */
export interface Storage {
  readonly run: {
    new (buffer: never, offset: number, length: number): Elements<unknown>;
    blank(length: number): Elements<unknown>;
  };
  readonly array: {
    new (buffer: ArrayBuffer, offset: number, length: number): TypedArray;
    readonly BYTES_PER_ELEMENT: number;
  };
}

export interface Part {
  readonly key: string | number;
  readonly offset: number;
  readonly layout: Layout<unknown>;
}

export interface Shape<T> {
  readonly size: number;
  /** A pointer to a value of the type is the value itself. */
  readonly isObject: boolean;
  /** A cast to it gives a view of the bytes: Zig defines its layout, or the type is byte-backed. */
  readonly isDefined: boolean;
  /** What an allocator gives for it is a view too, and never a plain object. */
  readonly isByteBacked?: boolean;
  readonly storage?: Storage | undefined;
  /** Of an optional or error union that is held as its payload, where that is an object. */
  payloadOf?(value: T): Omit<Part, "key"> | null;
  /** Of an array. */
  readonly element?: Layout<unknown>;
  readonly length?: number;
  blank(): T;
  copy(value: T): T;
  /** Stores a copy of `value` over `target`, in place where it can, and gives what is now stored. */
  store(target: T, value: T): T;
  /** The value in these bytes. Any object in it is a view that writes through. */
  read(block: Block, offset: number): T;
  /** The value in these bytes, with no tie to them. */
  decode(block: Block, offset: number): T;
  write(block: Block, offset: number, value: T): void;
  /** Turns an object into a view of these bytes. Pointers to it stay good. */
  bind?(value: T, block: Block, offset: number): void;

  /** Elements that are kept in the bytes at a location, for a type that allocators keep so. */
  flat?(location: Location, layout: Layout<T>, length: number): Elements<T>;
  /** The fields that `value` has now. */
  parts?(value: T): readonly Part[];
}

/**
 * A function, not a constant: a function declaration can be used while modules that import each
 * other are still loading.
 */
export interface Layout<T> {
  (): Shape<T>;
  shape?: Shape<T>;
  empty?: Elements<T>;
}

/** The `copy` of a type whose values are never changed in place. */
export function sameValue<T>(value: T): T {
  return value;
}

/** The `store` of such a type. */
export function newValue<T>(_target: T, value: T): T {
  return value;
}

export function shapeOf<T>(layout: Layout<T>): Shape<T> {
  return (layout.shape ??= layout());
}

/** Marks the shape of a type whose values lie in bytes wherever they are allocated or cast. */
export function byteBacked<T>(shape: Shape<T>): Shape<T> {
  return Object.defineProperties(shape, {
    isDefined: { value: true },
    isByteBacked: { value: true },
  });
}

/** The shape of a type whose bytes the program never looks at. */
export function plainShape<T>(
  known: Pick<
    Shape<T>,
    "size" | "isObject" | "element" | "length" | "blank" | "copy" | "store" | "flat"
  >,
): Shape<T> {
  const refuse = (): never =>
    panic("zig2ts cannot reinterpret this value: no cast of its type was in sight");
  return { ...known, isDefined: false, read: refuse, decode: refuse, write: refuse, bind: refuse };
}
