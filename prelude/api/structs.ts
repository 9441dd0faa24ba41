/**
 * Structs in the plain API. One without public functions is copied to and from a plain object. An
 * instance, or a plain object that stands for a pointer, is attached to the translated struct
 * instead: its properties read and write the fields where they are.
 */
import { Box, FieldPointer, type Pointer } from "../memory/pointers.js";
import { Call, refreshed, viewed, type Converter } from "./call.js";
import { isRecord, propertyOf, setProperty } from "./describe.js";
import { rejectUnknownKeys } from "./variants.js";

export interface FieldForm<Translated> {
  readonly name: string;
  readonly as: Converter;
  /** The translated struct's property, where that is not `name`. */
  readonly key?: string;
  readonly hasDefault?: boolean;
  /** It does not come out. */
  readonly isHidden?: boolean;
  /** Stores over the field's object, which Zig code may be pointing at, and gives what is stored. */
  readonly store?: (target: never, value: never) => unknown;
  /** These two are for a field of a packed struct. */
  readonly get?: (bits: Translated) => unknown;
  readonly set?: (bits: Translated, value: never) => Translated;
}

export interface StructForm<Translated> {
  readonly fields: readonly FieldForm<Translated>[];
  /** The translated class. A struct with neither this nor `bits` can only be read. */
  readonly translated?: new (fields: never) => Translated;
  /** The integer of a packed struct whose fields have their defaults. */
  readonly bits?: Translated;
  readonly copy?: (value: Translated) => Translated;
  /** The class of its instances, if it has public functions. */
  readonly instance?: { readonly prototype: object };
}

interface Field extends FieldForm<unknown> {
  readonly key: string;
  readonly setting: string;
}

/** What an attached object keeps. */
interface Attachment {
  readonly struct: StructConverter;
  /** The translated struct, or the cell that holds a packed one. */
  readonly pointer: object;
  isDisposed: boolean;
  isRemembered: boolean;
}

type Fields = Record<string, unknown>;

const ATTACHMENT = /* @__PURE__ */ Symbol("attachment");
const INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

export function attachmentOf(value: unknown): Attachment | undefined {
  return (value as { [ATTACHMENT]?: Attachment } | null | undefined)?.[ATTACHMENT];
}

/** What `console.log` prints, which would otherwise be a list of accessors. */
function inspect(this: Fields): object {
  const shown = Object.create(Object.getPrototypeOf(this) as object) as Fields;
  for (const key of attachmentOf(this)?.isDisposed === false ? Object.keys(this) : []) {
    try {
      setProperty(shown, key, this[key]);
    } catch (thrown) {
      setProperty(shown, key, String(thrown));
    }
  }
  return Object.defineProperty(shown, INSPECT, { value: undefined });
}

export class StructConverter implements Converter {
  declare readonly name: string;
  /** What the settings and the messages call it. */
  declare private readonly path: string;
  declare private readonly describe: () => StructForm<unknown>;
  declare private known: {
    readonly form: StructForm<unknown>;
    readonly fields: readonly Field[];
    readonly shown: readonly Field[];
    readonly names: ReadonlySet<string>;
    readonly accessors: readonly (readonly [string, PropertyDescriptor])[];
  } | null;
  /** So that a pointer gives the same object each time. */
  declare private readonly attached: WeakMap<object, object>;

  constructor(name: string, path: string, describe: () => StructForm<unknown>) {
    this.name = name;
    this.path = path;
    this.describe = describe;
    this.known = null;
    this.attached = new WeakMap();
  }

  /** Worked out late, since a struct may lead back to itself. */
  private get layout(): NonNullable<StructConverter["known"]> {
    if (this.known !== null) return this.known;
    const form = this.describe();
    // Done here and not in the class, where a computed key would keep bundlers from dropping it.
    if (form.instance !== undefined)
      Object.defineProperty(form.instance.prototype, INSPECT, { value: inspect });
    const fields = form.fields.map((field) => ({
      ...field,
      key: field.key ?? field.name,
      setting: `${this.path}.${field.name}`,
    }));
    const passed = fields.filter((field) => field.as.supply === undefined);
    const shown = passed.filter((field) => field.isHidden !== true);
    const accessors = shown.map((field) => [field.name, this.accessorOf(field, form)] as const);
    const names = new Set(passed.map((field) => field.name));
    return (this.known = { form, fields, shown, names, accessors });
  }

