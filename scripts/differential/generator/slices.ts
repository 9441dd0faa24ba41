/** Slices that change under the loops that read them, and operations on many elements at once. */
import { markStatement } from "../parts.js";
import { expression } from "./expressions.js";
import { loop } from "./loops.js";
import { findView, indexInto, sliceOf } from "./places.js";
import { pure, withView, type Scope, type View } from "./scope.js";
import { USIZE } from "./types.js";

export function movingSlice(scope: Scope): string | null {
  const { random } = scope;
  const first = findView(scope);
  if (!first) return null;
  const [name, other, index] = ["cursor", "cursor", "i"].map((stem) => scope.freshName(stem)) as [
    string,
    string,
    string,
  ];
  const { child } = first;
  // Only what the outer scope sees outlives the two variables.
  const elsewhere = (): string => sliceOf(scope, findView(scope, child) ?? first);
  const move = (inner: Scope): string => {
    const held = scope.freshName("v");
    const moved = random.choose({
      advancing: () => `if (${name}.len > 1) ${name} = ${name}[1..];`,
      reslicing: () => `${name} = ${sliceOf(inner, { code: name, child })};`,
      shortening: () => `if (${name}.len > 1) ${name}.len -= 1;`,
      "moving the pointer": () => `if (${name}.len > 1) { ${name}.ptr += 1; ${name}.len -= 1; }`,
      "trading slices": () =>
        `{ const ${held} = ${name}; ${name} = ${other}; ${other} = ${held}; }`,
      "swapping slices": () => `std.mem.swap([]${child.name}, &${name}, &${other});`,
      "moving in a call": () => `support.advance(&${name});`,
      jumping: () => `${name} = ${elsewhere()};`,
    });
    return moved ?? `${name} = ${other};`;
  };
  const both = withView(withView(scope, other, child), name, child);
  const inside = { ...both, offers: [...scope.offers, move] };
  const count = { code: index, type: USIZE, isMutable: false, range: { low: 0n, high: 3n } };
  const counted = `while (${index} < 4 and ${index} < ${name}.len) : (${index} += 1)`;
  const rounds = random.pick([
    () => loop(inside, `for (0..3) |${index}|`, [count], markStatement(move(inside))),
    () =>
      `var ${index}: usize = 0; ${loop(inside, counted, [count], `support.mix(${name}[${index}]);`)}`,
    () => {
      const head = `while (${index} < 3) : ({ ${index} += 1; ${markStatement(move(both))} })`;
      return `var ${index}: usize = 0; ${loop(inside, head, [count])}`;
    },
    () =>
      loop(inside, `for (${name}) |${index}|`, [{ code: index, type: child, isMutable: false }]),
  ])();
  return `{ var ${name}: []${child.name} = ${sliceOf(scope, first)}; var ${other}: []${child.name} = ${elsewhere()};
${rounds}
support.mix(${name}); support.mix(${other}); }`;
}

export function bulkOperation(scope: Scope, chosen?: View): string | null {
  const view = chosen ?? findView(scope);
  if (!view) return null;
  const { code, child } = view;
  const source = (findView(scope, child) ?? view).code;
  const length = scope.freshName("length");
  const pair = `${code}[${code}.len - ${length} ..], ${source}[0..${length}]`;
  const copying = (copy: string): string =>
    `{ const ${length} = @min(${code}.len, ${source}.len, 2); ${copy}; }`;
  const items = sliceOf(scope, view);
  return scope.random.choose({
    filling: () => `@memset(${items}, ${expression(pure(scope), child)});`,
    moving: () => copying(`@memmove(${pair})`),
    "copying forwards": () => copying(`std.mem.copyForwards(${child.name}, ${pair})`),
    "copying backwards": () => copying(`std.mem.copyBackwards(${child.name}, ${pair})`),
    reversing: () => `std.mem.reverse(${child.name}, ${items});`,
    rotating: () => `std.mem.rotate(${child.name}, ${code}, ${indexInto(scope, code)});`,
    sorting: () => `std.sort.insertion(${child.name}, ${items}, {}, support.order(${child.name}));`,
  });
}
