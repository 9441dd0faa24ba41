/** Statements. Every loop has a small fixed bound, and no function calls itself. */
import { call, expression, findPlace, runtimeCondition, runtimeValue } from "./expressions.js";
import { deeper, including, type Place, type Scope } from "./scope.js";
import { COLOUR, USIZE, type Type } from "./types.js";

/** Up to `most` statements, one a line, and then whatever `last` makes of the scope they leave. */
export function statements(outer: Scope, most: number, last = (_: Scope): string => ""): string {
  let scope = outer;
  const lines = scope.random.some(most, () => {
    if (!scope.random.oneIn(3)) return statement(scope);
    const declared = declaration(scope);
    scope = declared.scope;
    return declared.code;
  });
  const introduced = scope.places.slice(outer.places.length);
  return [...lines, ...introduced.map(({ code }) => `support.mix(${code});`), last(scope)].join(
    "\n",
  );
}

function declaration(scope: Scope): { code: string; scope: Scope } {
  const { random } = scope;
  const name = scope.freshName("v");
  const target = random.oneIn(4) && findPlace(scope, (each) => each.isMutable && !each.isPacked);
  if (target) {
    const code = `const ${name} = &${target.code};`;
    return { code, scope: including(scope, `${name}.*`, target.type, true) };
  }
  const list = random.oneIn(5) && mutablePlace(scope, (type) => type.kind === "array");
  if (list && list.type.kind === "array") {
    const from = `support.hide(${expression(scope, USIZE)}) % ${list.type.length}`;
    const code = `const ${name} = ${list.code}[${from} ..];`;
    return { code, scope: including(scope, `${name}[${name}.len - 1]`, list.type.child, true) };
  }
  const type = random.pick(scope.types);
  if (type.kind === "tuple" && type.fields.length > 1 && random.oneIn(2)) {
    const names = type.fields.map(() => scope.freshName("v"));
    const code = `${names.map((each) => `const ${each}`).join(", ")} = ${runtimeValue(scope, type)};`;
    const inner = type.fields.reduce(
      (within, field, i) => including(within, names[i]!, field, false),
      scope,
    );
    return { code, scope: inner };
  }
  const isMutable = random.oneIn(2);
  const value = expression(scope, type);
  const code = isMutable
    ? `var ${name}: ${type.name} = ${value}; if (support.hide(false)) ${name} = ${name};`
    : `const ${name}: ${type.name} = ${value};`;
  return { code, scope: including(scope, name, type, isMutable) };
}

function statement(scope: Scope): string {
  const { random } = scope;
  if (scope.depth <= 0 || random.oneIn(2)) return assignment(scope);
  const inner = deeper(scope);
  const exit = (): string => (scope.exits.length > 0 ? `${random.pick(scope.exits)};` : "");
  const deferred: Scope = { ...inner, exits: [], mayTry: false };
  return random.pick([
    () => `if (${runtimeCondition(inner)}) ${block(inner)} else ${block(inner)}`,
    () => `if (${runtimeCondition(inner)}) { ${statements(inner, 2, exit)} }`,
    () => `${scope.mayTry && random.oneIn(2) ? "errdefer" : "defer"} ${block(deferred)}`,
    () => `support.mix(${expression(scope, random.pick(scope.types))});`,
    () =>
      scope.functions.length > 0
        ? `support.mix(${call(inner, random.pick(scope.functions))});`
        : "",
    () => loop(inner),
    () => loop(inner),
    () => labelledSwitch(inner),
    () => throughPayload(inner),
    () => swap(inner),
    () => withCapture(inner),
    () => withCapture(inner),
  ])();
}

function block(scope: Scope, last?: (scope: Scope) => string): string {
  return `{\n${statements(scope, 3, last)}\n}`;
}

function mutablePlace(scope: Scope, isWanted = (_: Type): boolean => true): Place | null {
  return findPlace(scope, (place) => place.isMutable && isWanted(place.type));
}

function assignment(scope: Scope): string {
  const { random } = scope;
  const { code, type } = mutablePlace(scope)!;
  if (type.kind === "integer" && random.oneIn(2)) {
    const operator = random.pick(["+%", "-%", "*%", "+|", "-|", "^", "|", "&"]);
    return `${code} ${operator}= ${expression(scope, type)};`;
  }
  // A value built in place may read what it is overwriting; one that passes through a call cannot.
  const isScalar = !("child" in type) && !("fields" in type);
  return `${code} = ${isScalar ? expression(scope, type) : runtimeValue(scope, type)};`;
}

