/** Optionals, errors and tagged unions in the plain API. */
import { isError, zigError, ZigFailure, type ZigError } from "../language/errors.js";
import { FieldPointer } from "../memory/pointers.js";
import { lent, refreshed, viewed, type Call, type Converter } from "./call.js";
import { isRecord } from "./describe.js";
import { listNames } from "./scalars.js";

type Boxed = { value: unknown };

export function rejectUnknownKeys(
  record: object,
  known: { has(key: string): boolean; keys(): Iterable<string> },
  name: string,
  call: Call,
): void {
  for (const key of Object.keys(record)) {
    if (known.has(key)) continue;
    const keys = listNames(known.keys());
    const others = keys === "" ? "" : `, only ${keys}`;
    throw new TypeError(`${call.place}: ${name} has no ${JSON.stringify(key)}${others}`);
  }
}

/** The `value` of `{ value }`, converted. */
export function unboxToZig(given: unknown, inner: Converter, name: string, call: Call): unknown {
  if (!isRecord(given)) return call.wrongKind(given, `${name} (an object with a value)`);
  rejectUnknownKeys(given, new Set(["value"]), name, call);
  call.path.push({ name: "value" });
  const value = inner.toZig(given.value, call);
  call.path.pop();
  return value;
}

export function plainOptional(name: string, payload: Converter): Converter {
  const isAbsent = (value: unknown): boolean => value === null || value === undefined;
  return {
    name,
    isScalar: payload.isScalar === true,
    toZig: (value, call) => (isAbsent(value) ? null : payload.toZig(value, call)),
    fromZig: (value, call) => (isAbsent(value) ? null : payload.fromZig(value, call)),
    lend: (value, call) => (isAbsent(value) ? null : lent(payload, value, call)),
    view: (place, call) => (isAbsent(place.value) ? null : viewed(payload, place, call)),
    refresh: (old, value, call) => (isAbsent(value) ? null : refreshed(payload, old, value, call)),
  };
}

/** A payload that could be taken for the null or the error around it is `{ value }` on both sides. */
export function plainBoxed(payload: Converter): Converter {
  const { name } = payload;
  return {
    name,
    toZig: (value, call) => ({ value: unboxToZig(value, payload, name, call) }),
    fromZig: (value, call) => ({ value: payload.fromZig((value as Boxed).value, call) }),
  };
}

/** An error on its own is its name. `names` is left out for `anyerror`. */
export function plainErrorSet(name: string, names?: readonly string[]): Converter {
  return {
    name,
    isScalar: true,
    fromZig: (value) => (value as ZigError | undefined)?.name,
    toZig(value, call) {
      const code = value instanceof ZigFailure ? value.code : value;
      if (typeof code === "string" && (names?.includes(code) ?? true)) return zigError(code);
      const known = names === undefined ? "its name" : `one of ${listNames(names)}`;
      return call.wrongKind(code, `an error of ${name} (${known})`);
    },
  };
}

/** An error union. Without `errors`, it only ever comes out. */
export function plainFallible(payload: Converter, errors?: Converter): Converter {
  const failure = (error: ZigError, call: Call): ZigFailure => {
    const made = new ZigFailure(error);
    if (call.isLoading) return made;
    throw made;
  };
  return {
    name: payload.name,
    isFallible: true,
    toZig: (value, call) =>
      value instanceof ZigFailure && errors !== undefined
        ? errors.toZig(value, call)
        : payload.toZig(value, call),
    fromZig: (value, call) =>
      isError(value) ? failure(value, call) : payload.fromZig(value, call),
  };
}

interface Variant {
  tag: string;
  value?: unknown;
}

/**
 * `path` is what the settings call the union. `describe` gives each payload's converter, or null
 * where there is no payload; it is called late, since a union may lead back to itself.
 */
export function plainUnion(
  name: string,
  path: string,
  describe: () => Readonly<Record<string, Converter | null>>,
): Converter {
  let known: Map<string, Converter | null> | undefined;
  const payloads = (): Map<string, Converter | null> =>
    (known ??= new Map(Object.entries(describe())));
  const keys = new Set(["tag", "value"]);
  const withPayload = (
    tag: string,
    call: Call,
    convert: (payload: Converter) => unknown,
  ): Variant => {
    const payload = payloads().get(tag);
    if (!payload) return { tag };
    call.path.push({ name: "value", setting: `${path}.${tag}` });
    const value = convert(payload);
    call.path.pop();
    return { tag, value };
  };
  const fromZig = (union: unknown, call: Call): Variant => {
    const { tag, value } = union as Variant;
    return withPayload(tag, call, (payload) => payload.fromZig(value, call));
  };
  return {
    name,
    fromZig,
    toZig(given, call) {
      if (!isRecord(given)) return call.wrongKind(given, `${name} (an object with a tag)`);
      rejectUnknownKeys(given, keys, name, call);
      const { tag, value } = given;
      if (typeof tag !== "string" || !payloads().has(tag)) {
        call.path.push({ name: "tag" });
        return call.wrongKind(tag, `a tag of ${name} (one of ${listNames(payloads().keys())})`);
      }
      if (payloads().get(tag) === null && value !== undefined) {
        call.path.push({ name: "value" });
        return call.wrongKind(value, `void, as ${name}.${tag} has no payload`);
      }
      return withPayload(tag, call, (payload) => payload.toZig(value, call));
    },
    view: (place, call) =>
      withPayload((place.value as Variant).tag, call, (payload) =>
        viewed(payload, new FieldPointer(place.value as object, "value"), call),
      ),
    refresh(old, union, call) {
      if (!isRecord(old) || !call.claim(old)) return fromZig(union, call);
      const { tag, value } = union as Variant;
      const before = old.tag === tag ? old.value : undefined;
      const now = withPayload(tag, call, (payload) => refreshed(payload, before, value, call));
      if (old.tag === tag && Object.is(old.value, now.value)) return old;
      delete old.value;
      return Object.assign(old, now);
    },
  };
}
