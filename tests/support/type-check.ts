import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { transformSync } from "esbuild";
import ts from "typescript";

const STRICT: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2023.d.ts"],
  strict: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  erasableSyntaxOnly: true,
  verbatimModuleSyntax: true,
  allowArbitraryExtensions: true,
  noEmit: true,
  types: ["node"],
  typeRoots: [resolve(import.meta.dirname, "../../node_modules/@types")],
};

const RESOLUTIONS = {
  nodenext: { module: ts.ModuleKind.NodeNext },
  bundler: { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler },
};

/** An output folder's modules, without the prelude. */
export function modulesIn(folder: string): string[] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts") && !/^prelude[\\/]/.test(path))
    .map((path) => join(folder, path));
}

/** The errors of one program made of all the files. Equal copies of the prelude are checked once. */
export function typeCheck(
  files: string[],
  resolution: keyof typeof RESOLUTIONS = "nodenext",
  stricter: ts.CompilerOptions = {},
): string[] {
  const options = { ...STRICT, ...RESOLUTIONS[resolution], ...stricter };
  const host = ts.createCompilerHost(options);
  const firstCopies = new Map<string, string>();
  host.resolveModuleNameLiterals = (literals, from, _reference, _options, source) =>
    literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(source, literal, options);
      const found = ts.resolveModuleName(
        literal.text,
        from,
        options,
        host,
        undefined,
        undefined,
        mode,
      );
      const path = found.resolvedModule?.resolvedFileName;
      if (path === undefined || !dirname(path).endsWith("/prelude")) return found;
      const text = fs.readFileSync(path, "utf8");
      if (!firstCopies.has(text)) firstCopies.set(text, path);
      return {
        resolvedModule: { ...found.resolvedModule!, resolvedFileName: firstCopies.get(text)! },
      };
    });
  const program = ts.createProgram(files, options, host);
  const ownFiles = program
    .getSourceFiles()
    .filter((file) => !file.fileName.includes("/node_modules/"));
  return [
    ...program.getOptionsDiagnostics(),
    ...ownFiles.flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
      ...(options.declaration ? program.getDeclarationDiagnostics(file) : []),
    ]),
  ].map((diagnostic) => ts.formatDiagnostic(diagnostic, host).trim());
}

/** Most files are the prelude's, and the same in every folder. */
const stripped = new Map<string, string>();

/** Writes each `.ts` file of a folder as `.js` beside it, as any TypeScript tool would. */
export function stripTypes(folder: string): void {
  for (const path of fs.readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (!path.endsWith(".ts") || path.endsWith(".d.ts")) continue;
    const text = fs.readFileSync(join(folder, path), "utf8");
    const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
    if (!stripped.has(text))
      stripped.set(text, transformSync(text, { loader: "ts", tsconfigRaw }).code);
    fs.writeFileSync(join(folder, path.replace(/ts$/, "js")), stripped.get(text)!);
  }
}
