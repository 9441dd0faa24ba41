/** Compiles one imported Zig file, with all that it imports, to one JavaScript module. */
import type { CompilerHost } from "../driver/api.js";
import { compile, type Compilation } from "../driver/compile.js";
import { libraryDirectoriesOf } from "../driver/library-directories.js";
import { isInside, resolvePath } from "../driver/paths.js";
import { toResult } from "../driver/report.js";
import { renderSourceMap, type MappedText } from "../driver/source-map.js";
import { printSingleModule, type Generated } from "../emit/index.js";
import { diskHost } from "../node/index.js";
import { stampOf } from "../node/stamp.js";
import { portablePath } from "../project/option-values.js";
import { definitionsFor, type Options } from "../project/options.js";
import { findSettings, mergeOptions, optionsFor, SettingsError } from "../project/settings.js";
import {
  PRELUDE_SPECIFIER,
  type CompiledRoot,
  type Input,
  type Root,
  type SourceMap,
} from "./tasks.js";
import { printTestModule } from "./test-module.js";

function isLibraryFile(host: CompilerHost, path: string): boolean {
  return libraryDirectoriesOf(host).some((folder) => isInside(folder, path));
}

export function printTypeScript(generated: Generated, { api }: Options): string {
  const options = { typed: true, prelude: `${PRELUDE_SPECIFIER}/internal`, api };
  return printSingleModule(generated, options).text;
}

function mapOf({ mappings: points }: MappedText, host: CompilerHost): SourceMap {
  const text = renderSourceMap("", points, (file) => {
    const path = resolvePath(host.currentDirectory, file.path);
    return { url: path, includesText: true };
  });
  const { version, sources, sourcesContent, names, mappings } = JSON.parse(text) as SourceMap;
  return { version, sources, sourcesContent, names, mappings };
}

function printModule(
  { generated, diagnostics, tests = [] }: Compilation,
  root: Root,
  options: Options & { host: CompilerHost; file: string },
): CompiledRoot["module"] {
  const { host, file, api } = options;
  if (generated === null || diagnostics.length > 0) return null;
  if (root.tests === undefined) {
    const settings = { typed: false, prelude: PRELUDE_SPECIFIER, api };
    const script = printSingleModule(generated, settings);
    const typeScript = printTypeScript(generated, options);
    return { javaScript: script.text, typeScript, map: mapOf(script, host) };
  }
  const script = printTestModule(generated, tests, {
    ...root.tests,
    root: file,
    pathOf: (span) => resolvePath(host.currentDirectory, span.file.path),
  });
  return { javaScript: script.text, typeScript: "", map: mapOf(script, host) };
}

function compileWith(reader: CompilerHost, root: Root): Omit<CompiledRoot, "inputs"> {
  const file = portablePath(root.file);
  const modules = Object.entries(root.options.modules ?? {});
  const given = {
    ...root.options,
    modules: Object.fromEntries(modules.map(([name, path]) => [name, portablePath(path)])),
  };
  const stored = optionsFor(reader, "types", findSettings(reader, file), [file]);
  const isForTests = root.tests !== undefined;
  const merged = isForTests
    ? mergeOptions("test", { mode: "Debug" }, stored.options, given, { keepGoing: true })
    : mergeOptions("types", { mode: "ReleaseSafe" }, stored.options, given);
  const host = { ...reader, zigLibDirectory: merged.zigLibDirectory ?? reader.zigLibDirectory };
  // The plugin's own options serve every root that it loads.
  const isShared = definitionsFor().some(([name, row]) => row.namesDeclarations && name in given);
  const options = { ...merged, host, file, isPartial: stored.isPartial || isShared };
  const compilation = compile({ ...options, goal: isForTests ? "tests" : "library" });
  return { ...toResult(compilation), module: printModule(compilation, root, options) };
}

export function compileRoot(root: Root): CompiledRoot {
  const disk = diskHost();
  const inputs = new Map<string, Input>();
  const host: CompilerHost = {
    ...disk,
    currentDirectory: portablePath(root.directory),
    readFile(given) {
      const path = resolvePath(host.currentDirectory, given);
      const stamp = stampOf(path);
      const bytes = disk.readFile(path);
      const input = { path, stamp, exists: bytes !== null, isLibrary: isLibraryFile(host, path) };
      if (!inputs.has(path)) inputs.set(path, input);
      return bytes;
    },
  };
  try {
    return { ...compileWith(host, root), inputs: [...inputs.values()] };
  } catch (thrown) {
    if (!(thrown instanceof SettingsError)) throw thrown;
    // Reported as the Zig's errors are, so that the bundler sees the file being mended.
    const { message } = thrown;
    const errors = [{ message, location: null, notes: [], text: `error: ${message}\n` }];
    return { errors, compileLog: [], module: null, inputs: [...inputs.values()] };
  }
}
