/** Shapes of structs, unions and arrays. */
import { Block, Location } from "./blocks.js";
import { copyArray, copyElements } from "../slices/bulk.js";
import { boundElementsAt, rememberView, viewAt } from "./casts.js";
import type { Elements } from "../slices/elements.js";
import { shapeOf, type Layout, type Part, type Shape } from "./layout.js";
import { Slice } from "../slices/object-slices.js";
import { admit, bindProperty, bindRun, dismiss } from "./residents.js";
import { viewMaker, type ViewMaker } from "./views.js";

type Fields = Record<string | number, unknown>;
type FieldEntry = readonly [key: string | number, offset: number, layout: Layout<unknown>];

/** What the compiler writes for each type, since its own code is faster than a walk over fields. */
interface Operations<T> {
  readonly size: number;
  readonly blank: () => T;
  readonly flat?: NonNullable<Shape<T>["flat"]>;
  readonly copy: (value: T) => T;
  readonly store: (target: T, value: T) => T;
}

function partsFrom(entries: readonly FieldEntry[]): Part[] {
  return entries.map(([key, offset, layout]) => ({ key, offset, layout }));
}

function bindField(
  owner: Fields,
  key: string | number,
  part: Part,
  block: Block,
  offset: number,
): void {
  const shape = shapeOf(part.layout);
  const child = owner[key];
  if (child !== undefined) shape.bind?.(child, block, offset + part.offset);
  bindProperty(owner, key, shape, block, offset + part.offset);
}

export function structShape<T>(
  operations: Operations<T>,
  isDefined: boolean,
  entries: readonly FieldEntry[],
): Shape<T> {
  const parts = partsFrom(entries);
  const shape: Shape<T> = {
    ...operations,
    isObject: true,
    isDefined,
    parts: () => parts,
    read: (block, offset) => viewAt(shape, block, offset),
    decode(block, offset) {
      const made = operations.blank();
      for (const part of parts)
        (made as Fields)[part.key] = shapeOf(part.layout).decode(block, offset + part.offset);
      return made;
    },
    write(block, offset, value) {
      for (const part of parts)
        shapeOf(part.layout).write(block, offset + part.offset, (value as Fields)[part.key]);
    },
    bind(value, block, offset) {
      rememberView(shape, value as object, block, offset);
      for (const part of parts) bindField(value as Fields, part.key, part, block, offset);
    },
  };
  let makeView: ViewMaker | null | undefined;
  shape.view = (block, offset) => {
    if (makeView === undefined) makeView = viewMaker(operations.blank() as object, parts);
    const made = makeView?.(block, offset) ?? (operations.blank() as object);
    if (makeView === null) shape.bind!(made as T, block, offset);
    else rememberView(shape, made, block, offset);
    return made as T;
  };
  return shape;
}

/** An extern union is always a view of bytes, since any field may be read after any other. */
export function externUnionShape<T>(size: number, entries: readonly FieldEntry[]): Shape<T> {
  const parts = partsFrom(entries);
  const places = new WeakMap<object, Location>();
  const write = (block: Block, offset: number, value: T): void => {
    const from = places.get(value as object)!;
    block.bytes.set(from.block.bytes.subarray(from.offset, from.offset + size), offset);
    for (const pinned of from.block.pins?.values() ?? [])
      (block.pins ??= new Map()).set(offset, pinned);
  };
  const bind = (value: T, block: Block, offset: number): void => {
    places.set(value as object, new Location(block, offset));
    rememberView(shape, value as object, block, offset);
    for (const part of parts)
      bindProperty(value as object, part.key, shapeOf(part.layout), block, offset);
  };
  const blank = (): T => {
    const made = {} as T;
    bind(made, new Block(size), 0);
    return made;
  };
  const store = (target: T, value: T): T => {
    const { block, offset } = places.get(target as object)!;
    write(block, offset, value);
    return target;
  };
  const shape: Shape<T> = {
    size,
    isObject: true,
    isDefined: true,
    blank,
    store,
    write,
    bind,
    parts: () => parts,
    copy: (value) => store(blank(), value),
    read: (block, offset) => viewAt(shape, block, offset),
    decode: (block, offset) => store(blank(), viewAt(shape, block, offset)),
  };
  return shape;
}

/** An extern union with one field set. */
export function externUnion<T, Key extends keyof T>(layout: Layout<T>, key: Key, value: T[Key]): T {
  const made = shapeOf(layout).blank();
  made[key] = value;
  return made;
}

