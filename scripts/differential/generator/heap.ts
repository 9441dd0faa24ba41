/** Allocated values, slices and lists. Nothing points into one when it moves or is freed. */
import { markStatement } from "../parts.js";
import { expression } from "./expressions.js";
import { findView, indexInto, observe, sliceOf } from "./places.js";
import { including, pure, withConstant, withView, type Scope } from "./scope.js";
import { bulkOperation } from "./slices.js";
import { block, statements } from "./statements.js";
import type { Type } from "./types.js";

const CANNOT_FAIL = "catch unreachable";

function chooseElement({ random, types }: Scope): Type {
  return random.pick(random.oneIn(3) ? types : types.filter((type) => type.kind === "struct"));
}

function chooseAllocator({ random }: Scope): string {
  const chosen = random.choose({
    "page allocator": () => "std.heap.page_allocator",
    arena: () => "support.arena.allocator()",
    "fixed buffer": () => "support.fixed.allocator()",
  });
  return chosen ?? "std.heap.smp_allocator";
}

export function allocation(scope: Scope): string | null {
  if (scope.isComptime) return null;
  const { random } = scope;
  const name = scope.freshName("heap");
  const allocator = chooseAllocator(scope);
  const view = random.oneIn(2) ? findView(scope) : null;
  const type = view?.child ?? chooseElement(scope);
  const value = expression(pure(scope), type);
  if (!view && random.oneIn(2)) {
    const place = { code: `${name}.*`, type, isMutable: true };
    return `{ const ${name} = ${allocator}.create(${type.name}) ${CANNOT_FAIL}; defer ${allocator}.destroy(${name});
${name}.* = ${value}; ${statements(including(scope, place), 3, (end) => observe(end, place))} }`;
  }
  const filled = !view
    ? `${allocator}.alloc(${type.name}, ${1 + random.below(4)}) ${CANNOT_FAIL}; @memset(${name}, ${value})`
    : random.oneIn(2)
      ? `${allocator}.dupe(${type.name}, ${sliceOf(scope, view)}) ${CANNOT_FAIL}`
      : `${allocator}.alloc(${type.name}, ${view.code}.len) ${CANNOT_FAIL}; @memcpy(${name}, ${view.code})`;
  const inside = withView(scope, name, type);
  const growth = `${name} = ${allocator}.realloc(${name}, ${name}.len + 1) ${CANNOT_FAIL}; ${name}[${name}.len - 1] = ${name}[0];`;
  const again = random.oneIn(2) ? markStatement(`${growth} ${block(inside)}`) : "";
  return `{ var ${name} = ${filled}; defer ${allocator}.free(${name});
${markStatement(block(inside))} ${again} support.mix(${name}); }`;
}

export function arrayList(scope: Scope): string | null {
  if (scope.isComptime) return null;
  const { random } = scope;
  const name = scope.freshName("list");
  const allocator = chooseAllocator(scope);
  const child = chooseElement(scope);
  const items = `${name}.items`;
  const inside = withView(scope, items, child);
  const change = (from: Scope): string => {
    const value = (): string => expression(pure(from), child);
    const index = (): string => indexInto(from, items);
    const growing = (code: string): string => `if (${items}.len < 6) ${code} ${CANNOT_FAIL};`;
    const removing = (code: string): string => `if (${items}.len > 1) support.mix(${code});`;
    const appending = (): string => growing(`${name}.append(${allocator}, ${value()})`);
    const changed = random.choose({
      appending,
      inserting: () => growing(`${name}.insert(${allocator}, ${index()}, ${value()})`),
      repeating: () => growing(`${name}.appendNTimes(${allocator}, ${value()}, 2)`),
      extending: () =>
        growing(`${name}.appendSlice(${allocator}, &[_]${child.name}{ ${value()}, ${value()} })`),
      popping: () => removing(`${name}.pop()`),
      "swap removal": () => removing(`${name}.swapRemove(${index()})`),
      "ordered removal": () => removing(`${name}.orderedRemove(${index()})`),
      "giving back": () => `${name}.shrinkAndFree(${allocator}, ${items}.len);`,
      "bulk operations": () => bulkOperation(from, { code: items, child }),
    });
    return markStatement(changed ?? appending());
  };
  const held = scope.freshName("v");
  const holding = withConstant(inside, held, child);
  return `{ var ${name}: std.ArrayList(${child.name}) = .empty; defer ${name}.deinit(${allocator});
${name}.appendNTimes(${allocator}, ${expression(scope, child)}, 2) ${CANNOT_FAIL};
for (0..3) |_| {
${markStatement(`const ${held} = ${items}[${indexInto(inside, items)}];`)}
${random.some(3, () => change(holding)).join("\n")}
${markStatement(block(holding))}
${observe(scope, { code: held, type: child })}
}
support.mix(${items}); }`;
}
