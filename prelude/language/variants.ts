/** Optionals, unions and enums. */
import { panic } from "./panic.js";

/** `value.?` */
export function present<T>(value: T): Exclude<T, null> {
  if (value === null) panic("attempt to use null value");
  return value as Exclude<T, null>;
}

/** The union, once it is checked to hold the field `tag`. */
export function variant<Union extends { tag: string }, const Tag extends string>(
  union: Union,
  tag: Tag,
): Extract<Union, { tag: Tag }> {
  if (union.tag !== tag)
    panic(`access of union field '${tag}' while field '${union.tag}' is active`);
  return union as Extract<Union, { tag: Tag }>;
}

/** As `variant`, without the check. */
export function asVariant<Union extends { tag: string }, const Tag extends string>(
  union: Union,
  _tag: Tag,
): Extract<Union, { tag: Tag }> {
  return union as Extract<Union, { tag: Tag }>;
}

/** Makes `target` hold the field that `source` holds. The payload itself is not copied. */
export function setVariant<Union extends { tag: string; value?: unknown }>(
  target: Union,
  source: NoInfer<Union> | { tag: string; value?: unknown },
): Union {
  const { tag, value } = source;
  target.tag = tag;
  if (value !== undefined || "value" in target) target.value = value;
  return target;
}

type Enumeration = Readonly<Record<string, number | bigint>>;

let namesByEnumeration: WeakMap<Enumeration, Map<number | bigint, string>> | undefined;

function namesOf(enumeration: Enumeration): Map<number | bigint, string> {
  namesByEnumeration ??= new WeakMap();
  let names = namesByEnumeration.get(enumeration);
  if (names === undefined) {
    names = new Map(Object.entries(enumeration).map(([name, value]) => [value, name]));
    namesByEnumeration.set(enumeration, names);
  }
  return names;
}

export function isNamed(enumeration: Enumeration, value: number | bigint): boolean {
  return namesOf(enumeration).has(value);
}

export function tagName<E extends Enumeration>(
  enumeration: E,
  value: number | bigint,
): keyof E & string {
  return namesOf(enumeration).get(value) ?? panic("invalid enum value");
}

export function enumFromInt<E extends Enumeration>(
  enumeration: E,
  value: number | bigint,
): E[keyof E] {
  if (!isNamed(enumeration, value)) panic("invalid enum value");
  return value as E[keyof E];
}

export function checkSwitchOperand(enumeration: Enumeration, value: number | bigint): void {
  if (!isNamed(enumeration, value)) panic("switch on corrupt value");
}

/** A copy of a union whose payload needs no copy of its own. */
export function copyVariant<Union extends { tag: string }>(union: Union): Union {
  const { tag, value } = union as Union & { value?: unknown };
  return (value === undefined && !("value" in union) ? { tag } : { tag, value }) as Union;
}

/** `&pointer.*.?` */
export function presentPointer<Cell extends { value: unknown }>(pointer: Cell): Cell {
  present(pointer.value);
  return pointer;
}

/** `@enumFromInt`, for an enum whose values count up from zero. */
export function checkTag(value: number, count: number): number {
  if (value < 0 || value >= count) panic("invalid enum value");
  return value;
}