function swap(scope: Scope): string {
  const isPlain = (place: Place): boolean => place.isMutable && !place.isPacked;
  const first = findPlace(scope, isPlain)!;
  const second = findPlace(scope, (place) => isPlain(place) && place.type === first.type)!;
  const pointers = `&${first.code}, &${second.code}`;
  if (first.type.kind === "integer") return `std.mem.swap(${first.type.name}, ${pointers});`;
  return `support.swap(${pointers});`;
}

function loop(scope: Scope): string {
  const { random } = scope;
  const label = scope.freshName("loop");
  const name = scope.freshName("i");
  const inside = { ...scope, exits: [...scope.exits, `break :${label}`, `continue :${label}`] };
  const body = (code: string, type: Type, isMutable: boolean): string =>
    block(including(inside, code, type, isMutable), (end) => {
      const jump = random.pick(["break", "continue"]);
      return `if (${runtimeCondition(end)}) ${jump} :${label};\nsupport.mix(${code});`;
    }) + (random.oneIn(3) ? ` else ${block(scope)}` : "");
  const list = random.oneIn(2) && mutablePlace(scope, (type) => type.kind === "array");
  if (list && "child" in list.type) {
    return `${label}: for (&${list.code}) |*${name}| ${body(`${name}.*`, list.type.child, true)}`;
  }
  const copied = random.oneIn(3) && scope.types.find((type) => type.kind === "array");
  if (copied && "child" in copied) {
    const items = `support.hide(${expression(scope, copied)})`;
    return `${label}: for (${items}) |${name}| ${body(name, copied.child, false)}`;
  }
  const count = `${expression(scope, USIZE)} % 4`;
  if (random.oneIn(2)) return `${label}: for (0..${count}) |${name}| ${body(name, USIZE, false)}`;
  return `{ var ${name}: usize = 0; ${label}: while (${name} < ${count}) : (${name} += 1) ${body(name, USIZE, false)} }`;
}

function labelledSwitch(scope: Scope): string {
  const label = scope.freshName("state");
  const onward = (to: string) => (end: Scope) =>
    `if (${runtimeCondition(end)}) continue :${label} ${to};`;
  return `${label}: switch (support.hide(${expression(scope, COLOUR)})) {
.red => ${block(scope, onward(".green"))},
.green => ${block(scope, onward(".blue"))},
.blue => ${block(scope)},
}`;
}

/** Nothing else runs while the pointer lives, so the payload stays the active one. */
function throughPayload(scope: Scope): string {
  const place = mutablePlace(scope, (type) => type.kind === "optional" || type.kind === "union");
  if (!place) return assignment(scope);
  const storing = (payload: Type): string => {
    const name = scope.freshName("payload");
    const value = expression({ ...scope, depth: 0 }, payload);
    return `|*${name}| { support.mix(${name}.*); ${name}.* = support.hide(${value}); }`;
  };
  if ("child" in place.type) return `if (${place.code}) ${storing(place.type.child)}`;
  const fields = "fields" in place.type ? place.type.fields : [];
  return `switch (${place.code}) { ${fields.map((field, i) => `.m${i} => ${storing(field)}`).join(", ")} }`;
}

/** A captured payload is a copy, whatever the block does to where it came from. */
function withCapture(scope: Scope): string {
  const place = mutablePlace(scope, (type) => /optional|fallible|union/.test(type.kind));
  if (!place) return assignment(scope);
  const { code, type } = place;
  const using = (payload: Type): string => {
    const name = scope.freshName("payload");
    return `|${name}| ${block(including(scope, name, payload, false), () => `support.mix(${name});`)}`;
  };
  if ("child" in type) {
    return `if (${code}) ${using(type.child)} else ${type.kind === "optional" ? "" : "|_| "}${block(scope)}`;
  }
  const fields = "fields" in type ? type.fields : [];
  return `switch (${code}) { ${fields.map((field, i) => `.m${i} => ${using(field)}`).join(", ")} }`;
}
