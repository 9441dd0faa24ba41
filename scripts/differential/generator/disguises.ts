/** Writes that reach a variable by a way which does not name its type, while a copy of it is alive. */
import { markStatement } from "../parts.js";
import { expression } from "./expressions.js";
import { findPart, findRepeatable, isAddressable, observe } from "./places.js";
import { including, pure, withConstant, type Place, type Scope } from "./scope.js";
import { assignment, block } from "./statements.js";
import { integer, isAggregate, type Type } from "./types.js";

interface Disguise {
  /** Declares the pointer or slice. */
  readonly setUp: string;
  readonly write: (scope: Scope) => string;
  /** What other statements may do through it. */
  readonly place?: Place;
}

/** The number of bytes, where each holds part of the value and any pattern is valid. */
function plainSize(type: Type): number | null {
  if (type.kind === "array") {
    const each = plainSize(type.child);
    return each && each * type.length;
  }
  return type.kind === "integer" && !type.promise && [8, 16, 32, 64, 128].includes(type.bits)
    ? type.bits / 8
    : null;
}

function throughBytes(scope: Scope, name: string, { code, type }: Place): Disguise {
  const { random } = scope;
  const size = plainSize(type);
  const source = scope.freshName("v");
  const copying = (from: Scope): string => {
    const bytes = `std.mem.asBytes(&${source})`;
    const copy = random.pick([
      `@memcpy(${name}, ${bytes})`,
      `std.mem.copyForwards(u8, ${name}, ${bytes})`,
      `support.read(${name}, ${bytes})`,
    ]);
    return `{ const ${source} = support.hide(${expression(pure(from), type)}); ${copy}; }`;
  };
  const write = (from: Scope): string => {
    if (size === null || random.oneIn(3)) return copying(from);
    const byte = expression(pure(from), integer(false, 8));
    return random.oneIn(3)
      ? `@memset(${name}, ${byte});`
      : `${name}[${random.below(size)}] = ${byte};`;
  };
  return {
    setUp: `const ${name}${random.pick(["", ": []u8"])} = std.mem.asBytes(&${code});`,
    write,
  };
}

function disguise(scope: Scope, target: Place): Disguise | null {
  const { random } = scope;
  const { code, type } = target;
  const name = scope.freshName("alias");
  const leadingTo = (declared: string, value: string, access: string): Disguise => {
    const place = { code: name + access, type, isMutable: true };
    const setUp = `const ${name}: ${declared}${type.name} = ${value};`;
    return { setUp, place, write: (from) => assignment(pure(from), findPart(scope, place)) };
  };
  return random.choose<Disguise>({
    "byte writes": () => throughBytes(scope, name, target),
    "one-element slices": () =>
      leadingTo(
        "[]",
        type.kind === "array" || random.oneIn(2)
          ? `@as(*[1]${type.name}, &${code})`
          : `(&${code})[0..1]`,
        "[0]",
      ),
    "addresses as numbers": () => {
      const address = `@intFromPtr(&${code})`;
      return leadingTo(
        "*",
        `@ptrFromInt(${random.oneIn(2) ? address : `support.hide(${address})`})`,
        ".*",
      );
    },
    "parent pointers": () => {
      if (type.kind !== "struct") return null;
      const field = `m${random.below(type.fields.length)}`;
      const pointer = random.pick([`&${code}.${field}`, `support.hide(&${code}.${field})`]);
      return leadingTo("*", `@alignCast(@fieldParentPtr("${field}", ${pointer}))`, ".*");
    },
  });
}

export function disguisedWrite(scope: Scope): string | null {
  if (scope.isComptime) return null;
  const { random } = scope;
  const whole = findRepeatable(scope, (each) => isAddressable(each) && isAggregate(each.type));
  if (!whole) return null;
  const target = findPart(scope, whole, isAddressable);
  const made = target && disguise(scope, target);
  if (!made) return null;
  const held = scope.freshName("v");
  const inside = withConstant(made.place ? including(scope, made.place) : scope, held, whole.type);
  const start = [markStatement(made.setUp), markStatement(`const ${held} = ${whole.code};`)];
  return `{ ${(random.oneIn(3) ? start.reverse() : start).join(" ")}
${markStatement(made.write(inside))} ${random.oneIn(3) ? markStatement(block(inside)) : ""}
${observe(scope, { code: held, type: whole.type })} ${observe(scope, whole)} }`;
}
