/** Variables, their parts, and what their pointers and slices lead to. */
import { markStatement, unmarked } from "../parts.js";
import { boundedTerm, fit } from "./bounded.js";
import { deeper, pure, type Place, type Scope, type View } from "./scope.js";
import { keyOf, USIZE, type Type } from "./types.js";

/** In a place's code until it is chosen: an index below a number, or below a slice's length. */
const OPEN_INDEX = /\[#(\d*)#\]/;

function withParts(place: Place): Place[] {
  const { type } = place;
  const { code, isMutable, isGlobal = false } = place;
  const isPacked = type.kind === "packed" || type.kind === "vector";
  const part = (path: string, partType: Type): Place[] =>
    withParts({ code: code + path, type: partType, isMutable, isGlobal, isPacked });
  const target = (path: string, child: Type): Place[] =>
    withParts({ code: code + path, type: child, isMutable: true, isGlobal: true });
  switch (type.kind) {
    case "array":
      return [place, ...part(`[#${type.length}#]`, type.child)];
    case "vector":
      return [place, ...part("[1]", type.child)];
    case "pointer":
      return [place, ...target(".*", type.child)];
    case "slice":
      return [place, ...target("[##]", type.child)];
    case "tuple":
      return [place, ...type.fields.flatMap((field, index) => part(`[${index}]`, field))];
    case "struct":
    case "packed":
      return [place, ...type.fields.flatMap((field, index) => part(`.m${index}`, field))];
    default:
      return [place];
  }
}

/** A `usize` from 0 to `most`. */
export function smallIndex(scope: Scope, most: number): string {
  if (scope.depth <= 0 && scope.random.oneIn(2)) return String(scope.random.below(most + 1));
  const range = { low: 0n, high: BigInt(most) };
  return fit(scope.random, boundedTerm(deeper(scope), USIZE), USIZE, range).code;
}

/** A pure index into a slice, whose code must be pure too. */
export function indexInto(scope: Scope, slice: string): string {
  const length = `${unmarked(slice)}.len`;
  if (scope.depth < 0 || scope.random.oneIn(3)) return scope.random.pick(["0", `${length} - 1`]);
  return `${boundedTerm(deeper(pure(scope)), USIZE).code} % ${length}`;
}

function chooseIndexes(outer: Scope, open: string): string {
  // A slice is named twice, once for its length.
  const isRepeated = open.includes("[##]");
  const scope = isRepeated ? pure(outer) : outer;
  let code = open;
  for (let match = OPEN_INDEX.exec(code); match; match = OPEN_INDEX.exec(code)) {
    const base = code.slice(0, match.index);
    const length = Number(match[1]);
    const index = !length
      ? indexInto(scope, base)
      : scope.depth < 0 || scope.random.oneIn(3)
        ? String(scope.random.below(length))
        : smallIndex(scope, length - 1);
    code = `${base}[${index}]${code.slice(match.index + match[0].length)}`;
  }
  return isRepeated ? unmarked(code) : code;
}

/** It favours the newest variables, so that neighbouring statements bear on each other. */
export function findPlace(scope: Scope, isWanted: (place: Place) => boolean): Place | null {
  const elements = scope.views.map(({ code, child }) => ({
    code: `${code}[##]`,
    type: child,
    isMutable: true,
  }));
  const among = (roots: readonly Place[]): Place[] => roots.flatMap(withParts).filter(isWanted);
  const recent = scope.random.oneIn(3) ? [] : among([...scope.places.slice(-3), ...elements]);
  const places = recent.length > 0 ? recent : among([...scope.places, ...elements]);
  if (places.length === 0) return null;
  const place = scope.random.pick(places);
  return { ...place, code: chooseIndexes(scope, place.code) };
}

/** A place whose code can be written more than once. */
export function findRepeatable(scope: Scope, isWanted: (place: Place) => boolean): Place | null {
  const place = findPlace(pure(scope), isWanted);
  return place && { ...place, code: unmarked(place.code) };
}

/** The place itself or a part of it, by constant indexes and through no pointer. */
export function findPart(
  scope: Scope,
  whole: Place,
  isWanted: (place: Place) => boolean = () => true,
): Place | null {
  const alone = { ...scope, places: [{ ...whole, isGlobal: false }], views: [], depth: -1 };
  return findPlace(alone, (each) => !each.isGlobal && isWanted(each));
}

export function hasType(type: Type): (place: Place) => boolean {
  return (place) => keyOf(place.type) === keyOf(type);
}

export function isAddressable(place: Place): boolean {
  return place.isMutable && !place.isPacked;
}

/** A mutable slice that is not empty, as code that can be written more than once. */
export function findView(scope: Scope, child?: Type, mustLast = false): View | null {
  const suits = (type: Type): boolean => !child || keyOf(type) === keyOf(child);
  const views = mustLast ? [] : scope.views.filter((view) => suits(view.child));
  if (views.length > 0 && scope.random.oneIn(2)) return scope.random.pick(views);
  const place = findRepeatable(scope, ({ type, isMutable, isGlobal }) =>
    type.kind === "array"
      ? isMutable && (!mustLast || isGlobal === true) && suits(type.child)
      : type.kind === "slice" && suits(type.child),
  );
  if (!place || !("child" in place.type)) return views[0] ?? null;
  const { code, type } = place;
  const whole = type.kind === "slice" ? code : `@as([]${type.child.name}, &${code})`;
  return { code: whole, child: type.child };
}

/** All of a view or a part of it, and never none. */
export function sliceOf(scope: Scope, { code }: View): string {
  const index = (): string => unmarked(indexInto(scope, code));
  return scope.random.pick([
    () => code,
    () => `${code}[${index()} ..]`,
    () => `${code}[0 .. ${index()} + 1]`,
    () => `${code}[${code}.len / 2 ..]`,
  ])();
}

/** Adds a variable to the checksum. Field by field, it need never exist as a whole. */
export function observe(scope: Scope, { code, type }: Pick<Place, "code" | "type">): string {
  if (type.kind !== "struct" || !scope.random.allows("reading by field")) {
    return markStatement(`support.mix(${code});`);
  }
  const fields = type.fields.map((field, index) => ({ code: `${code}.m${index}`, type: field }));
  return fields.map((field) => observe(scope, field)).join(" ");
}
