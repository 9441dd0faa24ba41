import type { CompilerOptions, Project } from "ts-morph";
import type { OutputFile } from "./api.js";

/**
 * The prelude's declarations where an installed zig2ts has them, so that TypeScript resolves the
 * package's name, and imports an inferred type by it.
 */
export function asInstalled(declarations: readonly OutputFile[]): OutputFile[] {
  const exports = {
    "./prelude": "./prelude/index.js",
    "./prelude/internal": "./prelude/internal.js",
    "./prelude/node": "./prelude/node.js",
  };
  const manifest = { path: "package.json", text: JSON.stringify({ name: "zig2ts", exports }) };
  return [manifest, ...declarations].map(({ path, text }) => ({
    path: `node_modules/zig2ts/${path}`,
    text,
  }));
}

/** TypeScript, set to write JavaScript and declarations in memory. It is slow to load, so it loads here. */
export async function emittingProject(
  importable: readonly OutputFile[],
  options: CompilerOptions = {},
): Promise<Project> {
  const { Project, ts } = await import("ts-morph");
  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      lib: ["lib.es2023.d.ts"],
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      newLine: ts.NewLineKind.LineFeed,
      strict: true,
      noCheck: true,
      declaration: true,
      ...options,
    },
  });
  for (const { path, text } of importable) project.getFileSystem().writeFileSync(`/${path}`, text);
  return project;
}
