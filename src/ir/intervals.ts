/** Interval arithmetic: bounds on the exact result of an operation, before any check or wrap. */
import type { Expression } from "../check/model/nodes.js";
import type { Type } from "../check/model/types.js";
import { bitsNeeded, maximumOf, minimumOf } from "../check/numeric/integers.js";

export interface Range {
  readonly minimum: bigint;
  readonly maximum: bigint;
}

export const INT32 = range(-(2n ** 31n), 2n ** 31n - 1n);
export const UINT32 = range(0n, 2n ** 32n - 1n);
export const INT64 = range(-(2n ** 63n), 2n ** 63n - 1n);
export const UINT64 = range(0n, 2n ** 64n - 1n);
/** The integers that a JavaScript number holds exactly. */
export const SAFE = range(1n - 2n ** 53n, 2n ** 53n - 1n);
/** What a narrow `usize` or `isize` holds: the prelude's `NARROW_LIMIT`. */
export const NARROW = range(-(2n ** 52n), 2n ** 52n);

/** No type is wider, so a longer shift tells nothing more. */
const LONGEST_SHIFT = 65536n;

export function range(minimum: bigint, maximum: bigint = minimum): Range {
  return { minimum, maximum };
}

/** Whether the type is `usize` or `isize`. */
export function isWord(type: Type): boolean {
  return type.kind === "integer" && (type.name === "usize" || type.name === "isize");
}

const typeRanges = new WeakMap<Type, Range>();

/** Of an integer type. */
export function rangeOfType(type: Type): Range {
  if (type.kind !== "integer") throw new Error(`a ${type.kind} has no range`);
  let found = typeRanges.get(type);
  if (!found) typeRanges.set(type, (found = range(minimumOf(type), maximumOf(type))));
  return found;
}

export function isWithin(inner: Range, outer: Range): boolean {
  return inner.minimum >= outer.minimum && inner.maximum <= outer.maximum;
}

export function includesZero({ minimum, maximum }: Range): boolean {
  return minimum <= 0n && maximum >= 0n;
}

/** The part of `inner` that lies in `outer`, or else the nearest end of `outer`. */
export function clampRange(inner: Range, outer: Range): Range {
  const clamp = (value: bigint): bigint => least(greatest(value, outer.minimum), outer.maximum);
  return range(clamp(inner.minimum), clamp(inner.maximum));
}

export function unionRange(a: Range, b: Range): Range {
  return range(least(a.minimum, b.minimum), greatest(a.maximum, b.maximum));
}

export type RangeOperation =
  | "+"
  | "-"
  | "*"
  | "divTrunc"
  | "divFloor"
  | "divExact"
  | "rem"
  | "mod"
  | "<<"
  | ">>"
  | "&"
  | "|"
  | "^"
  | "min"
  | "max";

export function combineRanges(operation: RangeOperation, a: Range, b: Range): Range {
  switch (operation) {
    case "+":
      return range(a.minimum + b.minimum, a.maximum + b.maximum);
    case "-":
      return range(a.minimum - b.maximum, a.maximum - b.minimum);
    case "*":
      return corners(a, b, (x, y) => x * y);
    case "divTrunc":
    case "divExact":
      return quotientRange(a, b);
    case "divFloor": {
      const { minimum, maximum } = quotientRange(a, b);
      const roundsDown = b.minimum < 0n || (a.minimum < 0n && b.maximum > 1n);
      return range(roundsDown ? greatest(minimum - 1n, -magnitude(a)) : minimum, maximum);
    }
    case "rem": {
      const limit = greatest(magnitude(b) - 1n, 0n);
      return clampRange(unionRange(a, range(0n)), range(-limit, limit));
    }
    case "mod":
      if (a.minimum >= 0n && b.minimum >= 0n) return combineRanges("rem", a, b);
      return range(least(b.minimum + 1n, 0n), greatest(b.maximum - 1n, 0n));
    case "<<":
      return corners(a, clampRange(b, range(0n, LONGEST_SHIFT)), (x, y) => x << y);
    case ">>":
      return corners(a, clampRange(b, range(0n, LONGEST_SHIFT)), (x, y) => x >> y);
    case "&":
      if (a.minimum >= 0n)
        return range(0n, b.minimum >= 0n ? least(a.maximum, b.maximum) : a.maximum);
      return b.minimum >= 0n ? range(0n, b.maximum) : bitRange(a, b);
    case "|":
    case "^":
      return bitRange(a, b);
    case "min":
      return corners(a, b, least);
    case "max":
      return corners(a, b, greatest);
  }
}

export function absoluteRange(operand: Range): Range {
  return range(greatest(operand.minimum, 0n), magnitude(operand));
}

function quotientRange(a: Range, b: Range): Range {
  const divide = (x: bigint, y: bigint): bigint => x / y;
  const positive = corners(a, range(greatest(b.minimum, 1n), greatest(b.maximum, 1n)), divide);
  if (b.minimum >= 0n) return positive;
  const negative = corners(a, range(b.minimum, least(b.maximum, -1n)), divide);
  return b.maximum <= 0n ? negative : unionRange(positive, negative);
}

/** Everything that has no more bits than the operands. */
function bitRange(a: Range, b: Range): Range {
  const { minimum, maximum } = unionRange(a, b);
  const limit = 1n << BigInt(bitsNeeded(false, greatest(~minimum, maximum)));
  return range(minimum < 0n ? -limit : 0n, limit - 1n);
}

/** For an operation that is monotonic in each operand. */
function corners(a: Range, b: Range, operate: (x: bigint, y: bigint) => bigint): Range {
  const results = [a.minimum, a.maximum].flatMap((x) => [
    operate(x, b.minimum),
    operate(x, b.maximum),
  ]);
  return range(results.reduce(least), results.reduce(greatest));
}

function magnitude({ minimum, maximum }: Range): bigint {
  return greatest(-minimum, maximum);
}

function least(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

function greatest(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

/** Bounds on the values of a program's integer expressions. */
export interface Ranges {
  /** Null when only the expression's type bounds it. */
  of(expression: Expression): Range | null;
  /** Whether `position` is certainly below `slice.len + excess`. */
  isWithin(position: Expression, slice: Expression, excess: bigint): boolean;
}

/** What is known with no analysis: the value of each constant. */
export const NO_RANGES: Ranges = {
  of: (node) =>
    node.kind === "constant" && node.value.kind === "integer" ? range(node.value.value) : null,
  isWithin: () => false,
};
