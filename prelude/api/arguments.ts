/** In Debug, exported functions check that what JavaScript passes is within the Zig type. */

function refuse(value: unknown, name: string, expected: string): never {
  const shown =
    typeof value === "bigint"
      ? `${value}n`
      : typeof value === "string"
        ? JSON.stringify(value)
        : String(value);
  throw new TypeError(
    `${name}: expected ${expected}, found ${typeof value === "object" && value !== null ? (value.constructor?.name ?? "an object") : shown}`,
  );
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
