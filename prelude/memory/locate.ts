/** From a pointer of any kind to the block and offset that it points at. */
import { panic } from "../language/panic.js";
import { Elements } from "../slices/elements.js";
import { Run, Slice } from "../slices/object-slices.js";
import { IsizeSlice, UsizeSlice } from "../slices/word-slices.js";
import { sameLocation } from "./addresses.js";
import { Block, knownOrigin, Location, originOf } from "./blocks.js";
import { linkOf, backingOf, setLink, type FieldLink } from "./links.js";
import { shapeOf, type Layout, type TypedArray } from "./layout.js";
import { ElementPointer, FieldPointer, PartPointer, type Pointer } from "./pointers.js";
import { admit, bindProperty, evict } from "./object-runs.js";
import { locationOfView } from "./views.js";

/** How many entries of its typed array one element takes. */
export function strideOf(elements: Elements<unknown>): number {
  return elements instanceof UsizeSlice || elements instanceof IsizeSlice ? 2 : 1;
}

function locateRun(run: Run<unknown>): Location {
  if (run.block === null) {
    const size = run.items.length * shapeOf(run.layout).size;
    const { block, offset } =
      run.backing === null ? new Location(new Block(size), 0) : locateElements(run.backing);
    evict(block, offset, offset + size);
    admit(run, block, offset);
  }
  return new Location(run.block!, run.start);
}

/** Where a slice or many-pointer begins. */
export function locateElements(elements: Elements<unknown>): Location {
  if (elements instanceof Slice) {
    return locateRun(elements.run).plus(elements.offset * shapeOf(elements.run.layout).size);
  }
  const buffer = elements.buffer as TypedArray;
  return originOf(buffer).plus(elements.offset * strideOf(elements) * buffer.BYTES_PER_ELEMENT);
}

/** How far into a place of this layout an object begins, which shows if the place wraps it. */
function payloadOffset(layout: Layout<unknown>, target: object | null): number {
  return (target && shapeOf(layout).payloadOf?.(target))?.offset ?? 0;
}

function locateField(
  parent: object,
  key: string | number,
  layout: Layout<unknown>,
  target: object | null = null,
): Location {
  const part = shapeOf(layout)
    .parts?.(parent)
    .find((each) => each.key === key);
  return locate(parent, layout).plus(part ? part.offset + payloadOffset(part.layout, target) : 0);
}

const MOST_INNER_ARRAYS = 16;

/** Lets a cast of the field's bytes find the array's own memory. */
function noteInnerArray(
  { block, offset }: Location,
  elements: Elements<unknown>,
  size: number,
): void {
  // Searching many of them would be slow. Without an entry, the struct moves into bytes.
  if ((block.innerArrays ??= new Map()).size < MOST_INNER_ARRAYS)
    block.innerArrays.set(offset, { size, elements });
}

function locateObject(target: object, layout: Layout<unknown>): Location {
  const link = linkOf(target);
  if (link instanceof Location) return link;
  if (link !== undefined && "run" in link) {
    const { run, index } = link;
    return locateRun(run).plus(
      index * shapeOf(run.layout).size + payloadOffset(run.layout, target),
    );
  }
  if (link !== undefined && "parent" in link && link.layout !== undefined) {
    const field = locateField(link.parent, link.key, link.layout, target);
    if (target instanceof Elements && !(target instanceof Slice))
      noteInnerArray(field, target, shapeOf(layout).size);
    return field;
  }
  if (shapeOf(layout).element !== undefined) return locateElements(target as Elements<unknown>);
  const run = new Run(layout, [target], backingOf(target, 0) ?? null);
  // A link to a parent must survive, for `@fieldParentPtr`.
  if (link === undefined) setLink(target, { run, index: 0 });
  else return cellLocation(target, "", () => locateRun(run));
  return locateRun(run);
}

let cells: WeakMap<object, Map<string | number, Location>> | undefined;

function cellLocation(owner: object, key: string | number, make: () => Location): Location {
  cells ??= new WeakMap();
  let byKey = cells.get(owner);
  if (byKey === undefined) cells.set(owner, (byKey = new Map<string | number, Location>()));
  let found = byKey.get(key);
  if (found === undefined) byKey.set(key, (found = make()));
  return found;
}

