/**
 * Takes a root out of its import cycle. Any module of a cycle may be the last to run, so none can
 * make a constant from another's class as it loads. Inside the output such a constant is made on
 * first use, but what a root exports must be a value. So the declarations that the cycle needs move
 * to `ROOT.shared.ts`, and the root, which nothing then imports, runs after all of them.
 */
import * as js from "./build.js";
import { topLevelName } from "./rename.js";
import type { Binding, Declaration, Module } from "./tree.js";
import { forEachExpressionIn, forEachUse } from "./walk.js";

function forEachValueUsed({ statements }: Declaration, visit: (binding: Binding) => void): void {
  forEachUse(statements, (binding, isValue) => isValue && visit(binding));
}

function assignsAny({ statements }: Declaration, targets: ReadonlySet<Binding>): boolean {
  let assigns = false;
  forEachExpressionIn(statements, (node) => {
    if (node.kind === "assignment" && node.target.kind === "reference")
      assigns ||= targets.has(node.target.binding);
  });
  return assigns;
}

/** The root's own bindings that `modules` import. */
function importedFrom(root: Module, modules: readonly Module[]): Set<Binding> {
  const imported = new Set<Binding>();
  const note = (binding: Binding): void => void (binding.module === root && imported.add(binding));
  for (const module of modules.filter((each) => each !== root)) {
    for (const declaration of module.declarations) forEachValueUsed(declaration, note);
    for (const { binding, typeOnly } of module.reexports) if (!typeOnly) note(binding);
  }
  return imported;
}

/** Adds what the moving declarations use, and what assigns them, since an import cannot be assigned. */
function withDependencies(root: Module, seeds: ReadonlySet<Binding>): Set<Binding> {
  const moving = new Set(seeds);
  const bindingsOf = ({ statements }: Declaration): Binding[] =>
    statements.flatMap((node) => ("binding" in node ? [node.binding] : []));
  const moved = new Set<Declaration>();
  for (let size = -1; size !== moved.size;) {
    size = moved.size;
    for (const declaration of root.declarations) {
      if (moved.has(declaration)) continue;
      if (!moving.has(declaration.binding) && !assignsAny(declaration, moving)) continue;
      moved.add(declaration);
      for (const binding of [declaration.binding, ...bindingsOf(declaration)]) moving.add(binding);
      forEachValueUsed(declaration, (used) => used.module === root && moving.add(used));
    }
  }
  return moving;
}

/** Gives the new module. The root still exports all that it did, and that includes what others import. */
export function splitSharedPart(
  root: Module,
  cycle: readonly Module[],
  modules: readonly Module[],
): Module {
  let path = `${root.path}.shared`;
  while (modules.some((module) => module.path.toLowerCase() === path.toLowerCase())) path += "_";
  const shared = js.newModule(path, "generated");
  const note = ` The part of ${root.path}.ts that the modules which it imports need in turn.`;
  shared.header.push(...root.header.slice(0, 1), { kind: "comment", style: "line", lines: [note] });
  const imported = importedFrom(root, modules);
  const moving = withDependencies(root, importedFrom(root, cycle));
  const offered = new Set(root.reexports.map(({ name }) => name));
  for (const declaration of root.declarations.splice(0)) {
    const { binding, exported } = declaration;
    (moving.has(binding) ? shared : root).declarations.push(declaration);
    if (!moving.has(binding) || offered.has(binding.name)) continue;
    if (!exported && (!imported.has(binding) || binding.generated)) continue;
    offered.add(binding.name);
    root.reexports.push({ binding, name: topLevelName(binding.name), typeOnly: false });
  }
  for (const binding of moving) Object.assign(binding, { module: shared });
  return shared;
}
