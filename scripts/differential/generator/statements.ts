/** Statements and declarations. */
import { markStatement } from "../parts.js";
import { boundedTerm, fit, guard } from "./bounded.js";
import { buffer } from "./buffers.js";
import { formatMethod, pointedReturn } from "./callbacks.js";
import { runtimeCondition, runtimeValue } from "./control.js";
import { disguisedWrite } from "./disguises.js";
import { construction, expression } from "./expressions.js";
import { call } from "./functions.js";
import { allocation, arrayList } from "./heap.js";
import { accumulation, countingLoop, elementLoop, labelledSwitch } from "./loops.js";
import { findPlace, findRepeatable, findView, hasType, isAddressable } from "./places.js";
import { findPart, observe, sliceOf } from "./places.js";
import { recklessStatement } from "./reckless.js";
import {
  deeper,
  including,
  pure,
  withConstant,
  withView,
  type Place,
  type Scope,
} from "./scope.js";
import { bulkOperation, movingSlice } from "./slices.js";
import { contains, type Type } from "./types.js";

interface Declared {
  readonly code: string;
  readonly scope: Scope;
  /** What ends the variable's life, and shows its last value. */
  readonly ending: string;
}

/** Up to `most` statements, one a line, and then whatever `last` makes of the scope they leave. */
export function statements(outer: Scope, most: number, last?: (scope: Scope) => string): string {
  let scope = outer;
  const endings: string[] = [];
  const lines = scope.random.some(most, () => {
    if (!scope.random.oneIn(3)) return markStatement(statement(scope));
    const declared = declaration(scope);
    scope = declared.scope;
    endings.push(declared.ending);
    return markStatement(declared.code);
  });
  return [...lines, ...endings, last?.(scope) ?? ""].join("\n");
}

export function block(scope: Scope, last?: (scope: Scope) => string): string {
  return `{\n${statements(scope, 3, last)}\n}`;
}

/** Gives a variable its first value part by part. */
function filling(scope: Scope, code: string, type: Type): string {
  if (type.kind === "struct" || type.kind === "packed") {
    return type.fields.map((field, index) => filling(scope, `${code}.m${index}`, field)).join(" ");
  }
  if (type.kind !== "array") return `${code} = ${expression(scope, type)};`;
  const item = scope.freshName("item");
  return `for (&${code}) |*${item}| { ${filling(scope, `${item}.*`, type.child)} }`;
}

function declaration(scope: Scope): Declared {
  const { random } = scope;
  const name = scope.freshName("v");
  const declaring = (code: string, ...places: Place[]): Declared => ({
    code,
    scope: including(scope, ...places),
    ending: places.map((place) => observe(scope, place)).join(" "),
  });
  const special = random.choose<Declared>({
    aliases: () => {
      const target = findPlace(scope, isAddressable);
      return (
        target && declaring(`const ${name} = &${target.code};`, { ...target, code: `${name}.*` })
      );
    },
    views: () => {
      const view = findView(scope);
      if (!view) return null;
      const code = `const ${name}: []${view.child.name} = ${sliceOf(scope, view)};`;
      const ending = markStatement(`support.mix(${name});`);
      return { code, scope: withView(scope, name, view.child), ending };
    },
    copies: () => {
      const source = findPlace(
        scope,
        ({ type }) => type.kind === "struct" || type.kind === "array",
      );
      if (!source) return null;
      const place = { code: name, type: source.type, isMutable: false };
      return declaring(`const ${name} = ${source.code};`, place);
    },
    "filling in": () => {
      const type = random.pick(scope.types);
      if (contains(type, /optional|fallible|union/)) return null;
      const code = `var ${name}: ${type.name} = undefined; ${filling(pure(scope), name, type)}`;
      return declaring(code, { code: name, type, isMutable: true });
    },
    destructuring: () => {
      const type = scope.types.find((each) => each.kind === "tuple" && each.fields.length > 1);
      if (!type || !("fields" in type)) return null;
      const parts = type.fields.map((field) => ({
        code: scope.freshName("v"),
        type: field,
        isMutable: false,
      }));
      const names = parts.map(({ code }) => `const ${code}`).join(", ");
      return declaring(`${names} = ${runtimeValue(scope, type)};`, ...parts);
    },
  });
  if (special && random.oneIn(2)) return special;
  const type = random.pick(scope.types);
  const place = { code: name, type, isMutable: !random.oneIn(3) };
  const value = "fields" in type && random.oneIn(2) ? construction : expression;
  const declared = declaring(
    `${place.isMutable ? "var" : "const"} ${name}: ${type.name} = ${value(scope, type)};`,
    place,
  );
  if (!place.isMutable) return declared;
  // Zig refuses a `var` that nothing could change.
  const change = assignment({ ...declared.scope, depth: 1 }, findPart(scope, place));
  return {
    ...declared,
    ending: [declared.ending, markStatement(change), declared.ending].join(" "),
  };
}

