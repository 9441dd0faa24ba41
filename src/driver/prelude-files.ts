import type { CompilerHost, OutputFile } from "./api.js";
import { directoryOf, resolvePath } from "./paths.js";

const RELATIVE_IMPORT = /^(?:import|export|\}).* from "(\.[^"]*)\.js";$/gm;

/** The prelude's sources that the given ones need, themselves included, as `prelude/x.ts`. */
export function readPreludeFiles(host: CompilerHost, entries: readonly string[]): OutputFile[] {
  const files: OutputFile[] = [];
  const paths = new Set(entries);
  for (const path of paths) {
    const bytes = host.readFile(resolvePath(host.packageDirectory, path));
    if (bytes === null) throw new Error(`the zig2ts package lacks ${path}`);
    const text = new TextDecoder().decode(bytes).replaceAll("\r\n", "\n");
    files.push({ path, text });
    for (const [, target] of text.matchAll(RELATIVE_IMPORT)) {
      paths.add(resolvePath(directoryOf(path), `${target}.ts`));
    }
  }
  return files;
}
