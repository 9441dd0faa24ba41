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

/** The entries as `--emit js` writes them, which the package holds ready. Null in a quick build. */
export function readCompiledPrelude(
  host: CompilerHost,
  entries: readonly string[],
): OutputFile[] | null {
  const files: OutputFile[] = [];
  for (const path of entries.flatMap((entry) =>
    [".js", ".d.ts"].map((end) => entry.replace(/\.ts$/, end)),
  )) {
    const bytes = host.readFile(resolvePath(host.packageDirectory, `dist/compiled/${path}`));
    if (bytes === null) return null;
    files.push({ path, text: new TextDecoder().decode(bytes) });
  }
  return files;
}

const ENTRY = "prelude/index.ts";
const NODE_ENTRY = "prelude/node.ts";
const LINK = /^(import|export \*) (type )?(?:\{[^}]*\} )?from "(\.[^"]*)\.js";\n/gm;

/**
 * The same files as one module beside Node's host, which then loads some 40 ms sooner. So no two
 * of the prelude's files may declare the same name.
 */
export function mergePreludeFiles(files: readonly OutputFile[]): OutputFile[] {
  const texts = new Map(files.map(({ path, text }) => [path, text]));
  const linksOf = (path: string): { path: string; isType: boolean }[] =>
    [...(texts.get(path) ?? "").matchAll(LINK)].map((link) => ({
      path: resolvePath(directoryOf(path), `${link[3]}.ts`),
      isType: link[2] !== undefined,
    }));
  const exported = new Set([ENTRY, NODE_ENTRY].flatMap(linksOf).map(({ path }) => path));
  const seen = new Set([NODE_ENTRY]);
  const parts: string[] = [];
  // In the order in which the modules would have run.
  const add = (path: string): void => {
    if (seen.has(path)) return;
    seen.add(path);
    for (const link of linksOf(path)) if (!link.isType) add(link.path);
    const text = texts.get(path)!.replace(LINK, "").trim();
    parts.push(exported.has(path) ? text : text.replace(/^export /gm, ""));
  };
  for (const path of texts.keys()) add(path);
  const host = texts.get(NODE_ENTRY)?.replace(/from "\.\/[^"]*"/g, 'from "./index.js"');
  return [
    { path: ENTRY, text: `${parts.filter((part) => part !== "").join("\n\n")}\n` },
    ...(host === undefined ? [] : [{ path: NODE_ENTRY, text: host }]),
  ];
}
