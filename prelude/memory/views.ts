/**
 * A view is a struct, union or tuple whose fields are accessors of some bytes. It holds only a block
 * and an offset, so it is cheap to make, and nothing keeps it. Two views may stand for one place.
 */
import { Block, Location } from "./blocks.js";

export type ViewMaker<T> = (block: Block, offset: number) => T;

/** How one property of a view is read and written. */
export interface Accessor {
  readonly key: string | number;
  /** From the start of the view to the bytes that it reads. */
  readonly distance: number;
  read(block: Block, offset: number): unknown;
  write(block: Block, offset: number, value: unknown): void;
}

class View {
  readonly #block: Block;
  readonly #offset: number;

  constructor(block: Block, offset: number) {
    this.#block = block;
    this.#offset = offset;
  }

  static locationOf(value: object): Location | undefined {
    return #block in value ? new Location(value.#block, value.#offset) : undefined;
  }

  static describe({ read, write, distance }: Accessor): PropertyDescriptor {
    return {
      get(this: View): unknown {
        return read(this.#block, this.#offset + distance);
      },
      set(this: View, value: unknown): void {
        write(this.#block, this.#offset + distance, value);
      },
      enumerable: true,
      configurable: true,
    };
  }
}

/** Where the view is. Undefined for any other object. */
export function locationOfView(value: object): Location | undefined {
  return View.locationOf(value);
}

/**
 * The views have the methods of `sample`. With `ownsFields`, each has the accessors as its own
 * properties, which is slower, but is what JavaScript expects when it prints or compares one.
 */
export function viewMaker<T>(
  sample: object,
  accessors: readonly Accessor[],
  ownsFields: boolean,
): ViewMaker<T> {
  class TypedView extends View {}
  const { prototype } = TypedView;
  Object.setPrototypeOf(prototype, Object.getPrototypeOf(sample) as object);
  Reflect.deleteProperty(prototype, "constructor");
  if (Array.isArray(sample)) Object.defineProperty(prototype, "length", { value: sample.length });
  const properties = Object.fromEntries(accessors.map((each) => [each.key, View.describe(each)]));
  if (ownsFields)
    return (block, offset) =>
      Object.defineProperties(new TypedView(block, offset), properties) as T;
  Object.defineProperties(prototype, properties);
  return (block, offset) => new TypedView(block, offset) as T;
}
