import type { CompilerOptions, Project } from "ts-morph";

/** TypeScript, set to write JavaScript and declarations in memory. It is slow to load, so it loads here. */
export async function emittingProject(options: CompilerOptions = {}): Promise<Project> {
  const { Project, ts } = await import("ts-morph");
  return new Project({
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
}