  get isPacked(): boolean {
    return this.layout.form.bits !== undefined;
  }

  /** Whether its values come out as copies of their fields. */
  get isData(): boolean {
    const { instance, translated } = this.layout.form;
    return instance === undefined && (translated !== undefined || this.isPacked);
  }

  toZig(value: unknown, call: Call): unknown {
    const pointer = this.pointerIn(value, call);
    if (pointer === null) return this.fromLiteral(value, call);
    if (this.isPacked) return (pointer as Pointer<unknown>).value;
    return call.isBehindPointer ? pointer : this.copy(pointer);
  }

  fromZig(value: unknown, call: Call): unknown {
    if (!this.isData) return this.attach(this.blank(), this.pointerTo(this.copy(value)));
    const plain: Fields = {};
    for (const field of this.layout.shown) {
      call.path.push(field);
      setProperty(plain, field.name, field.as.fromZig(this.read(value, field), call));
      call.path.pop();
    }
    return plain;
  }

  refresh(old: unknown, value: unknown, call: Call): unknown {
    const attachment = attachmentOf(old);
    if (attachment !== undefined)
      return attachment.pointer === value ? old : this.fromZig(value, call);
    if (!isRecord(old) || !call.claim(old)) return this.fromZig(value, call);
    const { fields, shown } = this.layout;
    for (const field of fields) {
      call.path.push(field);
      const before = propertyOf(old, field.name);
      const now = refreshed(field.as, before, this.read(value, field), call);
      call.path.pop();
      if (Object.is(now, before)) continue;
      if (shown.includes(field) || Object.hasOwn(old, field.name))
        setProperty(old, field.name, now);
      // What does not come out must still be there when the object is next passed.
      else
        Reflect.defineProperty(old, field.name, { value: now, writable: true, configurable: true });
    }
    return old;
  }

  view(place: Pointer<unknown>, call: Call): unknown {
    if (this.isData) return this.fromZig(place.value, call);
    return this.objectFor(this.isPacked ? place : (place.value as object));
  }

  /** The object that stands for a pointer. */
  objectFor(pointer: object): object {
    return this.attached.get(pointer) ?? this.remember(this.attach(this.blank(), pointer));
  }

  /** The pointer that the value stands for, or null for a literal. Zig code may keep the pointer. */
  pointerFor(value: unknown, call: Call): object | null {
    const pointer = this.pointerIn(value, call);
    if (pointer !== null) this.remember(value as object);
    return pointer;
  }

  /** An empty struct, to be filled in by `Object.assign`. */
  placeholder(): object {
    const { translated } = this.layout.form;
    return Object.create((translated?.prototype as object | undefined) ?? null) as object;
  }

  /** The pointer behind a method's `this`. `isKept`: the method may store that pointer or give it back. */
  receiver<Translated>(self: unknown, method: string, isKept = false): Translated {
    const attachment = attachmentOf(self);
    if (attachment?.struct !== this || attachment.isDisposed) {
      const call = new Call(`${this.path}.${method}`);
      call.path.push({ name: "this" });
      return (this.pointerIn(self, call) ?? call.wrongKind(self, this.name)) as Translated;
    }
    if (isKept) this.remember(self as object);
    return attachment.pointer as Translated;
  }

  /** Runs `deinit`, unless it has run. */
  dispose(self: unknown, deinit: () => unknown): void {
    const attachment = attachmentOf(self);
    if (attachment?.isDisposed === true) return;
    deinit();
    attachment!.isDisposed = true;
    // The Zig code may put a new value in the same place.
    this.attached.delete(attachment!.pointer);
  }

  /** The body of an instance's constructor. */
  construct(self: object, fields: unknown): void {
    const value = new Call(this.path).argument(this, fields, "fields");
    this.attach(self, this.pointerTo(value));
  }

