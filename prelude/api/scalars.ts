/**
 * Numbers, bools and enums in the plain API. A function that takes only numbers calls the checks
 * directly, so that an engine can inline them.
 */
import { f16 } from "../numbers/floats.js";
import type { SoftFloat } from "../numbers/soft-float.js";
import type { Converter } from "./call.js";
import { describeValue } from "./describe.js";

/** A `Call` stands for its place, which is only worked out for a message. */
type Place = string | { readonly place: string };

function refuseScalar(value: unknown, type: string, place: Place, isRightKind = false): never {
  const where = typeof place === "string" ? place : place.place;
  const message = `${where}: expected ${type}, found ${describeValue(value)}`;
  throw isRightKind ? new RangeError(message) : new TypeError(message);
}

/** For an integer that is held as a number. */
export function checkInteger(
  value: unknown,
  least: number,
  most: number,
  type: string,
  place: Place,
): number {
  // Adding zero turns -0, which no integer type has, into 0.
  if (typeof value === "number" && value >= least && value <= most && Math.floor(value) === value)
    return value + 0;
  return refuseScalar(value, type, place, typeof value === "number");
}

export function checkBigInteger(
  value: unknown,
  least: bigint,
  most: bigint,
  type: string,
  place: Place,
): bigint {
  const big = Number.isSafeInteger(value) ? BigInt(value as number) : value;
  if (typeof big === "bigint" && big >= least && big <= most) return big;
  if (typeof big !== "number") return refuseScalar(value, type, place, typeof big === "bigint");
  return refuseScalar(value, `${type} (a bigint or a safe integer)`, place, true);
}

/** For a `usize` or an `isize` in its wide form, which is a bigint only where no number is exact. */
export function checkWideWord(
  value: unknown,
  least: bigint,
  most: bigint,
  type: string,
  place: Place,
): number | bigint {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return (value as number) + 0;
  const big = checkBigInteger(value, least, most, type, place);
  return Number.isSafeInteger(Number(big)) ? Number(big) : big;
}

export function checkFloat(value: unknown, type: string, place: Place): number {
  return typeof value === "number" ? value : refuseScalar(value, type, place);
}

export function checkBool(value: unknown, place: Place): boolean {
  return typeof value === "boolean" ? value : refuseScalar(value, "bool", place);
}

function unchanged(value: unknown): unknown {
  return value;
}

function scalar(
  name: string,
  toZig: Converter["toZig"],
  fromZig: Converter["fromZig"] = unchanged,
): Converter {
  return { name, toZig, fromZig, isScalar: true };
}

export function plainInteger(name: string, least: number, most: number): Converter {
  return scalar(name, (value, call) => checkInteger(value, least, most, name, call));
}

export function plainBigInteger(name: string, least: bigint, most: bigint): Converter {
  return scalar(name, (value, call) => checkBigInteger(value, least, most, name, call));
}

export function plainWideWord(name: string, least: bigint, most: bigint): Converter {
  return scalar(name, (value, call) => checkWideWord(value, least, most, name, call));
}

export function plainFloat(name: string, bits: 16 | 32 | 64): Converter {
  const round = bits === 16 ? f16 : bits === 32 ? Math.fround : Number;
  return scalar(name, (value, call) => round(checkFloat(value, name, call)));
}

/** An `f80` or `f128`, which comes out as the nearest number. */
export function plainLongFloat(name: string, format: SoftFloat): Converter {
  return scalar(
    name,
    (value, call) => format.fromNumber(checkFloat(value, name, call)),
    (value) => format.toNumber(value as bigint),
  );
}

export function plainBool(): Converter {
  return scalar("bool", (value, call) => checkBool(value, call));
}

export function plainVoid(): Converter {
  return scalar(
    "void",
    (value, call) => (value === undefined ? value : call.wrongKind(value, "void")),
    () => undefined,
  );
}

const MOST_NAMES_SHOWN = 8;

export function listNames(names: Iterable<string>): string {
  const quoted = Array.from(names, (name) => JSON.stringify(name));
  return [
    ...quoted.slice(0, MOST_NAMES_SHOWN),
    ...(quoted.length > MOST_NAMES_SHOWN ? ["…"] : []),
  ].join(", ");
}

/** `others` converts the integers of a non-exhaustive enum. */
export function plainEnum(
  name: string,
  members: Readonly<Record<string, number | bigint>>,
  others?: Converter,
): Converter {
  const names = new Map<unknown, string>(
    Object.entries(members).map(([key, value]) => [value, key]),
  );
  return scalar(
    name,
    (value, call) => {
      if (typeof value === "string" && Object.hasOwn(members, value)) return members[value];
      if (others !== undefined && (typeof value === "number" || typeof value === "bigint"))
        return others.toZig(value, call);
      return call.wrongKind(value, `${name} (one of ${listNames(names.values())})`);
    },
    (value) => names.get(value) ?? value,
  );
}
