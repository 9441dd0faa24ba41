/** Whole programs. Each is the body of a struct, so that many can share one file. */
import { markStatement } from "../parts.js";
import { buffer } from "./buffers.js";
import { expression } from "./expressions.js";
import { call, chooseCallable, generateFunction, receiverOf } from "./functions.js";
import { observe } from "./places.js";
import { Random } from "./random.js";
import type { Callable, Scope } from "./scope.js";
import { statements } from "./statements.js";
import { chooseTypes, definition, globalOf } from "./types.js";

/**
 * `run` is defined in every mode. `risk` may fail a safety check. The text has marks for the
 * shrinker, and leaves unused names for `settle` to deal with.
 */
export function generateProgram(seed: number, hasBuffers = false): string {
  const random = new Random(seed);
  const types = chooseTypes(random);
  const functions: Callable[] = [];
  let names = 0;
  const empty: Scope = {
    random,
    types,
    functions,
    places: [],
    views: [],
    exits: [],
    offers: [],
    mayTry: false,
    isComptime: false,
    isPure: false,
    isReckless: false,
    hasBuffers,
    depth: 3,
    freshName: (stem) => `${stem}_${names++}`,
  };
  // One variable of each type, so that there is always something to assign to and to point at.
  const places = types.map((type) => ({
    code: globalOf(types, type),
    type,
    isMutable: true,
    isGlobal: true,
  }));
  const initial = { ...empty, isComptime: true, isPure: true, depth: -1 };
  const globals = places.map(({ code, type }) =>
    markStatement(`var ${code}: ${type.name} = ${expression(initial, type)};`),
  );
  const scope = { ...empty, places };
  const bodies = [true, true, false, false].map((isPure) => {
    const callable = chooseCallable(scope, isPure);
    const code = generateFunction({ ...scope, depth: 2 }, callable);
    functions.push(callable);
    return code;
  });
  const ending = (end: Scope): string => {
    const calls = functions.map((callee) => call({ ...end, depth: 1 }, callee));
    return [
      ...calls.map((code) => (code ? markStatement(`support.mix(${code});`) : "")),
      ...places.map((place) => observe(end, place)),
    ].join("\n");
  };
  const carved = markStatement(buffer({ ...scope, depth: 2 }) ?? "");
  const run = `${carved}\n${statements(scope, 5)}\n${statements(scope, 5, ending)}`;
  const risk = statements({ ...scope, isReckless: true, depth: 2 }, 3);
  const definitions = types.flatMap((type) => {
    const methods = functions
      .filter((callable) => receiverOf(callable) === type)
      .map(({ name }) => markStatement(`const method_${name} = ${name};`));
    const text = definition(type, methods.join(" "));
    return text ? [markStatement(`const ${type.name} = ${text};`)] : [];
  });
  const quota = "@setEvalBranchQuota(1_000_000);";
  return [...definitions, ...globals, ...bodies]
    .concat(`pub fn run() void {\n${run}\n}`, `pub fn risk() void {\n${risk}\n}`)
    .join("\n")
    .replaceAll(/comptime (block_\d+): \{/g, `$& ${quota}`);
}
