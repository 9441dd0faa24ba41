/**
 * Checked arithmetic that cannot overflow, because the range of every term is tracked. The ranges
 * end where JavaScript's integers do, so a compiler's own range analysis has to be exact.
 */
import { expression } from "./expressions.js";
import { findPlace, findRepeatable, findView } from "./places.js";
import type { Random } from "./random.js";
import { deeper, including, pure, type Place, type Scope } from "./scope.js";
import { edge, LONGEST_SLICE, withoutPromise, type Integer, type Range } from "./types.js";

/** Its code is a primary expression of the type that it was made for. */
export interface Term extends Range {
  readonly code: string;
}

const least = (...values: bigint[]): bigint => values.reduce((a, b) => (a < b ? a : b));
const most = (...values: bigint[]): bigint => values.reduce((a, b) => (a > b ? a : b));
const bitLength = (value: bigint): bigint => BigInt(value.toString(2).length);
const isWithin = (inner: Range, outer: Range): boolean =>
  inner.low >= outer.low && inner.high <= outer.high;

function spanning(code: string, ...values: bigint[]): Term {
  return { code, low: least(...values), high: most(...values) };
}

export function rangeOf(place: Place): Range {
  return place.range ?? (place.type as Integer);
}

/** Brings a term into a range that holds zero. */
export function fit(random: Random, term: Term, type: Integer, range: Range): Term {
  if (isWithin(term, range)) return term;
  const { code } = term;
  const { low, high } = range;
  const clamped = (): Term => {
    const raised = term.low < low ? `@max(${code}, ${low})` : code;
    const ends = [term.low, term.high].map((end) => least(most(end, low), high));
    return spanning(`@as(${type.name}, @min(${raised}, ${high}))`, ...ends);
  };
  const modulus = least(high + 1n, type.high);
  const mask = (1n << (bitLength(high + 1n) - 1n)) - 1n;
  const fitted = random.choose<Term>({
    clamping: clamped,
    masking: () => spanning(`(${code} & ${mask})`, 0n, mask),
    modulus: () =>
      spanning(type.signed ? `@mod(${code}, ${modulus})` : `(${code} % ${modulus})`, 0n, high),
    remainder: () => (low > -high ? null : spanning(`@rem(${code}, ${modulus})`, -high, high)),
    "shifting down": () => {
      for (let amount = 1n; amount < type.bits; amount++) {
        const shifted = spanning(`(${code} >> ${amount})`, term.low >> amount, term.high >> amount);
        if (isWithin(shifted, range)) return shifted;
      }
      return null;
    },
  });
  return fitted ?? clamped();
}

function leaf(scope: Scope, type: Integer): Term {
  const { random } = scope;
  const place =
    !random.oneIn(5) && findPlace(scope, (each) => each.type.kind === "integer" && !isHuge(each));
  function isHuge(each: Place): boolean {
    return !isWithin(rangeOf(each), type) && !random.allows("narrowing");
  }
  if (place) {
    const source = withoutPromise(place.type as Integer);
    const common = { low: most(source.low, type.low), high: least(source.high, type.high) };
    const { low, high } = rangeOf(place);
    const term = fit(random, { code: place.code, low, high }, source, common);
    if (source.name === type.name) return term;
    const isWidening = isWithin(source, type) && random.oneIn(2);
    return {
      ...term,
      code: `@as(${type.name}, ${isWidening ? term.code : `@intCast(${term.code})`})`,
    };
  }
  const view = type.high >= LONGEST_SLICE && random.oneIn(3) && findView(deeper(scope));
  if (view) return spanning(`@as(${type.name}, @intCast(${view.code}.len))`, 1n, LONGEST_SLICE);
  const size = random.oneIn(2) ? edge(random, type.high) : least(random.bits(4), type.high);
  const value = type.signed && random.oneIn(3) ? -size : size;
  return spanning(`@as(${type.name}, ${value})`, value);
}

