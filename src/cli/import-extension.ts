/** Chooses how generated TypeScript imports its own modules, from the project that it is written into. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { parseTsconfig } from "get-tsconfig";
import { writeWarning } from "./terminal.js";

function allowsTypeScriptImports(path: string): boolean {
  try {
    const { allowImportingTsExtensions, rewriteRelativeImportExtensions } =
      parseTsconfig(path).compilerOptions ?? {};
    return allowImportingTsExtensions ?? rewriteRelativeImportExtensions ?? false;
  } catch (thrown) {
    writeWarning(`unable to read '${path}'`, thrown);
    return false;
  }
}

/** Node and Deno run `.ts` files only if they import `.ts`, which `tsc` refuses unless told. */
export function findImportExtension(outputDirectory: string): "ts" | "js" {
  for (let folder = resolve(outputDirectory); ; folder = dirname(folder)) {
    if (["deno.json", "deno.jsonc"].some((name) => existsSync(join(folder, name)))) return "ts";
    const path = join(folder, "tsconfig.json");
    if (existsSync(path)) return allowsTypeScriptImports(path) ? "ts" : "js";
    if (dirname(folder) === folder) return "js";
  }
}
