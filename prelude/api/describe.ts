/** How a message shows a value that was passed from JavaScript. */

const LONGEST_SHOWN = 40;

export function describeValue(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value === "string") {
    return (
      JSON.stringify(value.slice(0, LONGEST_SHOWN)) + (value.length > LONGEST_SHOWN ? "…" : "")
    );
  }
  if (typeof value !== "object" || value === null) return String(value);
  const name = (Object.getPrototypeOf(value) as object | null)?.constructor?.name;
  return name === undefined || name === "Object" ? "an object" : name;
}

/** `Uint8Array`, `ArrayBuffer` and so on. Unlike `instanceof`, this holds across realms. */
export function builtInKindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** Whether the value could be an object literal, as against an array, a map or a promise. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && builtInKindOf(value) === "Object";
}

/** A property, unless it is only one that every object inherits. */
export function propertyOf(record: Record<string, unknown>, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(record, key) ? undefined : record[key];
}

/** An assignment to `__proto__` would change the prototype instead. */
export function setProperty(record: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== "__proto__") record[key] = value;
  else
    Object.defineProperty(record, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
}
