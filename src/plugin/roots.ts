/** What every way of importing Zig shares: compiled roots and their types, made only when stale. */
import { existsSync, realpathSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { stampOf } from "../node/stamp.js";
import { ValueError } from "../project/option-values.js";
import { definitionsFor, type Options } from "../project/options.js";
import { Background } from "./background.js";
import { CacheSlot, digest } from "./cache.js";
import { declarationPathOf, writeDeclarationFile } from "./declaration-file.js";
import { findFolderWith, isInstalled } from "./folders.js";
import type { CompiledRoot, Root, SourceMap } from "./tasks.js";

const compiler = new Background();
/** Loading TypeScript takes seconds, which no compilation should wait for. */
const declarer = new Background();

/** Options come from JavaScript and the environment, where no type checker has seen them. */
export function checkOptions<Given extends Options>(options: Given): Given {
  for (const [name, { value }] of definitionsFor("types")) {
    try {
      if (options[name] !== undefined) value.fromJson(options[name]);
    } catch (thrown) {
      if (!(thrown instanceof ValueError)) throw thrown;
      const given = JSON.stringify(options[name]);
      throw new Error(`zig2ts: ${given} is invalid as '${name}'. ${thrown.message}`, {
        cause: thrown,
      });
    }
  }
  return options;
}

function slotOf(root: Root): CacheSlot<CompiledRoot> {
  return new CacheSlot(root.directory, ["module", root]);
}

/** An earlier compilation, if nothing that it read has changed since. */
export function readKeptRoot(root: Root): CompiledRoot | null {
  const kept = slotOf(root).read();
  return kept?.inputs.every(({ path, stamp }) => stampOf(path) === stamp) ? kept : null;
}

export async function loadRoot(root: Root): Promise<CompiledRoot> {
  const kept = readKeptRoot(root);
  if (kept !== null) return kept;
  const compiled = await compiler.run("compile", root);
  if (compiled.module !== null) slotOf(root).write(compiled);
  return compiled;
}

/** What a bundler should show. The user can do nothing about a dependency's missing exports. */
export function warningsOf({ file }: Root, { versionNote, warnings = [] }: CompiledRoot): string[] {
  const own = isInstalled(file) ? [] : warnings.map(({ message }) => message);
  return versionNote === undefined ? own : [versionNote, ...own];
}

/**
 * Declarations go only into the project's own repository or package. Elsewhere, one that
 * `zig2ts types` has written is kept up to date.
 */
export function wantsTypes({ file, directory }: Root): boolean {
  if (isInstalled(file)) return false;
  const project =
    findFolderWith(directory, ".git") ?? findFolderWith(directory, "package.json") ?? directory;
  const path = relative(realpathSync(project), realpathSync(file));
  const isInside = !path.startsWith(`..${sep}`) && !isAbsolute(path);
  return isInside || existsSync(declarationPathOf(file));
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

/** The module with its source map in it, for a runtime. Throws the Zig's errors if there is none. */
export function sourceOf(compiled: CompiledRoot): string {
  const { module } = compiled;
  if (module === null) {
    const error = new SyntaxError(describeErrors(compiled));
    throw Object.assign(error, { stack: `${error.name}: ${error.message}` });
  }
  const map = Buffer.from(JSON.stringify(withFileUrls(module.map))).toString("base64");
  return `${module.javaScript}//# sourceMappingURL=data:application/json;base64,${map}\n`;
}