  private blank(): object {
    const { instance } = this.layout.form;
    if (instance !== undefined) return Object.create(instance.prototype) as object;
    return Object.defineProperty({}, INSPECT, { value: inspect });
  }

  private copy(value: unknown): unknown {
    return this.layout.form.copy?.(value) ?? value;
  }

  private pointerTo(value: unknown): object {
    return this.isPacked ? new Box(value) : (value as object);
  }

  private read(value: unknown, field: Field): unknown {
    return field.get === undefined ? (value as Fields)[field.key] : field.get(value);
  }

  private pointerIn(value: unknown, call: Call): object | null {
    const attachment = attachmentOf(value);
    if (attachment === undefined) return null;
    if (attachment.struct !== this) call.wrongKind(value, this.name);
    if (attachment.isDisposed) throw new TypeError(`${call.place}: the ${this.path} is disposed`);
    return attachment.pointer;
  }

  private fromLiteral(literal: unknown, call: Call): unknown {
    const { form, fields, names } = this.layout;
    const canBeMade = form.translated !== undefined || this.isPacked;
    if (!canBeMade || !isRecord(literal)) return call.wrongKind(literal, this.name);
    rejectUnknownKeys(literal, names, this.name, call);
    const values: Fields = {};
    let { bits } = form;
    for (const field of fields) {
      const given = propertyOf(literal, field.name);
      if (given === undefined && field.hasDefault === true) continue;
      call.path.push(field);
      const value = field.as.toZig(given, call);
      call.path.pop();
      if (field.set === undefined) values[field.key] = value;
      else bits = field.set(bits, value as never);
    }
    return form.translated === undefined ? bits : new form.translated(values as never);
  }

  /** The accessors are the object's own, so that it can be compared, spread and cloned. */
  private attach(object: object, pointer: object): object {
    const value: Attachment = { struct: this, pointer, isDisposed: false, isRemembered: false };
    Object.defineProperty(object, ATTACHMENT, { value });
    for (const [name, accessor] of this.layout.accessors)
      Object.defineProperty(object, name, accessor);
    return object;
  }

  private remember(object: object): object {
    const attachment = attachmentOf(object)!;
    if (!attachment.isRemembered) this.attached.set(attachment.pointer, object);
    attachment.isRemembered = true;
    return object;
  }

  private accessorOf(field: Field, form: StructForm<unknown>): PropertyDescriptor {
    const placeIn = (self: unknown): Pointer<unknown> => {
      const pointer = this.receiver<Pointer<unknown>>(self, field.name);
      const { get, set } = field;
      if (get === undefined) return new FieldPointer(pointer, field.key);
      return {
        get value(): unknown {
          return get(pointer.value);
        },
        set value(value: unknown) {
          pointer.value = set!(pointer.value, value as never);
        },
      };
    };
    function get(this: unknown): unknown {
      const call = new Call(field.setting);
      return call.finished(viewed(field.as, placeIn(this), call));
    }
    function set(this: unknown, given: unknown): void {
      const place = placeIn(this);
      const value = new Call(field.setting).argument<never>(field.as, given, "value");
      place.value = field.store === undefined ? value : field.store(place.value as never, value);
    }
    const isWritable = form.translated !== undefined || form.bits !== undefined;
    return isWritable ? { get, set, enumerable: true } : { get, enumerable: true };
  }
}

export function plainStruct<Translated>(
  name: string,
  path: string,
  describe: () => StructForm<Translated>,
): StructConverter {
  return new StructConverter(name, path, describe as () => StructForm<unknown>);
}

declare global {
  /** For projects whose `lib` setting does not have it yet. */
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}

/** The base of the plain API's classes. */
export abstract class PlainInstance {
  constructor(struct: StructConverter, fields: unknown) {
    struct.construct(this, fields);
  }

  /** The fields, as a plain object. */
  toJSON(): object {
    return { ...this };
  }
}

/** Calls `next` until it gives null. */
export function* untilNull<Item>(next: () => Item | null): IterableIterator<Item> {
  for (let item = next(); item !== null; item = next()) yield item;
}
