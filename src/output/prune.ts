/** Drops the declarations that were asked for by code that a later step then left out. */
import type { Binding, Module } from "./tree.js";
import { forEachUse } from "./walk.js";

export function pruneDeclarations(modules: readonly Module[]): void {
  const declarations = new Map(
    modules.flatMap((module) => module.declarations.map((each) => [each.binding, each] as const)),
  );
  const used = new Set<Binding>();
  for (const module of modules) {
    for (const { binding } of module.reexports) used.add(binding);
    for (const { binding, exported, statements } of module.declarations) {
      const acts = statements.some((each) => each.kind === "expression");
      if (exported || acts) used.add(binding);
    }
  }
  for (const binding of used) {
    forEachUse(declarations.get(binding)?.statements ?? [], (other) => used.add(other));
  }
  for (const module of modules) {
    const kept = module.declarations.filter(({ binding }) => used.has(binding));
    module.declarations.length = 0;
    for (const declaration of kept) module.declarations.push(declaration);
  }
}
