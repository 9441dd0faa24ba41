/** Expressions of a wanted type. */
import { markExpression } from "../parts.js";
import { control } from "./control.js";
import { call } from "./functions.js";
import { condition, floatOperation, integerLiteral, integerOperation } from "./numbers.js";
import { findPlace, findView, hasType, isAddressable, sliceOf } from "./places.js";
import { deeper, type Scope } from "./scope.js";
import { blankOf, integer, keyOf, type Type } from "./types.js";

/** Always a primary expression, of exactly that type. */
export function expression(scope: Scope, type: Type): string {
  const blank = `@as(${type.name}, ${blankOf(type)})`;
  return markExpression(keyOf(type), blank, unmarkedExpression(scope, type));
}

function unmarkedExpression(scope: Scope, type: Type): string {
  const { random } = scope;
  if (scope.depth <= 0 || random.oneIn(4)) {
    const place = random.oneIn(8) ? null : findPlace(scope, hasType(type));
    if (place) return place.code;
    const value = `@as(${type.name}, ${construction({ ...scope, depth: -1 }, type)})`;
    const isHidden = scope.depth >= 0 && random.allows("hiding") && random.oneIn(2);
    return isHidden ? `support.hide(${value})` : value;
  }
  const inner = deeper(scope);
  const callees = scope.functions.filter(
    (each) => keyOf(each.result) === keyOf(type) && (each.isPure || !scope.isPure),
  );
  const made =
    (callees.length > 0 && random.oneIn(3) ? call(inner, random.pick(callees)) : null) ??
    (!scope.isPure && random.oneIn(3) ? control(inner, type) : operation(inner, type));
  return `@as(${type.name}, ${made})`;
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
    case "packed": {
      const bits = type.fields.reduce((sum, field) => sum + ("bits" in field ? field.bits : 1), 0);
      if (bits < 3 || scope.random.oneIn(2)) return construction(scope, type);
      return `@bitCast(${expression(scope, integer(false, bits))})`;
    }
    default:
      return construction(scope, type);
  }
}

/** A literal, which takes its type from where it stands. */
export function construction(scope: Scope, type: Type): string {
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
    case "pointer": {
      const isTarget = hasType(type.child);
      const target = findPlace(
        scope,
        (place) => isTarget(place) && isAddressable(place) && place.isGlobal === true,
      );
      return target ? `&${target.code}` : type.home;
    }
    case "slice": {
      const view = findView(scope, type.child, true);
      return view ? sliceOf(scope, view) : type.home;
    }
    case "array":
    case "vector":
      if (random.oneIn(3)) return `@splat(${part(type.child)})`;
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
