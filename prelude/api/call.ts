/**
 * One call across the plain API. It knows where in an argument the conversion has got to, which
 * objects have been converted already, and what must be copied back when the Zig function returns.
 */
import type { Pointer } from "../memory/pointers.js";
import { describeValue } from "./describe.js";

/** Converts the values of one Zig type between their plain form and their translated form. */
export interface Converter {
  /** The Zig type, for messages. */
  readonly name: string;
  /** Checks the value too. */
  toZig(value: unknown, call: Call): unknown;
  fromZig(value: unknown, call: Call): unknown;
  /** As `fromZig`, but changes and gives `old` where it can, so that its owner sees the change. */
  refresh?(old: unknown, value: unknown, call: Call): unknown;
  /** As `fromZig`, for a value that stays where it is: an instance then works on the original. */
  view?(place: Pointer<unknown>, call: Call): unknown;
  /** As `fromZig`, for an argument of a callback: what the callback changes goes back to the Zig. */
  lend?(value: unknown, call: Call): unknown;
  /** Makes the value of a type that callers never pass, such as an allocator. */
  readonly supply?: () => unknown;
  /** A `ZigFailure` is one of its plain values. */
  readonly isFallible?: boolean;
  /** Its values hold no others. */
  readonly isScalar?: boolean;
}

/** A step into a value: an index, or a field with the name that the `bytes` setting knows it by. */
export type Step = number | { readonly name: string; readonly setting?: string };

/** How to convert an object that others may point at, even from inside itself. */
export interface Shared {
  /** What the result will be, before its contents are known. */
  placeholder(source: object): object;
  convert(source: object, call: Call): object;
  /** Gives the placeholder the contents of `made`. */
  fill(placeholder: object, made: object): void;
}

/** Deeper objects wait in a queue, so that a long linked list does not overflow the stack. */
const DEEPEST_RECURSION = 100;

const MOST_STEPS_SHOWN = 12;

/** The functions that empty the buffers of the writers that have been written to. */
const pendingFlushes: (() => void)[] = [];

export function flushWhenCallEnds(flush: () => void): void {
  if (!pendingFlushes.includes(flush)) pendingFlushes.push(flush);
}

export function withWritersFlushed<Result>(result: Result): Result {
  while (pendingFlushes.length > 0) pendingFlushes.shift()!();
  return result;
}

export class Call {
  declare readonly name: string;
  declare readonly path: Step[];
  /** Nothing may throw, since the value is a constant that is made as its module loads. */
  declare isLoading: boolean;
  declare private latest: unknown;
  declare private depth: number;
  declare private results: Map<Shared, Map<object, object | null>> | null;
  declare private claimed: Set<object> | null;
  declare private queue: (() => void)[] | null;
  declare private copiesBack: (() => void)[] | null;

  constructor(name: string) {
    this.name = name;
    this.path = [];
    this.isLoading = false;
    this.latest = null;
    this.depth = 0;
    this.results = this.claimed = this.queue = this.copiesBack = null;
  }

  /** The type parameter only names what the converter is known to give. */
  argument<Translated>(converter: Converter, value: unknown, name: string): Translated {
    this.path.push({ name });
    this.latest = converter.toZig(value, this);
    this.drain();
    this.path.pop();
    return this.latest as Translated;
  }

  /** The length of the argument before, for a many-pointer and a length that are passed as one. */
  length<Translated>(converter: Converter, name: string): Translated {
    const length = (this.latest as { readonly length: number } | null)?.length ?? 0;
    return this.argument(converter, length, `${name}.length`);
  }

  /** Ends the call. What the function changed or wrote shows even if it failed. */
  result<Plain>(converter: Converter, value: unknown): Plain {
    this.copyBack();
    withWritersFlushed(value);
    return this.finished(converter.fromZig(value, this)) as Plain;
  }

  /** Gives `value` once all the objects in it have their contents. */
  finished<Value>(value: Value): Value {
    this.drain();
    return value;
  }

  /** Puts off work until the function has returned. */
  afterwards(work: () => void): void {
    const path = [...this.path];
    (this.copiesBack ??= []).push(() => {
      this.path.splice(0, Infinity, ...path);
      work();
    });
  }

