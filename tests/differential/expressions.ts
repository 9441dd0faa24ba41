/** Expressions of a wanted type, with effects and jumps in any operand. */
import { condition, floatOperation, integerLiteral, integerOperation } from "./numbers.js";
import {
  deeper,
  including,
  reachablePlaces,
  type Callable,
  type Place,
  type Scope,
} from "./scope.js";
import { statements } from "./statements.js";
import { BOOL, COLOUR, integer, USIZE, type Type } from "./types.js";

/** Always a primary expression, of exactly that type. */
export function expression(scope: Scope, type: Type): string {
  const { random } = scope;
  if (scope.depth <= 0 || random.oneIn(4)) {
    const place = random.oneIn(6) ? null : findPlace(scope, (each) => each.type.name === type.name);
    if (place) return place.code;
    const value = `@as(${type.name}, ${construction({ ...scope, depth: 0 }, type)})`;
    return random.oneIn(2) ? value : `support.hide(${value})`;
  }
  const inner = deeper(scope);
  return `@as(${type.name}, ${random.oneIn(3) ? control(inner, type) : operation(inner, type)})`;
}

export function findPlace(scope: Scope, isWanted: (place: Place) => boolean): Place | null {
  const places = reachablePlaces(scope).filter(isWanted);
  if (places.length === 0) return null;
  const place = scope.random.pick(places);
  const index = (_: string, length: string): string =>
    scope.depth <= 0 || scope.random.oneIn(2)
      ? String(scope.random.below(Number(length)))
      : `${expression(deeper(scope), USIZE)} % ${length}`;
  return { ...place, code: place.code.replace(/#(\d+)#/g, index) };
}

function operation(scope: Scope, type: Type): string {
  switch (type.kind) {
    case "integer":
      return integerOperation(scope, type);
    case "float":
      return floatOperation(scope, type);
    case "bool":
      return condition(scope);
    case "vector": {
      const operator = scope.random.pick(["+%", "-%", "*%", "^", "&"]);
      const same = (): string => expression(scope, type);
      if (scope.random.oneIn(5)) return `@splat(@reduce(.Xor, ${same()}))`;
      if (scope.random.oneIn(5))
        return `@select(${type.child.name}, ${same()} < ${same()}, ${same()}, ${same()})`;
      return `${same()} ${operator} ${same()}`;
    }
    default:
      return construction(scope, type);
  }
}

function construction(scope: Scope, type: Type): string {
  const { random } = scope;
  const part = (partType: Type): string => expression(scope, partType);
  switch (type.kind) {
    case "integer":
      return String(integerLiteral(random, type));
    case "float":
      return `${random.pick(["", "-"])}${random.below(300)}.${random.below(100)}`;
    case "bool":
      return String(random.oneIn(2));
    case "enum":
      return random.pick([".red", ".green", ".blue"]);
    case "array":
    case "vector":
      if (random.oneIn(4)) return `@splat(${part(type.child)})`;
      return `.{ ${Array.from({ length: type.length }, () => part(type.child)).join(", ")} }`;
    case "optional":
      return random.oneIn(3) ? "null" : part(type.child);
    case "fallible":
      return random.oneIn(3) ? random.pick(["error.Low", "error.High"]) : part(type.child);
    case "tuple":
      return `.{ ${type.fields.map(part).join(", ")} }`;
    case "union": {
      const index = random.below(type.fields.length);
      return `.{ .m${index} = ${part(type.fields[index]!)} }`;
    }
    default: {
      const entries = type.fields.map((field, index) => `.m${index} = ${part(field)}`);
      return `.{ ${(random.oneIn(3) ? entries.reverse() : entries).join(", ")} }`;
    }
  }
}

/** Hidden, so that neither branch is ever dropped as dead, along with the labels that it uses. */
export function runtimeCondition(scope: Scope): string {
  return `support.hide(${expression(scope, BOOL)})`;
}

/** Often a variable as it stands, so that a missing copy shows when the variable then changes. */
export function runtimeValue(scope: Scope, type: Type): string {
  const isWanted = (place: Place): boolean => place.isMutable && place.type.name === type.name;
  const place = scope.random.oneIn(3) ? null : findPlace(scope, isWanted);
  return place?.code ?? `support.hide(${expression(scope, type)})`;
}

function control(scope: Scope, type: Type): string {
  const { random } = scope;
  const same = (): string => expression(scope, type);
  if (scope.isComptime) return `if (${expression(scope, BOOL)}) ${same()} else ${same()}`;
  const orExit = (): string =>
    scope.exits.length > 0 && random.oneIn(3) ? random.pick(scope.exits) : same();
  return random.pick([
    () => `if (${runtimeCondition(scope)}) ${same()} else ${orExit()}`,
    () => `switch (${expression(scope, COLOUR)}) { .red => ${same()}, else => ${same()} }`,
    () =>
      `switch (${expression(scope, integer(false, 8))}) { 0, 2, 7 => ${same()}, 9...99 => ${same()}, else => ${same()} }`,
    () => `(.{ ${same()}, ${same()} })[${random.below(2)}]`,
    () => `([_]${type.name}{ ${same()}, ${same()} })[${expression(scope, USIZE)} % 2]`,
    () => {
      const name = scope.freshName("i");
      const inside = including({ ...scope, depth: 0 }, name, USIZE, false);
      return `for (0..2) |${name}| { if (${runtimeCondition(inside)}) break support.after(${name}, ${expression(inside, type)}); } else ${same()}`;
    },
    () => `support.note(${random.below(100)}, ${same()})`,
    () => `comptime ${expression({ ...scope, places: [], isComptime: true }, type)}`,
    () => {
      const label = scope.freshName("block");
      return `${label}: { ${statements(scope, 2, (inner) => `break :${label} ${expression(inner, type)};`)} }`;
    },
    () => {
      const callees = scope.functions.filter((each) => each.result.name === type.name);
      return callees.length > 0 ? call(scope, random.pick(callees)) : same();
    },
    () => unwrapping(scope, type, orExit),
    () => unwrapping(scope, type, orExit),
  ])();
}

function unwrapping(scope: Scope, type: Type, fallback: () => string): string {
  const { random } = scope;
  const wrappers = scope.types.filter((each) => /optional|fallible|union/.test(each.kind));
  if (wrappers.length === 0) return expression(scope, type);
  const wrapper = random.pick(wrappers);
  const operand = runtimeValue(scope, wrapper);
  const capturing = (payload: Type): string => {
    const name = scope.freshName("payload");
    const body = expression(including(scope, name, payload, false), type);
    return `|${name}| support.after(${name}, ${body})`;
  };
  if ("fields" in wrapper) {
    const prongs = wrapper.fields.map((field, index) => `.m${index} => ${capturing(field)}`);
    return `switch (${operand}) { ${prongs.join(", ")} }`;
  }
  if (!("child" in wrapper)) return expression(scope, type);
  const isOptional = wrapper.kind === "optional";
  if (wrapper.child.name === type.name) {
    if (!isOptional && scope.mayTry && random.oneIn(2)) return `try ${operand}`;
    return `${operand} ${isOptional ? "orelse" : "catch"} ${fallback()}`;
  }
  return `if (${operand}) ${capturing(wrapper.child)} else ${isOptional ? "" : "|_| "}${fallback()}`;
}

export function call(scope: Scope, callee: Callable): string {
  const values = callee.parameters.map(({ type, byPointer }) => {
    if (!byPointer) return expression(scope, type);
    const isWanted = (place: Place): boolean =>
      place.type.name === type.name && place.isMutable && !place.isPacked;
    return `&${findPlace(scope, isWanted)!.code}`;
  });
  const code = `${callee.name}(${values.join(", ")})`;
  if (!callee.mayFail) return code;
  if (scope.mayTry && scope.random.oneIn(2)) return `try ${code}`;
  return `${code} catch ${expression(scope, callee.result)}`;
}
