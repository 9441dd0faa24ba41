/** In Debug, exported functions check that what JavaScript passes is within the Zig type. */
import { describeValue, isRecord } from "./describe.js";

/** Checks a part of an argument. */
type Check = (value: never, name: string) => void;

function refuse(value: unknown, name: string, expected: string): never {
  throw new TypeError(`${name}: expected ${expected}, found ${describeValue(value)}`);
}

/** `form` is how the integer must be held. A `word` may be a number or, when it is too big for one, a bigint. */
export function expectInteger(
  value: unknown,
  name: string,
  type: string,
  bits: number,
  form: "number" | "bigint" | "word",
): void {
  const isHeldWell =
    typeof value === "number"
      ? form !== "bigint" && Number.isSafeInteger(value)
      : typeof value === "bigint" &&
        (form === "bigint" || (form === "word" && !Number.isSafeInteger(Number(value))));
  if (!isHeldWell)
    refuse(value, name, `${type} (${form === "bigint" ? "a bigint" : "a whole number"})`);
  const big = BigInt(value as number | bigint);
  if ((type.startsWith("i") ? BigInt.asIntN(bits, big) : BigInt.asUintN(bits, big)) !== big)
    refuse(value, name, type);
}

export function expectPrimitive(
  value: unknown,
  name: string,
  type: string,
  form: "number" | "boolean" | "function",
): void {
  if (typeof value !== form) refuse(value, name, `${type} (a ${form})`);
}

export function expectMember(
  value: unknown,
  name: string,
  type: string,
  enumeration: Readonly<Record<string, unknown>>,
): void {
  if (!Object.values(enumeration).includes(value)) refuse(value, name, `a value of ${type}`);
}

export function expectVariant(
  value: unknown,
  name: string,
  type: string,
  tags: readonly string[],
): void {
  const tag = (value as { tag?: unknown } | null | undefined)?.tag;
  if (!tags.includes(tag as string))
    refuse(tag ?? value, name, `${type} (an object whose tag is one of ${tags.join(", ")})`);
}

export function expectInstance(
  value: unknown,
  name: string,
  type: string,
  ...classes: (abstract new (...values: never[]) => unknown)[]
): void {
  const boxed: unknown = typeof value === "string" ? Object(value) : value;
  if (!classes.some((each) => boxed instanceof each)) refuse(value, name, type);
}

/** For an optional, whose absent value is `null`. */
export function expectDefined(value: unknown, name: string, type: string): void {
  if (value === undefined) refuse(value, name, `${type} (a value or null)`);
}

/** Zig code may leave a pointer undefined, so that passes here and in `expectCell`. */
export function expectLength(value: unknown, name: string, type: string, length: number): void {
  const found = (value as { length?: unknown } | null | undefined)?.length;
  if (found === length || (value === undefined && type.startsWith("*"))) return;
  if (typeof found !== "number") refuse(value, name, type);
  throw new TypeError(`${name}: expected ${type}, found a length of ${found}`);
}

/** For `{ value }`. A pointer that Zig code made is not read, since it may lead nowhere. */
export function expectCell(cell: unknown, name: string, type: string, check?: Check): void {
  if (cell === undefined && type.startsWith("*")) return;
  if (!isRecord(cell) || !("value" in cell)) refuse(cell, name, `${type} (an object with a value)`);
  if (cell.constructor === Object) check?.(cell.value as never, `${name}.value`);
}

/** Only JavaScript passes arrays and typed arrays, so calls between Zig functions cost nothing here. */
export function expectElements(list: unknown, name: string, check: Check): void {
  if (!Array.isArray(list) && !ArrayBuffer.isView(list)) return;
  const elements = list as ArrayLike<unknown>;
  for (let index = 0; index < elements.length; index++)
    check(elements[index] as never, `${name}[${index}]`);
}
