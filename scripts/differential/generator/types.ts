/** The types that a generated program uses. `name` is how Zig spells one. */
import type { Random } from "./random.js";

export interface Range {
  readonly low: bigint;
  readonly high: bigint;
}

export interface Integer extends Range {
  readonly kind: "integer";
  readonly name: string;
  readonly signed: boolean;
  readonly bits: number;
  /**
   * Present where the program keeps to a range that Zig's type does not show. What is stored lies
   * in `stored`, and may then grow by `step` at a time.
   */
  readonly promise?: { readonly stored: Range; readonly step: bigint };
}

export interface List {
  readonly kind: "array" | "vector";
  readonly name: string;
  readonly child: Type;
  readonly length: number;
}

/** It leads into a global, so it never dangles. A slice is never empty. */
export interface Reference {
  readonly kind: "pointer" | "slice";
  readonly name: string;
  readonly child: Type;
  /** A comptime-known value. */
  readonly home: string;
}

export type Type =
  | Integer
  | List
  | Reference
  | { readonly kind: "float" | "bool" | "enum"; readonly name: string }
  | { readonly kind: "optional" | "fallible"; readonly name: string; readonly child: Type }
  | {
      readonly kind: "struct" | "packed" | "tuple" | "union";
      readonly name: string;
      readonly fields: readonly Type[];
    };

export const LONGEST_SLICE = 64n;
/** More than any program runs. */
const MOST_STEPS = 1n << 20n;

export function integer(signed: boolean, bits: number, name?: string): Integer {
  const limit = 1n << BigInt(signed ? bits - 1 : bits);
  const range = { low: signed ? -limit : 0n, high: limit - 1n };
  return { kind: "integer", name: name ?? `${signed ? "i" : "u"}${bits}`, signed, bits, ...range };
}

export const BOOL: Type = { kind: "bool", name: "bool" };
export const COLOUR: Type = { kind: "enum", name: "Colour" };
export const USIZE = integer(false, 64, "usize");
const ISIZE = integer(true, 64, "isize");

/** Equal for types whose values can stand in for each other. */
export function keyOf(type: Type): string {
  if (type.kind !== "integer" || !type.promise) return type.name;
  return `${type.name} ${type.low} ${type.high} ${type.promise.step}`;
}

export function withoutPromise({ signed, bits, name }: Integer): Integer {
  return integer(signed, bits, name);
}

export function contains(type: Type, kinds: RegExp): boolean {
  const parts = "fields" in type ? type.fields : "child" in type ? [type.child] : [];
  return kinds.test(type.kind) || parts.some((part) => contains(part, kinds));
}

export function isAggregate({ kind }: Type): boolean {
  return kind === "struct" || kind === "array" || kind === "tuple";
}

export function wordInteger(random: Random): Integer {
  return random.pick([integer(false, 64), integer(false, 64), integer(true, 64), USIZE, ISIZE]);
}

export function anyInteger(random: Random): Integer {
  if (random.oneIn(3)) return wordInteger(random);
  const bits = random.pick([3, 7, 8, 8, 12, 16, 24, 31, 32, 32, 32, 33, 48, 53, 54, 64, 128]);
  return integer(random.oneIn(3), bits);
}

export function anyFloat(random: Random): Type {
  return { kind: "float", name: `f${random.pick([16, 32, 32, 64, 64, 64, 80, 128])}` };
}

/** From 1 to `most`, and near a size at which some way of holding integers stops working. */
export function edge(random: Random, most: bigint): bigint {
  const powers = [2, 4, 8, 16, 26, 27, 30, 31, 31, 32, 32, 33, 48, 52, 53, 53, 53, 54, 62, 63, 64];
  const value = (1n << BigInt(random.pick(powers))) + BigInt(random.below(7) - 3);
  return value <= most ? value : most > 4n ? most - BigInt(random.below(3)) : most;
}

function promising(random: Random): Integer {
  const type = random.oneIn(5) ? integer(random.oneIn(2), 32) : wordInteger(random);
  const step = type.bits === 64 && random.oneIn(3) ? random.pick([1n, 1n, 255n, 1n << 33n]) : 0n;
  const high = edge(random, type.high - step * MOST_STEPS);
  const stored = { low: type.signed && !random.oneIn(4) ? -high : 0n, high };
  return { ...type, low: stored.low, high: high + step * MOST_STEPS, promise: { stored, step } };
}

/** The global variable that each type has. */
export function globalOf(types: readonly Type[], type: Type): string {
  return `g${types.indexOf(type)}`;
}