function statement(scope: Scope): string {
  const { random } = scope;
  if (scope.isReckless && random.oneIn(3)) return recklessStatement(scope);
  if (scope.offers.length > 0 && random.oneIn(4)) return random.pick(scope.offers)(scope);
  if (scope.depth <= 0 || random.oneIn(3)) return assignment(scope);
  const inner = deeper(scope);
  const exit = (): string =>
    scope.exits.length > 0 ? markStatement(`${random.pick(scope.exits)};`) : "";
  const called =
    scope.functions.length > 0 && random.oneIn(5) && call(inner, random.pick(scope.functions));
  if (called) return `support.mix(${called});`;
  const made = random.choose({
    branches: () => `if (${runtimeCondition(inner)}) ${block(inner)} else ${block(inner)}`,
    "guarded blocks": () => guarded(inner),
    exits: () => `if (${runtimeCondition(inner)}) { ${statements(inner, 2, exit)} }`,
    defers: () =>
      `${scope.mayTry && random.oneIn(2) ? "errdefer" : "defer"} ${block({ ...inner, exits: [], mayTry: false })}`,
    values: () => `support.mix(${expression(scope, random.pick(scope.types))});`,
    "counting loops": () => countingLoop(inner),
    accumulation: () => accumulation(inner),
    "element loops": () => elementLoop(inner),
    "labelled switches": () => labelledSwitch(inner),
    "moving slices": () => movingSlice(inner),
    "bulk operations": () => bulkOperation(inner),
    allocation: () => allocation(inner),
    lists: () => arrayList(inner),
    "payload pointers": () => throughPayload(inner),
    swaps: () => swap(inner),
    captures: () => withCapture(inner),
    "disguised writes": () => disguisedWrite(inner),
    "more disguised writes": () => disguisedWrite(inner),
    "format methods": () => formatMethod(inner),
    "pointed returns": () => pointedReturn(inner),
    buffers: () => buffer(inner),
  });
  return made ?? assignment(scope);
}

/** What the test showed of a variable holds only until something changes it. */
function guarded(scope: Scope): string | null {
  const test = guard(scope);
  if (!test) return null;
  const [passed, failed] = test.sides.map(({ range, ...place }) => {
    const isFixed = /^\w+$/.test(place.code) && !place.isMutable;
    return including(scope, isFixed && range ? { ...place, range } : place);
  }) as [Scope, Scope];
  return `if (${test.code}) ${block(passed)} else ${block(failed)}`;
}

