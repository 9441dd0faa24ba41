/** The runtime's files for an output folder, which the package holds ready. */
import type { CompilerHost, OutputFile } from "./api.js";
import { resolvePath } from "./paths.js";

/** The paths of the prelude's sources, as the package's build lists them. */
export interface PreludeContents {
  readonly everywhere: readonly string[];
  /** Those that only Node's host needs. */
  readonly node: readonly string[];
}

function readText(host: CompilerHost, path: string): string {
  const bytes = host.readFile(resolvePath(host.packageDirectory, path));
  if (bytes === null) throw new Error(`the zig2ts package lacks ${path}`);
  return new TextDecoder().decode(bytes).replaceAll("\r\n", "\n");
}

/** The sources for `ts`; for `js`, the bundles and their declarations. Each path starts with `prelude/`. */
export function readPrelude(
  host: CompilerHost,
  language: "ts" | "js",
  withNodeHost: boolean,
): OutputFile[] {
  const contents = JSON.parse(readText(host, "dist/prelude/contents.json")) as PreludeContents;
  const sources = [...contents.everywhere, ...(withNodeHost ? contents.node : [])];
  const read = (folder: string, paths: readonly string[]): OutputFile[] =>
    paths.map((path) => ({ path, text: readText(host, folder + path) }));
  if (language === "ts") return read("", sources);
  const entries = ["index", "internal", ...(withNodeHost ? ["node"] : [])];
  const bundles = entries.map((name) => `prelude/${name}.js`);
  const declarations = sources.map((path) => path.replace(/\.ts$/, ".d.ts"));
  return [...read("dist/", bundles), ...read("dist/types/", declarations)];
}