/** Types that build on those before them. */
export function chooseTypes(random: Random): Type[] {
  const types: Type[] = [BOOL, COLOUR];
  if (random.allows("floats")) types.push(anyFloat(random));
  if (random.allows("any usize")) types.push(USIZE);
  types.push(...random.some(3, () => anyInteger(random)));
  types.push(promising(random), ...random.some(2, () => promising(random)));
  types.splice(0, Infinity, ...new Set(types));
  const scalars = types.slice(2);
  const fields = [random.pick(scalars), ...random.some(2, () => random.pick(scalars))];
  types.push({ kind: "struct", name: "Small", fields });
  for (let index = 0; index < 5; index++) types.push(compose(random, types, `T${index}`));
  return types;
}

export function scalarsIn(type: Type): number {
  if ("fields" in type) return type.fields.reduce((sum, field) => sum + scalarsIn(field), 0);
  return "child" in type ? scalarsIn(type.child) * ("length" in type ? type.length : 1) : 1;
}

function compose(random: Random, types: readonly Type[], name: string): Type {
  const small = types.filter((type) => scalarsIn(type) <= 9);
  const part = (): Type => random.pick(random.oneIn(3) ? small : small.slice(-3));
  const struct = (): Type => ({ kind: "struct", name, fields: random.some(3, part) });
  const array = (child: Type): Type => ({
    kind: "array",
    name,
    child,
    length: 2 + random.below(3),
  });
  const arrays = types.filter((type): type is List => type.kind === "array");
  if (arrays.length === 0 && random.oneIn(2)) return array(part());
  const packedField = (): Type =>
    random.oneIn(4) ? BOOL : integer(random.oneIn(3), random.pick([3, 5, 8, 13, 16, 33]));
  const chosen = random.choose<Type>({
    structs: struct,
    "more structs": struct,
    arrays: () => array(part()),
    grids: () => {
      const rows = arrays.filter((type) => small.includes(type));
      return rows.length > 0 ? array(random.pick(rows)) : null;
    },
    ...Object.fromEntries(
      ["slices", "more slices"].map((feature) => [
        feature,
        (): Type | null => {
          if (arrays.length === 0) return null;
          const backing = random.pick(arrays);
          const home = `&${globalOf(types, backing)}`;
          return { kind: "slice", name, child: backing.child, home };
        },
      ]),
    ),
    pointers: () => {
      const child = part();
      return { kind: "pointer", name, child, home: `&${globalOf(types, child)}` };
    },
    vectors: () => {
      const child = integer(random.oneIn(2), random.pick([8, 16, 32, 64]));
      return { kind: "vector", name, child, length: 4 };
    },
    optionals: () => ({ kind: "optional", name, child: part() }),
    errors: () => {
      const child = part();
      return child.kind === "fallible" ? null : { kind: "fallible", name, child };
    },
    packed: () => ({ kind: "packed", name, fields: random.some(3, packedField) }),
    tuples: () => ({ kind: "tuple", name, fields: random.some(3, part) }),
    unions: () => ({ kind: "union", name, fields: random.some(3, part) }),
  });
  return chosen ?? struct();
}

/** Null for a type that needs no declaration. `members` go into a struct. */
export function definition(type: Type, members: string): string | null {
  if ("fields" in type) {
    const names = type.fields.map((field) => field.name);
    if (type.kind === "tuple") return `struct { ${names.join(", ")} }`;
    const head = { struct: "struct", packed: "packed struct", union: "union(enum)" }[type.kind];
    return `${head} { ${names.map((name, index) => `m${index}: ${name},`).join(" ")} ${members} }`;
  }
  if (!("child" in type)) return null;
  const { name } = type.child;
  if (type.kind === "array") return `[${type.length}]${name}`;
  if (type.kind === "vector") return `@Vector(${type.length}, ${name})`;
  return { optional: "?", fallible: "Fault!", pointer: "*", slice: "[]" }[type.kind] + name;
}

/** The plainest value of a type, where the type is already known. */
export function blankOf(type: Type): string {
  switch (type.kind) {
    case "integer":
    case "float":
      return "0";
    case "bool":
      return "false";
    case "enum":
      return ".red";
    case "optional":
      return "null";
    case "fallible":
      return "error.Low";
    case "pointer":
    case "slice":
      return type.home;
    case "array":
    case "vector":
      return `@splat(${blankOf(type.child)})`;
    case "tuple":
      return `.{ ${type.fields.map(blankOf).join(", ")} }`;
    default: {
      const fields = type.kind === "union" ? type.fields.slice(0, 1) : type.fields;
      return `.{ ${fields.map((field, index) => `.m${index} = ${blankOf(field)}`).join(", ")} }`;
    }
  }
}
