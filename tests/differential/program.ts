/** Whole programs. Each is a struct with a `run` function, so that many can share one file. */
import { expression } from "./expressions.js";
import { Random } from "./random.js";
import { including, type Callable, type Scope } from "./scope.js";
import { statements } from "./statements.js";
import { chooseTypes } from "./types.js";

/** A file that prints one line, `seed checksum`, for each seed. It imports `support.zig`. */
export function generateFile(seeds: readonly number[]): string {
  return `const std = @import("std");
const support = @import("support.zig");
const Colour = enum(u2) { red, green, blue };
const Fault = error{ Low, High };

${seeds.map(generateProgram).join("\n\n")}

pub fn main() void {
${seeds.map((seed) => `Program${seed}.run();\nsupport.report(${seed});`).join("\n")}
}
`;
}

function generateProgram(seed: number): string {
  const random = new Random(seed);
  const { types, declarations } = chooseTypes(random);
  const functions: Callable[] = [];
  let names = 0;
  const empty: Scope = {
    random,
    types,
    functions,
    places: [],
    exits: [],
    mayTry: false,
    isComptime: false,
    depth: 3,
    freshName: (stem) => `${stem}_${names++}`,
  };
  // One variable of each type, so that there is always something to assign to and to point at.
  const places = types.map((type, index) => ({ code: `g${index}`, type, isMutable: true }));
  for (const { code, type } of places) {
    const value = expression({ ...empty, isComptime: true, depth: 1 }, type);
    declarations.push(`var ${code}: ${type.name} = ${value};`);
  }
  const scope = { ...empty, places };
  for (let index = 0; index < 3; index++) {
    const callable: Callable = {
      name: `function${index}`,
      parameters: random.some(3, () => ({ type: random.pick(types), byPointer: random.oneIn(3) })),
      result: random.pick(types.filter((type) => type.kind !== "fallible")),
      mayFail: random.oneIn(2),
    };
    declarations.push(generateFunction({ ...scope, depth: 2 }, callable));
    functions.push(callable);
  }
  const report = places.map(({ code }) => `support.mix(${code});`).join(" ");
  declarations.push(`fn run() void {\n${statements(scope, 12, () => report)}\n}`);
  return `const Program${seed} = struct {\n${declarations.join("\n")}\n};`;
}

function generateFunction(outer: Scope, { name, parameters, result, mayFail }: Callable): string {
  let scope = outer;
  const uses: string[] = [];
  const list = parameters.map(({ type, byPointer }, index) => {
    const code = byPointer ? `p${index}.*` : `p${index}`;
    scope = including(scope, code, type, byPointer);
    uses.push(`support.mix(${code});`);
    return `p${index}: ${byPointer ? "*" : ""}${type.name}`;
  });
  const returning = (from: Scope): string => `return support.hide(${expression(from, result)})`;
  const exits = [returning({ ...scope, depth: 0 }), ...(mayFail ? ["return error.High"] : [])];
  const body = statements(
    { ...scope, exits, mayTry: mayFail },
    4,
    (end) => `${uses.join(" ")}\n${returning(end)};`,
  );
  return `fn ${name}(${list.join(", ")}) ${mayFail ? "Fault!" : ""}${result.name} {\n${body}\n}`;
}