/** A lone variable moves into bytes of its own. */
function locateCell(owner: object, key: string | number, layout: Layout<unknown>): Location {
  return cellLocation(owner, key, () => {
    const shape = shapeOf(layout);
    const block = new Block(shape.size);
    shape.write(block, 0, (owner as Record<string | number, unknown>)[key]);
    bindProperty(owner, key, shape, block, 0);
    const run = new Run(layout, [undefined]);
    run.isBound = true;
    bindProperty(run.items, 0, shape, block, 0);
    admit(run, block, 0);
    return new Location(block, 0);
  });
}

/** Where a single pointer to a value with this layout points. */
export function locate(pointer: unknown, layout: Layout<unknown>): Location {
  // An undefined pointer may be stored and converted, so long as it is not used.
  if (pointer === undefined) return new Location(new Block(0), 0);
  const target = pointer as object;
  if (shapeOf(layout).isObject) return locateObject(target, layout);
  if (target instanceof ElementPointer)
    return locateElements(target.elements.view(target.index, 1));
  if (target instanceof PartPointer) {
    if (target.layout === undefined)
      panic("zig2ts cannot find the address of this part of a value");
    return locate(target.whole, target.layout).plus(target.byteOffset);
  }
  if (target instanceof FieldPointer) {
    const { parent, key, layout: parentLayout } = target;
    return parentLayout === undefined
      ? locateCell(parent, key, layout)
      : locateField(parent, key, parentLayout);
  }
  return locateCell(target, "value", layout);
}

/** `@fieldParentPtr`, where the field was linked to its parent when its address was taken. */
export function linkedParent(pointer: unknown, key: string | number, isObject: boolean): unknown {
  if (!isObject) {
    if (pointer instanceof PartPointer) return pointer.whole;
    return pointer instanceof FieldPointer && pointer.key === key ? pointer.parent : undefined;
  }
  const link = linkOf(pointer as object) as Partial<FieldLink> | undefined;
  return link?.key === key ? link.parent : undefined;
}

/** `@fieldParentPtr` in a program that makes no such field's pointer by a cast. */
export function parentOf<Parent>(pointer: unknown, key: string | number, isObject = true): Parent {
  const parent = linkedParent(pointer, key, isObject);
  return (parent ??
    panic(`@fieldParentPtr of a pointer that is not to a field '${key}'`)) as Parent;
}

/** `==` on many-pointers and pointers to arrays. */
export function sameStart(
  left: Elements<unknown> | null,
  right: Elements<unknown> | null,
): boolean {
  if (!left || !right) return left === right;
  if (left.buffer === right.buffer) {
    return (
      left.offset === right.offset || (left instanceof Slice && shapeOf(left.run.layout).size === 0)
    );
  }
  // Zig keeps one copy of an empty constant, where the output makes one at each use.
  if (isEmptyConstant(left) && isEmptyConstant(right)) return true;
  // Memory that nothing has reinterpreted has only the one buffer.
  if (!isLocated(left) || !isLocated(right)) return false;
  return sameLocation(locateElements(left), locateElements(right));
}

function isEmptyConstant(elements: Elements<unknown>): boolean {
  return (elements.buffer as ArrayLike<unknown>).length === 0 && !isLocated(elements);
}

function isLocated(elements: Elements<unknown>): boolean {
  return elements instanceof Slice
    ? elements.run.block !== null
    : knownOrigin(elements.buffer) !== undefined;
}

/** `==` on pointers to a struct or union that may lie in bytes, where one place has many views. */
export function sameObject(
  left: object | null,
  right: object | null,
  layout: Layout<unknown>,
): boolean {
  if (left === right) return true;
  if (!left || !right || !(locationOfView(left) ?? locationOfView(right))) return false;
  return sameLocation(locate(left, layout), locate(right, layout));
}

/** `==` on pointers to values that are not objects. */
export function samePointer(
  left: Pointer<unknown> | null,
  right: Pointer<unknown> | null,
  layout?: Layout<unknown>,
): boolean {
  if (left === right) return true;
  if (!left || !right) return false;
  if (left instanceof ElementPointer && right instanceof ElementPointer) {
    return sameStart(left.elements.view(left.index, 1), right.elements.view(right.index, 1));
  }
  if (
    left instanceof FieldPointer &&
    right instanceof FieldPointer &&
    left.parent === right.parent
  ) {
    return left.key === right.key;
  }
  if (left instanceof PartPointer && right instanceof PartPointer) {
    return (
      left.byteOffset === right.byteOffset &&
      left.bitOffset === right.bitOffset &&
      samePointer(left.whole, right.whole, left.layout)
    );
  }
  return layout !== undefined && sameLocation(locate(left, layout), locate(right, layout));
}