export function assignment(scope: Scope, chosen?: Place | null): string {
  const { random } = scope;
  const place = chosen ?? findPlace(scope, (each) => each.isMutable);
  if (!place) return "";
  const { code, type } = place;
  if (type.kind === "integer" && type.promise?.step && random.oneIn(2)) {
    const step = fit(random, boundedTerm(scope, type), type, { low: 0n, high: type.promise.step });
    return `${code} += ${random.oneIn(2) ? 1 : step.code};`;
  }
  if (type.kind === "integer" && !type.promise && random.oneIn(2)) {
    const operator = random.pick(["+%", "-%", "*%", "+|", "-|", "^", "|", "&"]);
    return `${code} ${operator}= ${expression(scope, type)};`;
  }
  if (type.kind === "float" && random.oneIn(2)) {
    return `${code} ${random.pick(["+", "-", "*"])}= ${expression(scope, type)};`;
  }
  // A literal is built in place, where a half-made optional or union would be undefined to read.
  const isInPlace =
    random.allows("building in place") && !contains(type, /optional|fallible|union/);
  return `${code} = ${(isInPlace && random.oneIn(2) ? inPlace : expression)(scope, type)};`;
}

/** A literal, alone or at the end of branches that hand it their destination. */
function inPlace(scope: Scope, type: Type): string {
  const literal = (): string => construction(scope, type);
  if (scope.isPure || scope.depth <= 0 || scope.random.oneIn(2)) return literal();
  const test = runtimeCondition(deeper(scope));
  const other = expression(deeper(scope), type);
  const label = scope.freshName("block");
  return scope.random.pick([
    `if (${test}) ${literal()} else ${other}`,
    `switch (${test}) { false => ${other}, true => ${literal()} }`,
    `${label}: { if (${test}) break :${label} ${other}; break :${label} ${literal()}; }`,
  ]);
}

function swap(scope: Scope): string | null {
  const first = findRepeatable(scope, isAddressable);
  const second =
    first && findRepeatable(scope, (each) => isAddressable(each) && hasType(first.type)(each));
  if (!second) return null;
  const [a, b] = [first.code, second.code];
  const held = scope.freshName("v");
  return scope.random.choose({
    "swapping by hand": () => `{ const ${held} = ${a}; ${a} = ${b}; ${b} = ${held}; }`,
    "swapping by pointer": () => `support.swap(&${a}, &${b});`,
    "swapping by std": () => `std.mem.swap(${first.type.name}, &${a}, &${b});`,
    "swapping by tuple": () =>
      contains(first.type, /optional|fallible|union/) ? null : `${a}, ${b} = .{ ${b}, ${a} };`,
  });
}

function prongs(fields: readonly Type[], body: (payload: Type) => string): string {
  return `{ ${fields.map((field, index) => `.m${index} => ${body(field)}`).join(", ")} }`;
}

/** Only the payload is written while the pointer lives, so it stays the active one. */
function throughPayload(scope: Scope): string | null {
  const place = findPlace(scope, (each) => each.isMutable && /optional|union/.test(each.type.kind));
  if (!place) return null;
  const storing = (type: Type): string => {
    const name = scope.freshName("payload");
    const payload = { code: `${name}.*`, type, isMutable: true };
    const reading = { ...including(scope, payload), isPure: true };
    const part = findPlace({ ...reading, places: [payload], views: [] }, (each) => !each.isGlobal);
    return `|*${name}| { support.mix(${name}.*); ${markStatement(assignment(reading, part))} }`;
  };
  if ("child" in place.type) return `if (${place.code}) ${storing(place.type.child)}`;
  return "fields" in place.type
    ? `switch (${place.code}) ${prongs(place.type.fields, storing)}`
    : null;
}

/** A captured payload is a copy, whatever the block does to where it came from. */
function withCapture(scope: Scope): string | null {
  const place = findPlace(
    scope,
    (each) => each.isMutable && /optional|fallible|union/.test(each.type.kind),
  );
  if (!place) return null;
  const { code, type } = place;
  const using = (payload: Type): string => {
    const name = scope.freshName("payload");
    return `|${name}| ${block(withConstant(scope, name, payload), () => `support.mix(${name});`)}`;
  };
  if ("fields" in type) return `switch (${code}) ${prongs(type.fields, using)}`;
  if (!("child" in type)) return null;
  return `if (${code}) ${using(type.child)} else ${type.kind === "optional" ? "" : "|_| "}${block(scope)}`;
}
