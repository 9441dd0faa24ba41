/** Shapes of structs, unions and arrays. */
import { copyArray, copyElements } from "../slices/bulk.js";
import type { Elements } from "../slices/elements.js";
import { Slice } from "../slices/object-slices.js";
import { Block, carrySideData, Location } from "./blocks.js";
import { boundElementsAt, noteBound } from "./casts.js";
import { shapeOf, type Layout, type Part, type Shape } from "./layout.js";
import { admit, bindProperty, bindRun, dismiss } from "./object-runs.js";
import { locationOfView, viewMaker, type Accessor, type ViewMaker } from "./views.js";

type Fields = Record<string | number, unknown>;
type FieldEntry = readonly [key: string | number, offset: number, layout: Layout<unknown>];

/** What the compiler writes for each type, since its own code is faster than a walk over fields. */
interface Operations<T> {
  readonly size: number;
  readonly blank: () => T;
  readonly flat?: NonNullable<Shape<T>["flat"]>;
  /** JavaScript may be given a value, so its views must look like plain objects. */
  readonly isExposed?: boolean;
  readonly copy: (value: T) => T;
  readonly store: (target: T, value: T) => T;
}

function partsFrom(entries: readonly FieldEntry[]): Part[] {
  return entries.map(([key, offset, layout]) => ({ key, offset, layout }));
}

function accessorsOf(parts: readonly Part[]): Accessor[] {
  return parts.map(({ key, offset, layout }) => {
    const { read, write } = shapeOf(layout);
    return { key, distance: offset, read, write };
  });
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
  let makeView: ViewMaker<T> | undefined;
  return {
    ...operations,
    isObject: true,
    isDefined,
    parts: () => parts,
    read: (block, offset) =>
      (makeView ??= viewMaker(
        operations.blank() as object,
        accessorsOf(parts),
        operations.isExposed === true,
      ))(block, offset),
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
      noteBound(value as object, block, offset);
      for (const part of parts) bindField(value as Fields, part.key, part, block, offset);
    },
  };
}

/** An extern union is always a view of bytes, since any field may be read after any other. */
export function externUnionShape<T>(size: number, entries: readonly FieldEntry[]): Shape<T> {
  const parts = partsFrom(entries);
  const places = new WeakMap<object, Location>();
  const placeOf = (value: T): Location =>
    places.get(value as object) ?? locationOfView(value as object)!;
  const write = (block: Block, offset: number, value: T): void => {
    const from = placeOf(value);
    block.bytes.set(from.block.bytes.subarray(from.offset, from.offset + size), offset);
    carrySideData(from, new Location(block, offset), size);
  };
  const bind = (value: T, block: Block, offset: number): void => {
    places.set(value as object, new Location(block, offset));
    noteBound(value as object, block, offset);
    for (const part of parts)
      bindProperty(value as object, part.key, shapeOf(part.layout), block, offset);
  };
  let makeView: ViewMaker<T> | undefined;
  const read = (block: Block, offset: number): T =>
    (makeView ??= viewMaker({}, accessorsOf(parts), false))(block, offset);
  const blank = (): T => {
    const made = {} as T;
    bind(made, new Block(size), 0);
    return made;
  };
  const store = (target: T, value: T): T => {
    const { block, offset } = placeOf(target);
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
    read,
    decode: (block, offset) => store(blank(), read(block, offset)),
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
  const byTag = new Map(entries.map(([tag], index) => [tag, index]));
  // A tag is told by its low 32 bits and, if it has more, by the rest.
  const keyOf = (code: bigint): number | bigint =>
    tagSize > 4 ? BigInt.asUintN(64, code) : Number(BigInt.asUintN(tagSize * 8, code));
  const keys = entries.map(([, code]) => keyOf(code));
  const byKey = new Map(keys.map((key, index) => [key, index]));
  const payloadOf = (tag: string): Layout<unknown> => entries[byTag.get(tag)!]![2];
  // Without a tag in memory, the active field is kept beside the bytes.
  const activeAt = ({ tags, data }: Block, offset: number): (typeof entries)[number] => {
    if (tagSize === 0)
      return (
        entries[
          (tags?.[offset] ?? 0) | (entries.length > 256 ? (tags?.[offset + 1] ?? 0) << 8 : 0)
        ] ?? entries[0]!
      );
    const at = offset + tagOffset;
    const key =
      tagSize === 1
        ? data.getUint8(at)
        : tagSize === 2
          ? data.getUint16(at, true)
          : tagSize === 4
            ? data.getUint32(at, true)
            : data.getBigUint64(at, true);
    return entries[byKey.get(key) ?? 0]!;
  };
  const readTag = (block: Block, offset: number): string => activeAt(block, offset)[0];
  const writeTag = (block: Block, offset: number, tag: string): void => {
    const index = byTag.get(tag)!;
    const at = offset + tagOffset;
    if (tagSize === 0) {
      (block.tags ??= new Uint8Array(block.size + 1))[offset] = index;
      if (entries.length > 256) block.tags[offset + 1] = index >> 8;
    } else if (tagSize === 1) block.bytes[at] = keys[index] as number;
    else {
      const code = entries[index]![1];
      for (let byte = 0; byte < tagSize; byte++)
        block.bytes[at + byte] = Number((code >> BigInt(byte * 8)) & 255n);
    }
  };
  const accessors: Accessor[] = [
    {
      key: "tag",
      distance: 0,
      read: readTag,
      write: (block, offset, tag) => writeTag(block, offset, tag as string),
    },
    {
      key: "value",
      distance: 0,
      read: (block, offset) =>
        shapeOf(activeAt(block, offset)[2]).read(block, offset + payloadOffset),
      write: (block, offset, value) =>
        shapeOf(activeAt(block, offset)[2]).write(block, offset + payloadOffset, value),
    },
  ];
  const decode = (block: Block, offset: number): T => {
    const [tag, , payload] = activeAt(block, offset);
    return { tag, value: shapeOf(payload).decode(block, offset + payloadOffset) } as T;
  };
  return {
    ...operations,
    isObject: true,
    isDefined: false,
    // The type's own copy would read the tag once for each field that it tests.
    copy(value) {
      const place = locationOfView(value as object);
      return place === undefined ? operations.copy(value) : decode(place.block, place.offset);
    },
    parts: (value) => [
      { key: "value", offset: payloadOffset, layout: payloadOf((value as Tagged).tag) },
    ],
    read: viewMaker({}, accessors, operations.isExposed === true),
    decode,
    write(block, offset, union) {
      const { tag, value } = union as Tagged;
      if (value !== undefined) shapeOf(payloadOf(tag)).write(block, offset + payloadOffset, value);
      writeTag(block, offset, tag);
    },
    bind(union, block, offset) {
      const { tag, value } = union as Tagged;
      noteBound(union as object, block, offset);
      if (value !== undefined) shapeOf(payloadOf(tag)).bind?.(value, block, offset + payloadOffset);
      for (const each of accessors) bindProperty(union as object, each.key, each, block, offset);
    },
  };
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
      if (shape.storage !== undefined)
        return copyElements(made, read(block, offset), length + extra);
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
