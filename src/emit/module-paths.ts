/** Gives each module of an output folder a path at which it can be imported. */
import type { Module } from "../output/tree.js";
import { CompileError } from "../syntax/diagnostic.js";
import type { Emitter } from "./emitter.js";

/** TypeScript takes `x.d.ts` and `x.d.css.ts` for declaration files. */
const DECLARATION_MARK = /\.d(?=(?:\.[^/]*)?$)/g;

/** The path of the module that would stand where `extern "./host.js"` expects the user's own file. */
function pathImportedBy(specifier: string): string | null {
  if (!specifier.startsWith("./")) return null;
  const parts: string[] = [];
  for (const part of specifier.split("/")) {
    if (part === ".." && parts.pop() === undefined) return null;
    if (part !== ".." && part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/").replace(/\.[jt]s$/, "");
}

/** Keeps the paths of the user's files, and moves any other module that is in the way. */
export function settlePaths(
  emitter: Emitter,
  modules: readonly Module[],
  roots: readonly Module[],
): void {
  // In lower case, since some file systems do not tell letter cases apart.
  const taken = new Set<string>();
  for (const [specifier, declaration] of emitter.foreignImports) {
    const path = pathImportedBy(specifier)?.toLowerCase();
    if (path === undefined) continue;
    taken.add(path);
    if (!roots.some((root) => root.path.toLowerCase() === path)) continue;
    throw new CompileError(
      declaration,
      `"${specifier}" would be the module that is made from the root file; rename one of the two`,
    );
  }
  const rank = (module: Module): number =>
    emitter.files.get(module)?.moduleName === "root" ? 0 : 1;
  for (const module of [...modules].sort((left, right) => rank(left) - rank(right))) {
    if (/^prelude\//i.test(module.path)) module.path = module.path.replace("/", "_/");
    module.path = module.path.replace(DECLARATION_MARK, "_d");
    while (taken.has(module.path.toLowerCase())) module.path += "_";
    taken.add(module.path.toLowerCase());
  }
}
