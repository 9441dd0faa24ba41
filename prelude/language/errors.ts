import { panic } from "./panic.js";

/** There is one of these for each name, so `===` compares errors. */
class OwnErrorValue<Name extends string = string> {
  declare readonly name: Name;
  /** Keeps a struct that has a `name` from passing for an error. */
  declare readonly isZigError: true;

  constructor(name: Name) {
    this.name = name;
  }

  /** @internal What `--emit js` writes for `isError`. */
  get $isError(): true {
    return true;
  }

  toString(): string {
    return `error.${this.name}`;
  }
}

/** An error set. It distributes over the names, so that a test of `name` narrows it. */
export type ZigError<Name extends string = string> = Name extends string ? ErrorValue<Name> : never;

/** Gives every copy of the prelude the first copy's value, so that errors cross between them. */
function sharedByAllCopies<Value>(name: string, own: Value): Value {
  return ((globalThis as Record<symbol, unknown>)[Symbol.for(`zig2ts.${name}`)] ??= own) as Value;
}

// An engine checks an exported name at every use, and a private constant never.
const errorClass = /* @__PURE__ */ sharedByAllCopies("ErrorValue", OwnErrorValue);

export const ErrorValue: typeof OwnErrorValue = errorClass;
export type ErrorValue<Name extends string = string> = OwnErrorValue<Name>;

let errorsByName: Map<string, ErrorValue> | undefined;

export function zigError<Name extends string>(name: Name): ZigError<Name> {
  errorsByName ??= sharedByAllCopies("errors", new Map<string, ErrorValue>());
  let found = errorsByName.get(name);
  if (found === undefined) errorsByName.set(name, (found = new errorClass(name)));
  return found as ZigError<Name>;
}

export function errorTable<const Name extends string>(names: readonly Name[]): ErrorTable<Name> {
  return Object.fromEntries(names.map((name) => [name, zigError(name)])) as ErrorTable<Name>;
}

export type ErrorTable<Name extends string> = { readonly [Key in Name]: ZigError<Key> };

export function isError<T>(value: T): value is Extract<T, ErrorValue> {
  return value instanceof errorClass;
}

/** A Zig error as an exception. `unwrap` and the plain API throw it, and so may a callback. */
export class ZigFailure extends Error {
  override name = "ZigFailure";
  declare readonly error: ZigError;
  /** The error's name. */
  declare readonly code: string;

  constructor(error: ZigError | string) {
    const value = typeof error === "string" ? zigError(error) : error;
    super(value.toString());
    this.error = value;
    this.code = value.name;
    if (value === error && value === tracedError) addZigLines(this, takeErrorTrace());
  }

  /** Also true for the `ZigFailure` of another output folder. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== ZigFailure)
      return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
    return value instanceof Error && "error" in value && isError(value.error);
  }
}

/** Puts the lines that an error came through above the JavaScript frames. */
function addZigLines(failure: Error, sites: readonly string[]): void {
  const lines = sites.map((site) => `    at ${site.replace(/^(.*) in (.*)$/, "$2 ($1)")}\n`);
  const stack = failure.stack ?? "";
  const firstFrame = Math.max(stack.search(/^ +at /m), 0);
  failure.stack = stack.slice(0, firstFrame) + lines.join("") + stack.slice(firstFrame);
}

/** The payload of an error union. Throws a `ZigFailure` if it holds an error. */
export function unwrap<T>(value: T): Exclude<T, ErrorValue> {
  if (value instanceof errorClass) throw new ZigFailure(value as ZigError);
  return value as Exclude<T, ErrorValue>;
}

/** `value catch unreachable` */
export function succeeded<T>(value: T): Exclude<T, ErrorValue> {
  if (value instanceof errorClass) panic(`attempt to unwrap error: ${String(value.name)}`);
  return value as Exclude<T, ErrorValue>;
}

/** `value catch fallback`, for a fallback that has no effects. */
export function recover<T, Fallback>(
  value: T,
  fallback: Fallback,
): Exclude<T, ErrorValue> | Fallback {
  return value instanceof errorClass ? fallback : (value as Exclude<T, ErrorValue>);
}

/** `@errorCast` */
export function restrictError<T, const Name extends string>(
  value: T,
  names: readonly Name[],
): Exclude<T, ErrorValue> | ZigError<Name> {
  if (value instanceof errorClass && !names.includes(value.name as Name))
    panic("invalid error code");
  return value as Exclude<T, ErrorValue> | ZigError<Name>;
}

/** `names` lists a program's errors in the order of their numbers, which start at 1. */
export function intFromError(error: ZigError, names: string[]): number {
  // An error from JavaScript, or from another program, gets the next free number.
  return names.indexOf(error.name) + 1 || names.push(error.name);
}

export function errorWithNumber(code: number, names: readonly string[]): ZigError | null {
  const name = names[code - 1];
  return name === undefined ? null : zigError(name);
}

export function errorFromInt(code: number, names: readonly string[]): ZigError {
  return errorWithNumber(code, names) ?? panic("invalid error code");
}

const TRACE_LIMIT = 32;
let trace: string[] = [];
/** The error that the trace ends with. */
let tracedError: unknown = null;
/** How much of the trace belongs to errors whose handlers are still running. */
let kept = 0;

/** Called as a handler starts. Gives what `releaseTrace` needs as the handler ends. */
export function keepTrace(): number {
  const before = kept;
  kept = Math.min(trace.length, TRACE_LIMIT - 1);
  return before;
}

export function releaseTrace(before: number): void {
  kept = before;
}

/** In Debug, starts the error return trace where an error is first returned. */
export function raised<T>(value: T, site: string): T {
  trace = [...trace.slice(0, kept), site];
  tracedError = value;
  return value;
}

/** In Debug, adds a site to the error return trace if `value` is an error. */
export function traced<T>(value: T, site: string): T {
  if (!(value instanceof errorClass)) return value;
  if (trace.length < TRACE_LIMIT) trace.push(site);
  tracedError = value;
  return value;
}

/** The sites that the latest error passed, first to last. */
export function takeErrorTrace(): string[] {
  const taken = trace;
  trace = [];
  return taken;
}
