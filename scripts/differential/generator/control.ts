/** Expressions that branch, jump or have effects, for any operand position. */
import { expression } from "./expressions.js";
import { findPlace, findRepeatable, hasType, smallIndex } from "./places.js";
import { including, isolated, withConstant, type Scope } from "./scope.js";
import { assignment, statements } from "./statements.js";
import {
  BOOL,
  COLOUR,
  contains,
  edge,
  keyOf,
  scalarsIn,
  USIZE,
  type Integer,
  type Type,
} from "./types.js";

/** Never comptime-known, so that neither branch is dropped as dead. */
export function runtimeCondition(scope: Scope): string {
  const place = findPlace(scope, ({ type, isMutable }) => isMutable && type.kind === "integer");
  if (!place || scope.random.oneIn(2)) return `support.hide(${expression(scope, BOOL)})`;
  return `${place.code} & ${scope.random.pick([1, 2, 3])} ${scope.random.pick(["==", "!="])} 0`;
}

/** Often a variable as it stands, so that a missing copy shows when the variable then changes. */
export function runtimeValue(scope: Scope, type: Type): string {
  const place =
    !scope.random.oneIn(4) && findPlace(scope, (each) => each.isMutable && hasType(type)(each));
  return place ? place.code : `support.hide(${expression(scope, type)})`;
}

function valueBlock(scope: Scope, contents: (leave: string) => string): string {
  const label = scope.freshName("block");
  return `${label}: { ${contents(`break :${label}`)} }`;
}

export function control(scope: Scope, type: Type): string {
  const { random } = scope;
  const same = (): string => expression(scope, type);
  const orExit = (): string =>
    scope.exits.length > 0 && random.oneIn(3) ? random.pick(scope.exits) : same();
  const branch = (): string => `if (${runtimeCondition(scope)}) ${same()} else ${orExit()}`;
  const blockOf = (inner: Scope): string =>
    valueBlock(inner, (leave) =>
      statements(inner, 2, (end) => `${leave} ${expression(end, type)};`),
    );
  const made = random.choose({
    branch,
    "enum switches": () =>
      `switch (${expression(scope, COLOUR)}) { .red => ${same()}, else => ${same()} }`,
    "integer switches": () => {
      const operand = random.pick(scope.types.filter((each) => each.kind === "integer")) as Integer;
      if (operand.bits < 8) return null;
      const top = 5n + edge(random, operand.high < 120n ? 100n : operand.high - 8n);
      return `switch (${expression(scope, operand)}) { 0, 2, ${top + 1n} => ${same()}, 4...${top} => ${same()}, else => ${same()} }`;
    },
    "tuple operands": () => `(.{ ${same()}, ${same()} })[${random.below(2)}]`,
    "array operands": () => `([_]${type.name}{ ${same()}, ${same()} })[${smallIndex(scope, 1)}]`,
    "loop values": () => {
      const name = scope.freshName("i");
      const counter = { code: name, type: USIZE, isMutable: false, range: { low: 0n, high: 1n } };
      const inside = including({ ...scope, depth: 0 }, counter);
      return `for (0..2) |${name}| { support.mix(${name}); if (${runtimeCondition(inside)}) break ${expression(inside, type)}; } else ${same()}`;
    },
    notes: () => `support.note(${random.below(100)}, ${same()})`,
    comptime: () => {
      // With no variables to read, every large value would have to be spelt out.
      const suits = (each: Type): boolean =>
        !contains(each, /pointer|slice/) && scalarsIn(each) < 7;
      if (scope.isComptime || !suits(type)) return null;
      const types = scope.types.filter(suits);
      return `comptime ${blockOf({ ...isolated(scope), types, depth: 2 })}`;
    },
    blocks: () => blockOf(scope),
    "late writes": () => {
      // What an earlier operand has just read is the likeliest thing to be overwritten.
      const place = findRepeatable(scope, (each) => each.isMutable && hasType(type)(each));
      const write = assignment({ ...scope, depth: 0 }, place);
      return valueBlock(scope, (leave) => `${write} ${leave} ${same()};`);
    },
    unwrapping: () => unwrapping(scope, type, orExit),
    "more unwrapping": () => unwrapping(scope, type, orExit),
  });
  return made ?? branch();
}

function unwrapping(scope: Scope, type: Type, fallback: () => string): string | null {
  const { random } = scope;
  const wrappers = scope.types.filter((each) => /optional|fallible|union/.test(each.kind));
  if (wrappers.length === 0) return null;
  const wrapper = random.pick(wrappers);
  const operand = runtimeValue(scope, wrapper);
  const capturing = (payload: Type): string => {
    const name = scope.freshName("payload");
    const value = expression(withConstant(scope, name, payload), type);
    return `|${name}| ${valueBlock(scope, (leave) => `defer support.mix(${name}); ${leave} ${value};`)}`;
  };
  if ("fields" in wrapper) {
    const prongs = wrapper.fields.map((field, index) => `.m${index} => ${capturing(field)}`);
    return `switch (${operand}) { ${prongs.join(", ")} }`;
  }
  if (!("child" in wrapper)) return null;
  const isOptional = wrapper.kind === "optional";
  if (keyOf(wrapper.child) === keyOf(type)) {
    if (!isOptional && scope.mayTry && random.oneIn(2)) return `try ${operand}`;
    return `${operand} ${isOptional ? "orelse" : "catch"} ${fallback()}`;
  }
  return `if (${operand}) ${capturing(wrapper.child)} else ${isOptional ? "" : "|_| "}${fallback()}`;
}
