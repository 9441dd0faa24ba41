/** Makes the files of an output folder: modules, the prelude, declarations and source maps. */
import { printModules, type Generated } from "../emit/index.js";
import type { SourceFile } from "../syntax/source.js";
import type { BuildOptions, OutputFile } from "./api.js";
import { layerDirectoryOf, overlayDirectoryOf, stdDirectoriesOf } from "./library-directories.js";
import { DEFAULT_FORMAT, format } from "./format.js";
import { toJavaScript, type Module } from "./javascript.js";
import { missingHeader } from "./ownership.js";
import { makePackageFiles } from "./package-files.js";
import { baseName, directoryOf, isInside, relativePath, resolvePath } from "./paths.js";
import { readPrelude } from "./prelude-files.js";
import { renderSourceMap, type MapSource } from "./source-map.js";
import { asInstalled } from "./typescript.js";

/**
 * Linting generated code tells nobody anything. ESLint complains of a directive that silences
 * nothing, so the second line gives this one something to silence.
 */
const LINT_LINES = ["/* eslint-disable */", '/* eslint max-lines: ["error", 2] */'];

function withHeader(module: Module): Module {
  const header = missingHeader(module.text);
  const text = (header + module.text).replace("\n", `\n${LINT_LINES.join("\n")}\n`);
  const added = LINT_LINES.length + (header === "" ? 0 : 1);
  const mappings = module.mappings.map((mapping) => ({ ...mapping, line: mapping.line + added }));
  return { ...module, text, mappings };
}

export function languageOf(options: Pick<BuildOptions, "package" | "emit">): "ts" | "js" {
  return options.package === true ? "js" : (options.emit ?? "ts");
}

async function assemble(generated: Generated, options: BuildOptions): Promise<Module[]> {
  const { host, runtime } = options;
  const language = languageOf(options);
  const importExtension = language === "js" ? "js" : (options.importExtension ?? "js");
  const own: Module[] = printModules(generated, { importExtension, runtime });
  // A library that uses files or streams gets Node's host too, for its caller to install.
  const needsNode =
    generated.launcher !== null || own.some(({ path }) => path.startsWith("std/Io/Threaded/"));
  const prelude = readPrelude(host, language, needsNode);
  const declarations = prelude.filter(({ path }) => path.endsWith(".d.ts"));
  const modules =
    language === "ts"
      ? own
      : await toJavaScript(own, runtime === "package" ? asInstalled(declarations) : declarations);
  const copied = (runtime === "package" ? [] : prelude).map(({ path, text }) => ({
    path,
    text: text.replace(/(?<= from "\.[^"]*\.)js(?=";$)/gm, importExtension),
    mappings: [],
    isFormatted: true,
  }));
  return [...modules, ...copied].map(withHeader);
}

async function formatModule(module: Module, options: BuildOptions): Promise<Module> {
  if (options.format === false) return module;
  const language = module.path.endsWith(".js") ? "js" : "ts";
  const settings = options.format ?? DEFAULT_FORMAT;
  if (module.isFormatted === true && JSON.stringify(settings) === JSON.stringify(DEFAULT_FORMAT))
    return module;
  return { path: module.path, ...(await format(module, language, settings)) };
}

function toUrl(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

/** The user's files are named by relative path; std's by a URL that is the same on any machine. */
function describeSource(file: SourceFile, mapPath: string, options: BuildOptions): MapSource {
  const { host } = options;
  const path = resolvePath(host.currentDirectory, file.path);
  for (const [name, folder] of [
    ...stdDirectoriesOf(host).flatMap(
      (std) =>
        [
          ["std", std],
          ["compiler_rt", resolvePath(std, "../compiler_rt")],
        ] as const,
    ),
    ["overlays", overlayDirectoryOf(host)],
    ["std/older", layerDirectoryOf(host)],
  ] as const) {
    if (!isInside(folder, path)) continue;
    return { url: `zig2ts:///${name}/${toUrl(relativePath(folder, path))}`, includesText: false };
  }
  const output = resolvePath(host.currentDirectory, options.outputDirectory);
  const url = toUrl(relativePath(directoryOf(resolvePath(output, mapPath)), path));
  return { url, includesText: true };
}

export async function makeFiles(
  generated: Generated,
  options: BuildOptions,
): Promise<OutputFile[]> {
  const files: OutputFile[] = [];
  for (const module of await assemble(generated, options)) {
    const { path, text, mappings } = await formatModule(module, options);
    if (mappings.length === 0) {
      files.push({ path, text });
      continue;
    }
    const name = baseName(path);
    const map = renderSourceMap(name, mappings, (file) => describeSource(file, path, options));
    const lineEnd = text.endsWith("\r\n") ? "\r\n" : "\n";
    files.push(
      { path, text: `${text}//# sourceMappingURL=${toUrl(name)}.map${lineEnd}` },
      { path: `${path}.map`, text: map },
    );
  }
  if (options.package !== true) return files;
  const roots = generated.roots.map(({ module, api }) => ({
    translated: module.path,
    plain: api?.path ?? null,
    launcher: module === generated.root ? (generated.launcher?.path ?? null) : null,
  }));
  return [...files, ...makePackageFiles(roots, files, options)];
}

/** The module made from the root file, alone and with no source map. */
export async function makeRootModule(generated: Generated, options: BuildOptions): Promise<string> {
  const path = `${generated.root.path}.${languageOf(options)}`;
  const root = (await assemble(generated, options)).find((module) => module.path === path)!;
  return (await formatModule(root, options)).text;
}
