/** What every way of importing Zig shares: compiled roots and their types, made only when stale. */
import { pathToFileURL } from "node:url";
import type { Mode } from "../driver/api.js";
import { stampOf } from "../node/stamp.js";
import { Background } from "./background.js";
import { CacheSlot, digest } from "./cache.js";
import { writeDeclarationFile } from "./declaration-file.js";
import type { CompiledRoot, Root, SourceMap } from "./tasks.js";

const MODES: readonly Mode[] = ["Debug", "ReleaseSafe", "ReleaseFast", "ReleaseSmall"];

const compiler = new Background();
/** Loading TypeScript takes seconds, which no compilation should wait for. */
const declarer = new Background();

/** Settings come from JavaScript and the environment, where no type checker has seen them. */
export function checkMode(mode: string | undefined): Mode | undefined {
  const known = MODES.find((each) => each === mode);
  if (known !== undefined || mode === undefined) return known;
  throw new Error(`zig2ts: there is no mode '${mode}'; choose from ${MODES.join(", ")}`);
}

export async function loadRoot(root: Root): Promise<CompiledRoot> {
  const slot = new CacheSlot<CompiledRoot>(root.directory, ["module", root]);
  const kept = slot.read();
  if (kept?.inputs.every(({ path, stamp }) => stampOf(path) === stamp)) return kept;
  const compiled = await compiler.run("compile", root);
  if (compiled.module !== null) slot.write(compiled);
  return compiled;
}

export async function updateTypes(root: Root, typeScript: string): Promise<void> {
  const slot = new CacheSlot<{ source: string; text: string }>(root.directory, [
    "types",
    root.file,
  ]);
  const source = digest(typeScript);
  let types = slot.read();
  if (types?.source !== source) {
    types = { source, text: await declarer.run("declare", typeScript) };
    slot.write(types);
  }
  writeDeclarationFile(root.file, types.text);
}

/** All that a failed compilation has to say, as the command line prints it. */
export function describeErrors({ errors, compileLog }: CompiledRoot): string {
  const log = compileLog.length === 0 ? [] : ["\nCompile Log Output:\n", compileLog.join("\n")];
  return [...errors.map((error) => error.text), ...log].join("").trimEnd();
}

/** For the tools that read a map's sources as URLs, in which `#` and `%` have a meaning. */
export function withFileUrls(map: SourceMap): SourceMap {
  return { ...map, sources: map.sources.map((path) => pathToFileURL(path).href) };
}
