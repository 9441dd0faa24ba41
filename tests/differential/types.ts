/** The types that a generated program uses. `name` is how Zig spells one. */
import type { Random } from "./random.js";

export interface Integer {
  kind: "integer";
  name: string;
  signed: boolean;
  bits: number;
}
export type Type =
  | Integer
  | { kind: "float" | "bool" | "enum"; name: string }
  | { kind: "array" | "vector"; name: string; child: Type; length: number }
  | { kind: "optional" | "fallible"; name: string; child: Type }
  | { kind: "struct" | "packed" | "tuple" | "union"; name: string; fields: Type[] };

export function integer(signed: boolean, bits: number): Integer {
  return { kind: "integer", name: `${signed ? "i" : "u"}${bits}`, signed, bits };
}

export const BOOL: Type = { kind: "bool", name: "bool" };
export const COLOUR: Type = { kind: "enum", name: "Colour" };
export const USIZE: Integer = { kind: "integer", name: "usize", signed: false, bits: 64 };
const ISIZE: Integer = { kind: "integer", name: "isize", signed: true, bits: 64 };

export function anyInteger(random: Random): Integer {
  if (random.oneIn(4)) return random.pick([USIZE, USIZE, ISIZE]);
  const bits = random.pick([3, 7, 8, 8, 12, 16, 24, 31, 32, 32, 32, 33, 48, 64, 64, 64, 128]);
  return integer(random.oneIn(3), bits);
}

export function anyFloat(random: Random): Type {
  return { kind: "float", name: `f${random.pick([16, 32, 32, 64, 64, 128])}` };
}

/** Types that build on each other, and the declarations that they need. */
export function chooseTypes(random: Random): { types: Type[]; declarations: string[] } {
  const types: Type[] = [BOOL, COLOUR, USIZE, anyFloat(random)];
  types.push(...[0, 1, 2, 3].map(() => anyInteger(random)));
  const declarations: string[] = [];
  for (let index = 0; index < 6; index++) {
    const type = compose(random, types, `T${index}`);
    types.push(type);
    declarations.push(`const ${type.name} = ${definition(type)};`);
  }
  return { types, declarations };
}

function compose(random: Random, parts: readonly Type[], name: string): Type {
  const part = (): Type => random.pick(random.oneIn(2) ? parts : parts.slice(-3));
  const kind = random.pick([
    ...(["struct", "struct", "struct", "array", "array", "optional", "optional"] as const),
    ...(["fallible", "packed", "tuple", "union", "union", "vector"] as const),
  ]);
  switch (kind) {
    case "array":
      return { kind, name, child: part(), length: 1 + random.below(3) };
    case "vector": {
      const child = integer(random.oneIn(2), random.pick([8, 16, 32, 64]));
      return { kind, name, child, length: 4 };
    }
    case "optional":
      return { kind, name, child: part() };
    case "fallible":
      return { kind, name, child: random.pick(parts.filter((each) => each.kind !== "fallible")) };
    case "packed": {
      const field = (): Type =>
        random.oneIn(4) ? BOOL : integer(random.oneIn(3), random.pick([3, 5, 8, 13, 16]));
      return { kind, name, fields: random.some(4, field) };
    }
    default:
      return { kind, name, fields: random.some(3, part) };
  }
}

function definition(type: Type): string {
  if ("fields" in type) {
    if (type.kind === "tuple") return `struct { ${type.fields.map((f) => f.name).join(", ")} }`;
    const head = { struct: "struct", packed: "packed struct", union: "union(enum)" }[type.kind];
    return `${head} { ${type.fields.map((field, i) => `m${i}: ${field.name}`).join(", ")} }`;
  }
  if (type.kind === "array") return `[${type.length}]${type.child.name}`;
  if (type.kind === "vector") return `@Vector(${type.length}, ${type.child.name})`;
  if (!("child" in type)) return type.name;
  return (type.kind === "optional" ? "?" : "Fault!") + type.child.name;
}
