/** Pointers to one item in the plain API, and the handles for what has no plain form. */
import { setVariant } from "../language/variants.js";
import { Box, type Pointer } from "../memory/pointers.js";
import { Call, refreshed, viewed, type Converter, type Shared } from "./call.js";
import { isRecord } from "./describe.js";
import { attachmentOf, StructConverter } from "./structs.js";
import { unboxToZig } from "./variants.js";

function assignProperties(placeholder: object, made: object): void {
  Object.defineProperties(placeholder, Object.getOwnPropertyDescriptors(made));
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** A pointer to a struct, a union or a tuple, which goes in and comes out as that item. */
export function plainPointer(name: string, item: Converter, isMutable: boolean): Converter {
  const struct = item instanceof StructConverter ? item : null;
  const itemAt = (pointer: unknown): unknown =>
    struct?.isPacked === true ? (pointer as Pointer<unknown>).value : pointer;
  const emptyLike = (source: object): object => (Array.isArray(source) ? [] : {});
  const inward: Shared = {
    placeholder: (source) => struct?.placeholder() ?? emptyLike(source),
    fill: assignProperties,
    convert(source, call) {
      const value = item.toZig(source, call);
      if (isMutable)
        call.afterwards(() => refreshed(item, source, itemAt(call.resultOf(inward, source)), call));
      return struct?.isPacked === true ? new Box(value) : (value as object);
    },
  };
  const outward: Shared = {
    placeholder: emptyLike,
    fill: assignProperties,
    convert: (pointer, call) =>
      (isMutable
        ? viewed(item, new Box(pointer), call)
        : item.fromZig(itemAt(pointer), call)) as object,
  };
  const fromZig = (pointer: unknown, call: Call): unknown => {
    // A pointer that Zig has left undefined.
    if (!isObject(pointer)) return pointer;
    const isAttached = struct !== null && (isMutable || !struct.isData);
    return isAttached ? struct.objectFor(pointer) : call.share(outward, pointer);
  };
  return {
    name,
    fromZig,
    toZig: (value, call) =>
      isObject(value)
        ? (struct?.pointerFor(value, call) ?? call.share(inward, value))
        : item.toZig(value, call),
    // An item that is still in its place is brought up to date on its own.
    refresh: (old, pointer, call) =>
      call.resultOf(inward, old) === pointer ? old : fromZig(pointer, call),
    lend(pointer, call) {
      const plain = fromZig(pointer, call);
      if (!isMutable || struct !== null) return plain;
      call.afterwards(() => {
        const now = call.finished(item.toZig(plain, call));
        if (Array.isArray(now)) Object.assign(pointer as object, now);
        else setVariant(pointer as { tag: string }, now as { tag: string });
      });
      return plain;
    },
  };
}

/** `{ value }` over a variable of the Zig code, for a `pub var` or a callback's pointer. */
export function plainVariable<Plain>(
  name: string,
  item: Converter,
  variable: () => Pointer<unknown>,
  store?: (target: never, value: never) => unknown,
): { value: Plain } {
  return {
    get value(): Plain {
      const call = new Call(name);
      return call.finished(viewed(item, variable(), call)) as Plain;
    },
    set value(given: Plain) {
      const place = variable();
      const value = new Call(name).argument<never>(item, given, "value");
      place.value = store === undefined ? value : store(place.value as never, value);
    },
  };
}

/** A pointer to any other item. It goes in as `{ value }` if the item may change. */
export function plainCell(name: string, item: Converter, isMutable: boolean): Converter {
  const inward: Shared = {
    placeholder: () => new Box(undefined),
    fill: assignProperties,
    convert(source, call) {
      const given = source as Pointer<unknown>;
      call.afterwards(() => {
        const { value } = call.resultOf(inward, source) as Pointer<unknown>;
        given.value = refreshed(item, given.value, value, call);
      });
      return new Box(unboxToZig(source, item, name, call));
    },
  };
  const fromZig = (pointer: unknown, call: Call): unknown =>
    isObject(pointer) ? viewed(item, pointer as Pointer<unknown>, call) : pointer;
  return {
    name,
    fromZig,
    toZig(value, call) {
      if (!isMutable) return new Box(item.toZig(value, call));
      return isRecord(value) ? call.share(inward, value) : unboxToZig(value, item, name, call);
    },
    refresh: (old, pointer, call) =>
      isMutable && call.resultOf(inward, old) === pointer ? old : fromZig(pointer, call),
    lend: (pointer, call) =>
      isMutable
        ? plainVariable(call.name, item, () => pointer as Pointer<unknown>)
        : fromZig(pointer, call),
  };
}

/** A value that has no plain form. It can only be passed back to the library that gave it. */
export class ZigHandle<Name extends string = string> {
  /** The Zig type. */
  declare readonly type: Name;
  readonly #owner: Converter;
  readonly #value: unknown;

  constructor(owner: Converter, value: unknown) {
    this.type = owner.name as Name;
    this.#owner = owner;
    this.#value = value;
  }

  /** @internal */
  static open(handle: unknown, owner: Converter, call: Call): unknown {
    if (handle instanceof ZigHandle && handle.#owner === owner) return handle.#value;
    return call.wrongKind(handle, `${owner.name} (a handle that this library gave out)`);
  }
}

/** `otherwise` converts what goes in and is not a handle, as for a many-pointer. */
export function plainHandle(name: string, otherwise?: Converter): Converter {
  const handles = new WeakMap<object, ZigHandle>();
  const converter: Converter = {
    name,
    toZig: (value, call) =>
      otherwise === undefined || value instanceof ZigHandle
        ? ZigHandle.open(value, converter, call)
        : otherwise.toZig(value, call),
    fromZig(value) {
      if (!isObject(value)) return new ZigHandle(converter, value);
      if (!handles.has(value)) handles.set(value, new ZigHandle(converter, value));
      return handles.get(value);
    },
    refresh: (old, value, call) =>
      old instanceof ZigHandle || old === undefined || old === null
        ? converter.fromZig(value, call)
        : old,
  };
  return converter;
}

/** `*anyopaque` takes any object, which comes back as it went in. Zig sees an instance as its struct. */
export function plainAnyObject(name: string): Converter {
  const instances = new WeakMap<object, unknown>();
  return {
    name,
    fromZig: (value) => (isObject(value) ? instances.get(value) : undefined) ?? value,
    toZig(value, call) {
      if (!isObject(value) && typeof value !== "function")
        return call.wrongKind(value, `${name} (an object)`);
      const pointer = attachmentOf(value)?.struct.pointerFor(value, call);
      if (pointer) instances.set(pointer, value);
      return pointer ?? value;
    },
  };
}

/** A value that callers never pass, such as an allocator. Where one comes out, it is a handle. */
export function plainSupplied(name: string, supply: () => unknown): Converter {
  const handle = plainHandle(name);
  return {
    ...handle,
    supply,
    toZig: (value, call) => (value === undefined ? supply() : handle.toZig(value, call)),
  };
}
