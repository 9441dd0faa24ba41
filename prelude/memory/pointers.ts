/** Pointers to values that are not objects. A pointer to a struct, union or array is that object. */
import type { Elements } from "../slices/elements.js";
import type { Layout } from "./layout.js";
import { outOfBounds } from "../language/panic.js";

export interface Pointer<T> {
  value: T;
}

/** A variable whose address is taken. */
export class Box<T> implements Pointer<T> {
  declare value: T;

  constructor(value: T) {
    this.value = value;
  }
}

export class FieldPointer<T> implements Pointer<T> {
  declare readonly parent: Record<string | number, T>;
  declare readonly key: string | number;
  /** The parent's, given only where the program asks for such pointers' addresses. */
  declare readonly layout: Layout<unknown> | undefined;

  constructor(parent: object, key: string | number, layout?: Layout<unknown>) {
    this.parent = parent as Record<string | number, T>;
    this.key = key;
    this.layout = layout;
  }

  get value(): T {
    return this.parent[this.key] as T;
  }

  set value(value: T) {
    this.parent[this.key] = value;
  }
}

export class ElementPointer<T> implements Pointer<T> {
  declare readonly elements: Elements<T>;
  declare readonly index: number;

  constructor(elements: Elements<T>, index: number) {
    this.elements = elements;
    this.index = index;
  }

  get value(): T {
    return this.elements.get(this.index);
  }

  set value(value: T) {
    this.elements.put(this.index, value);
  }
}

/** A pointer to part of a value that is replaced whole: a packed field, or a slice's length. */
export class PartPointer<Whole, T> implements Pointer<T> {
  declare readonly whole: Pointer<Whole>;
  /** The whole's, given only where the program asks for such pointers' addresses. */
  declare readonly layout: Layout<unknown> | undefined;
  declare readonly byteOffset: number;
  declare readonly bitOffset: number;
  declare readonly extract: (whole: Whole) => T;
  declare readonly replace: (whole: Whole, part: T) => Whole;

  constructor(
    whole: Pointer<Whole>,
    byteOffset: number,
    bitOffset: number,
    extract: (whole: Whole) => T,
    replace: (whole: Whole, part: T) => Whole,
    layout?: Layout<unknown>,
  ) {
    this.whole = whole;
    this.byteOffset = byteOffset;
    this.bitOffset = bitOffset;
    this.extract = extract;
    this.replace = replace;
    this.layout = layout;
  }

  get value(): T {
    return this.extract(this.whole.value);
  }

  set value(value: T) {
    this.whole.value = this.replace(this.whole.value, value);
  }
}

/** `&parent.key` */
export function fieldPointer<Parent extends object, Key extends keyof Parent & (string | number)>(
  parent: Parent,
  key: Key,
  layout?: Layout<unknown>,
): Pointer<Parent[Key]> {
  return new FieldPointer(parent, key, layout);
}

export type FieldPointerMaker<Key extends string> = <Parent extends Record<Key, unknown>>(
  parent: Parent,
) => Pointer<Parent[Key]>;

/** As `fieldPointer` for one key. An engine reads a field of a fixed name many times faster. */
export function fieldPointers<Key extends string>(
  key: Key,
  read: (parent: Record<Key, unknown>) => unknown,
  write: (parent: Record<Key, unknown>, value: unknown) => void,
): FieldPointerMaker<Key> {
  class NamedPointer<T> extends FieldPointer<T> {
    override get value(): T {
      return read(this.parent as Record<Key, T>) as T;
    }

    override set value(value: T) {
      write(this.parent as Record<Key, T>, value);
    }
  }
  return (parent) => new NamedPointer(parent, key);
}

/** `&elements[index]` */
export function elementPointer<T>(elements: Elements<T>, index: number): Pointer<T> {
  return new ElementPointer(elements, index);
}

export function checkIndex(index: number, length: number): number {
  if (index >= length) outOfBounds(index, length);
  return index;
}

/** `&optional.?`. A store through it cannot make a null optional present. */
export function payloadPointer<T>(
  optional: Pointer<T | null>,
  layout?: Layout<unknown>,
): Pointer<T> {
  return new PartPointer<T | null, T>(
    optional,
    0,
    0,
    (whole) => whole as T,
    (whole, part) => (whole === null ? null : part),
    layout,
  );
}