interface Tagged {
  tag: string;
  value?: unknown;
}

interface UnionPlaces {
  readonly tagOffset: number;
  readonly tagSize: number;
  readonly payloadOffset: number;
}

export function unionShape<T>(
  operations: Operations<T>,
  { tagOffset, tagSize, payloadOffset }: UnionPlaces,
  entries: readonly (readonly [tag: string, code: bigint, layout: Layout<unknown>])[],
): Shape<T> {
  const byTag = new Map(entries.map((entry) => [entry[0], entry]));
  const byCode = new Map(entries.map((entry) => [BigInt.asUintN(tagSize * 8, entry[1]), entry]));
  const payloadOf = (tag: string): Layout<unknown> => byTag.get(tag)![2];
  // Without a tag in memory, the active field is kept beside the bytes, under a key no pointer has.
  const readTag = (block: Block, offset: number): string => {
    if (tagSize === 0)
      return (block.pins?.get(-1 - offset) as string | undefined) ?? entries[0]![0];
    let code = 0n;
    for (let at = tagSize - 1; at >= 0; at--)
      code = (code << 8n) | BigInt(block.bytes[offset + tagOffset + at]!);
    return (byCode.get(code) ?? entries[0]!)[0];
  };
  const writeTag = (block: Block, offset: number, tag: string): void => {
    if (tagSize === 0) (block.pins ??= new Map()).set(-1 - offset, tag);
    const code = byTag.get(tag)![1];
    for (let at = 0; at < tagSize; at++)
      block.bytes[offset + tagOffset + at] = Number((code >> BigInt(at * 8)) & 255n);
  };
  const shape: Shape<T> = {
    ...operations,
    isObject: true,
    isDefined: false,
    parts: (value) => [
      { key: "value", offset: payloadOffset, layout: payloadOf((value as Tagged).tag) },
    ],
    read: (block, offset) => viewAt(shape, block, offset),
    decode(block, offset) {
      const tag = readTag(block, offset);
      return { tag, value: shapeOf(payloadOf(tag)).decode(block, offset + payloadOffset) } as T;
    },
    write(block, offset, union) {
      const { tag, value } = union as Tagged;
      if (value !== undefined) shapeOf(payloadOf(tag)).write(block, offset + payloadOffset, value);
      writeTag(block, offset, tag);
    },
    bind(union, block, offset) {
      const { tag, value } = union as Tagged;
      rememberView(shape, union as object, block, offset);
      if (value !== undefined) shapeOf(payloadOf(tag)).bind?.(value, block, offset + payloadOffset);
      const active = (): Shape<unknown> => shapeOf(payloadOf(readTag(block, offset)));
      const accessor = { enumerable: true, configurable: true };
      Object.defineProperties(union, {
        tag: {
          ...accessor,
          get: () => readTag(block, offset),
          set: (next: string) => writeTag(block, offset, next),
        },
        value: {
          ...accessor,
          get: () => active().read(block, offset + payloadOffset),
          set: (next: unknown) => active().write(block, offset + payloadOffset, next),
        },
      });
    },
  };
  return shape;
}

/** An array or vector. `extra` is 1 when it has a sentinel. */
export function arrayShape<T extends Elements<unknown>>(
  size: number,
  element: Layout<unknown>,
  length: number,
  extra: number,
  blank: () => T,
): Shape<T> {
  const read = (block: Block, offset: number): T =>
    boundElementsAt(new Location(block, offset), element, length) as T;
  return {
    size,
    isObject: true,
    element,
    length,
    blank,
    read,
    get isDefined(): boolean {
      return shapeOf(element).isDefined;
    },
    copy: (value) => copyArray(value, extra),
    store: (target, value) => copyElements(target, value, length + extra),
    decode(block, offset) {
      const made = blank();
      const shape = shapeOf(element);
      if (shape.isDefined) return copyElements(made, read(block, offset), length + extra);
      for (let index = 0; index < length + extra; index++)
        made.put(index, shape.decode(block, offset + index * shape.size));
      return made;
    },
    write(block, offset, value) {
      const shape = shapeOf(element);
      for (let index = 0; index < length + extra; index++)
        shape.write(block, offset + index * shape.size, value.get(index));
    },
    bind(value, block, offset) {
      if (value instanceof Slice && !value.run.isBound) {
        dismiss(value.run);
        admit(value.run, block, offset - value.offset * shapeOf(element).size);
        bindRun(value.run);
        dismiss(value.run);
      } else Object.assign(value, read(block, offset));
    },
  };
}