/** A comparison of a place with a constant, and the place as it is where that holds and fails. */
export function guard(scope: Scope): { code: string; sides: [Place, Place] } | null {
  const { random } = scope;
  const place = findRepeatable({ ...scope, depth: -1 }, ({ type }) => type.kind === "integer");
  if (!place) return null;
  const { low, high } = rangeOf(place);
  if (low === high) return null;
  const size = edge(random, high - low);
  const near = random.pick([size, size, -size, low + size, high, low + 1n]);
  const split = least(most(near, low + 1n), high);
  const below = { ...place, range: { low, high: split - 1n } };
  const above = { ...place, range: { low: split, high } };
  const [code, isBelow] = random.pick<[string, boolean]>([
    [`${place.code} < ${split}`, true],
    [`${place.code} <= ${split - 1n}`, true],
    [`${split} > ${place.code}`, true],
    [`${place.code} >= ${split}`, false],
    [`${place.code} > ${split - 1n}`, false],
    [`!(${place.code} < ${split})`, false],
  ]);
  return { code, sides: isBelow ? [below, above] : [above, below] };
}

export function boundedTerm(scope: Scope, wanted: Integer): Term {
  const { random } = scope;
  const type = withoutPromise(wanted);
  if (scope.depth <= 0 || type.bits < 4 || random.oneIn(4)) return leaf(scope, type);
  const inner = deeper(scope);
  const limit = random.oneIn(2) ? type.high : edge(random, type.high);
  const upTo = (high: bigint, low = type.signed ? -high : 0n): Term =>
    fit(random, boundedTerm(inner, type), type, { low, high });
  const cast = (code: string): string => `@as(${type.name}, ${code})`;
  const made = random.choose<Term>({
    sums: () => {
      const a = upTo(limit - limit / random.pick([2n, 2n, 1000n]));
      const b = upTo(limit - most(a.high, -a.low));
      return spanning(`(${a.code} + ${b.code})`, a.low + b.low, a.high + b.high);
    },
    differences: () => {
      const b = upTo(limit / 2n);
      const a = upTo(limit / 2n);
      if (type.signed) return spanning(`(${a.code} - ${b.code})`, a.low - b.high, a.high - b.low);
      return spanning(`(${a.code} + ${b.high} - ${b.code})`, a.low, a.high + b.high - b.low);
    },
    products: () => {
      const a = upTo(most(limit >> BigInt(random.below(Number(bitLength(limit)))), 1n));
      const b = upTo(limit / most(a.high, -a.low, 1n));
      const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
      return spanning(`(${a.code} * ${b.code})`, ...corners);
    },
    quotients: () => {
      const a = upTo(limit);
      const b = upTo(edge(random, type.high - 1n), 0n);
      const name = random.pick(["divTrunc", "divFloor", "rem", "mod"]);
      const code = cast(`@${name}(${a.code}, ${b.code} + 1)`);
      if (name.startsWith("div")) return spanning(code, a.low, a.high, 0n);
      return spanning(code, name === "rem" && a.low < 0n ? -b.high : 0n, b.high);
    },
    "shifting up": () => {
      const amount = BigInt(random.below(Number(bitLength(limit))));
      const a = upTo(limit >> amount);
      const by = random.oneIn(2) ? amount : `@intCast(${upTo(amount, 0n).code})`;
      return spanning(`(${a.code} << ${by})`, a.low, a.high, a.low << amount, a.high << amount);
    },
    bits: () => {
      const [a, b] = [upTo(limit), upTo(limit)];
      const top = 1n << bitLength(most(a.high, b.high, -a.low, -b.low));
      const code = `(${a.code} ${random.pick(["|", "^", "&"])} ${b.code})`;
      return spanning(code, least(a.low, b.low) < 0n ? -top : 0n, top - 1n);
    },
    negation: () => {
      const a = type.signed ? upTo(limit) : null;
      if (!a || random.oneIn(2)) return a && spanning(`(-${a.code})`, -a.low, -a.high);
      return spanning(cast(`@intCast(@abs(${a.code}))`), 0n, most(a.high, -a.low));
    },
    guards: () => {
      const test = guard(scope);
      if (!test) return null;
      const [a, b] = test.sides.map((side) =>
        boundedTerm({ ...including(pure(scope), side), depth: inner.depth }, type),
      ) as [Term, Term];
      const code = cast(`if (${test.code}) ${a.code} else ${b.code}`);
      return spanning(code, a.low, a.high, b.low, b.high);
    },
    "unbounded terms": () => spanning(expression(inner, type), type.low, type.high),
    "bounded calls": () => {
      const promised = scope.types.filter((each) => each.name === type.name) as Integer[];
      const source = promised.length > 0 && random.pick(promised);
      return source ? spanning(expression(inner, source), source.low, source.high) : null;
    },
  });
  return made ?? leaf(scope, type);
}