  copyBack(): void {
    for (const work of this.copiesBack ?? []) work();
    this.copiesBack = null;
    this.drain();
    this.path.length = 0;
  }

  /** Converts each object once, so that what is shared stays shared, and a cycle ends. */
  share(how: Shared, source: object): object {
    this.results ??= new Map();
    const results = this.results.get(how) ?? new Map<object, object | null>();
    this.results.set(how, results);
    if (!results.has(source)) {
      results.set(source, null);
      const convert = (): void => {
        const made = how.convert(source, this);
        const placeholder = results.get(source);
        if (placeholder) how.fill(placeholder, made);
        else results.set(source, made);
      };
      if (this.depth >= DEEPEST_RECURSION) this.postpone(convert);
      else {
        this.depth++;
        convert();
        this.depth--;
      }
    }
    const result = results.get(source) ?? how.placeholder(source);
    results.set(source, result);
    return result;
  }

  /** Whether the value being converted lies behind a pointer or in a slice. */
  get isBehindPointer(): boolean {
    return this.depth > 0;
  }

  /** An object that was passed in two places can show the changes of only the first. */
  claim(old: object): boolean {
    this.claimed ??= new Set();
    return this.claimed.size < this.claimed.add(old).size;
  }

  /** What `share` made of an object, if it has met it. */
  resultOf(how: Shared, source: unknown): unknown {
    return this.results?.get(how)?.get(source as object);
  }

  /** The function, and the path to the value that is being converted. */
  get place(): string {
    const steps = this.path.map((step) =>
      typeof step === "number" ? `[${step}]` : `.${step.name}`,
    );
    if (steps.length > MOST_STEPS_SHOWN) steps.splice(2, steps.length - MOST_STEPS_SHOWN, "…");
    return `${this.name}(${steps.join("").replace(/^\./, "")})`;
  }

  /** `wanted` is the Zig type, and what would have done for it. */
  wrongKind(value: unknown, wanted: string): never {
    throw new TypeError(`${this.place}: expected ${wanted}, found ${describeValue(value)}`);
  }

  /** What the `bytes` setting calls the function, parameter or field that is being converted. */
  get settingPath(): string {
    const steps = this.path.filter((step) => typeof step !== "number");
    const field = steps.findLast((step) => step.setting !== undefined);
    return field?.setting ?? (steps.length === 0 ? this.name : `${this.name}.${steps[0]!.name}`);
  }

  invalidText(): never {
    throw new TypeError(
      `${this.name} gave bytes that are not UTF-8. To get them as a Uint8Array, list ${JSON.stringify(this.settingPath)} under "bytes" in zig2ts.json`,
    );
  }

  private postpone(convert: () => void): void {
    const path = [this.path[0] ?? 0, { name: "…" }, ...this.path.slice(-2)];
    (this.queue ??= []).push(() => {
      const outer = this.path.splice(0, Infinity, ...path);
      this.depth++;
      convert();
      this.depth--;
      this.path.splice(0, Infinity, ...outer);
    });
  }

  private drain(): void {
    for (let work = this.queue?.pop(); work !== undefined; work = this.queue?.pop()) work();
  }
}

export function refreshed(converter: Converter, old: unknown, value: unknown, call: Call): unknown {
  if (converter.refresh === undefined) return converter.fromZig(value, call);
  return converter.refresh(old, value, call);
}

export function lent(converter: Converter, value: unknown, call: Call): unknown {
  return converter.lend === undefined
    ? converter.fromZig(value, call)
    : converter.lend(value, call);
}

export function viewed(converter: Converter, place: Pointer<unknown>, call: Call): unknown {
  if (converter.view === undefined) return converter.fromZig(place.value, call);
  return converter.view(place, call);
}

/** The value of a `pub const`. It is read in a function, so that a bundler can drop an unused one. */
export function plainConstant<Plain>(
  name: string,
  converter: Converter,
  read: () => unknown,
): Plain {
  const call = new Call(name);
  call.isLoading = true;
  return call.finished(converter.fromZig(read(), call)) as Plain;
}
