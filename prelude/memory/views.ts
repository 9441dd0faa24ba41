/** Views of bytes as structs, which share their accessors and so have one shape in the engine. */
import type { Block } from "./blocks.js";
import { Existing } from "./existing.js";
import { shapeOf, type Part } from "./layout.js";

export type ViewMaker = (block: Block, offset: number) => object;

class Viewing extends Existing {
  readonly #block: Block;
  readonly #offset: number;

  constructor(target: object, block: Block, offset: number) {
    super(target);
    this.#block = block;
    this.#offset = offset;
  }

  static accessorOf({ layout, offset }: Part): PropertyDescriptor {
    const shape = shapeOf(layout);
    return {
      get(this: Viewing): unknown {
        return shape.read(this.#block, this.#offset + offset);
      },
      set(this: Viewing, value: unknown): void {
        shape.write(this.#block, this.#offset + offset, value);
      },
      enumerable: true,
      configurable: true,
    };
  }
}

/** Null for a tuple, and for a struct that holds objects, each of which must be bound too. */
export function viewMaker(sample: object, parts: readonly Part[]): ViewMaker | null {
  if (Array.isArray(sample) || parts.some(({ layout }) => shapeOf(layout).isObject)) return null;
  const prototype = Object.getPrototypeOf(sample) as object;
  const accessors = parts.map((part) => [part.key, Viewing.accessorOf(part)] as const);
  return (block, offset) => {
    const view = new Viewing(Object.create(prototype) as object, block, offset);
    for (const [key, accessor] of accessors) Object.defineProperty(view, key, accessor);
    return view;
  };
}
