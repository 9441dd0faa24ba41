/** Compiles one imported Zig file, with all that it imports, to one JavaScript module. */
import { sep } from "node:path";
import type { CompilerHost } from "../driver/api.js";
import { compile, libraryDirectoriesOf } from "../driver/compile.js";
import { isInside, resolvePath } from "../driver/paths.js";
import { toResult } from "../driver/report.js";
import { renderSourceMap } from "../driver/source-map.js";
import { printSingleModule, type Generated } from "../emit/index.js";
import { diskHost } from "../node/index.js";
import { stampOf } from "../node/stamp.js";
import {
  PRELUDE_SPECIFIER,
  type CompiledRoot,
  type Input,
  type Root,
  type SourceMap,
} from "./tasks.js";

function portable(path: string): string {
  return path.split(sep).join("/");
}

function isLibraryFile(host: CompilerHost, path: string): boolean {
  return libraryDirectoriesOf(host).some((folder) => isInside(folder, path));
}

export function printTypeScript(generated: Generated): string {
  return printSingleModule(generated, { typed: true, prelude: `${PRELUDE_SPECIFIER}/internal` })
    .text;
}

function printModule(generated: Generated, host: CompilerHost): CompiledRoot["module"] {
  const script = printSingleModule(generated, { typed: false, prelude: PRELUDE_SPECIFIER });
  const mapText = renderSourceMap("", script.mappings, (file) => {
    const path = resolvePath(host.currentDirectory, file.path);
    return { url: path, includesText: true };
  });
  const { version, sources, sourcesContent, names, mappings } = JSON.parse(mapText) as SourceMap;
  return {
    javaScript: script.text,
    typeScript: printTypeScript(generated),
    map: { version, sources, sourcesContent, names, mappings },
  };
}

export function compileRoot({ directory, file, modules = {}, ...options }: Root): CompiledRoot {
  const disk = diskHost();
  const inputs = new Map<string, Input>();
  const host: CompilerHost = {
    ...disk,
    currentDirectory: portable(directory),
    readFile(given) {
      const path = resolvePath(host.currentDirectory, given);
      const stamp = stampOf(path);
      const bytes = disk.readFile(path);
      const input = { path, stamp, exists: bytes !== null, isLibrary: isLibraryFile(host, path) };
      if (!inputs.has(path)) inputs.set(path, input);
      return bytes;
    },
  };
  const compilation = compile({
    ...options,
    host,
    file: portable(file),
    modules: Object.fromEntries(
      Object.entries(modules).map(([name, path]) => [name, portable(path)]),
    ),
    mode: options.mode ?? "ReleaseSafe",
    goal: "library",
  });
  const module = compilation.generated && printModule(compilation.generated, host);
  return { ...toResult(compilation), module, inputs: [...inputs.values()] };
}
