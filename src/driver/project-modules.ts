/**
 * Finds what `@import("name")` means in a project, by reading `build.zig` and `build.zig.zon`.
 * The build script is never run: only the usual ways of declaring a module are recognised.
 */
import { type ByteString, decodeByteString } from "../syntax/source.js";
import type { Node } from "../syntax/tree.js";
import type { CompilerHost } from "./api.js";
import { optionsSource } from "./build-options.js";
import {
  type BuildScript,
  field,
  methodCall,
  readManifest,
  readScript,
  text,
} from "./build-script.js";
import { baseName, directoryOf, isInside, resolvePath } from "./paths.js";

/** Absolute paths of root files, by module name. */
type Modules = Map<string, string>;
type Import = readonly [name: Node | undefined, module: Node | undefined];

const RESERVED_NAMES = ["std", "builtin", "root"];
/** The first three are the spellings of Zig 0.11 and before. */
const IMPORTING = [
  "addModule",
  "addAnonymousModule",
  "addPackagePath",
  "addImport",
  "addAnonymousImport",
  "addOptions",
];

function importsOf(script: BuildScript): Import[] {
  return script.nodes.flatMap((node): Import[] => {
    if (field(node, "module") !== undefined) return [[field(node, "name"), field(node, "module")]];
    const [method = "", , list] = methodCall(node) ?? [];
    if (method === "addPackage") return [[field(script.follow(list![0]), "name"), list![0]]];
    return IMPORTING.includes(method) ? [[list![0], list![1]]] : [];
  });
}

export class Project {
  /** Where packages give one name to different modules, the others are here under longer names. */
  readonly modules: Modules = new Map();
  /** The text of the modules that the build script would generate, by a path where no file is. */
  readonly generated = new Map<string, ByteString>();
  private readonly host: CompilerHost;
  private readonly directory: string;
  /** By folder, the modules that each package publishes, and all that it names. */
  private readonly packages = new Map<string, { published: Modules; named: Modules }>();

  /** The nearest project at or above the absolute path `file`. It may have no modules. */
  constructor(host: CompilerHost, file: string) {
    this.host = host;
    const found = projectFolderOf(host, file);
    this.directory = found ?? directoryOf(file);
    if (found !== undefined) this.readPackage(found);
    for (const name of RESERVED_NAMES) this.modules.delete(name);
    for (const [folder, { named }] of this.packages) {
      for (const [name, path] of named)
        if (this.modules.get(name) !== path) this.modules.set(longName(folder, name), path);
    }
  }

  /** The entry of `modules` that the name means to the file at an absolute path. */
  nameFor(importer: string, name: string): string {
    const folders = [...this.packages.keys()].filter((folder) => isInside(folder, importer));
    const nearest = folders.sort((left, right) => right.length - left.length)[0];
    const own = nearest === undefined ? undefined : this.packages.get(nearest)!.named.get(name);
    return own === undefined || own === this.modules.get(name) ? name : longName(nearest!, name);
  }

  /** Adds a package's modules, after its dependencies', and gives those that it publishes. */
  private readPackage(directory: string): Modules {
    const known = this.packages.get(directory);
    if (known !== undefined) return known.published;
    const [published, named]: [Modules, Modules] = [new Map(), new Map()];
    this.packages.set(directory, { published, named });

    const manifest = readManifest(this.host, directory);
    const listed = field(manifest, "dependencies");
    const dependencies = new Map<string, Modules>();
    for (const entry of listed?.kind === "struct_literal" ? listed.fields : []) {
      const folder = this.dependencyFolder(entry.value, directory);
      if (folder === undefined) continue;
      const name = decodeByteString(entry.name.text);
      const modules = this.readPackage(folder);
      dependencies.set(name, modules);
      const root =
        modules.get(name) ??
        [...modules.values()][0] ??
        ["src/root.zig", `src/${name}.zig`, `${name}.zig`, "src/lib.zig", "src/main.zig"]
          .map((candidate) => resolvePath(folder, candidate))
          .find((candidate) => this.host.readFile(candidate) !== null);
      if (root !== undefined) named.set(name, root);
    }

    const script = readScript(this.host, directory);
    if (script !== null) {
      const add = (into: Modules, [nameNode, module]: Import): void => {
        const name = text(script.follow(nameNode));
        if (name === undefined) return;
        const path =
          this.generateOptions(script, manifest, module, directory, name) ??
          rootFileOf(script, module, directory, dependencies);
        if (path !== undefined) for (const modules of [into, named]) modules.set(name, path);
      };
      for (const node of script.nodes) {
        const [method, , list] = methodCall(node) ?? [];
        if (method === "addModule") add(published, [list![0], node]);
      }
      for (const entry of importsOf(script)) add(named, entry);
    }
    for (const [name, path] of named) this.modules.set(name, path);
    return published;
  }

  /** The path of the module, if it is made of options. The script's first use of a name counts. */
  private generateOptions(
    script: BuildScript,
    manifest: Node | null,
    module: Node | undefined,
    directory: string,
    name: string,
  ): string | undefined {
    let options = script.follow(module);
    const [method, receiver, list] = methodCall(options) ?? [];
    if (method === "createModule" && list!.length === 0) options = script.follow(receiver);
    if (methodCall(options)?.[0] !== "addOptions") return undefined;
    const safeName = name.replace(/[^\w-]/g, "_");
    const source = optionsSource(script, manifest, options!, safeName);
    if (source === null) return undefined;
    const path = resolvePath(directory, `build.zig/${safeName}.zig`);
    if (!this.generated.has(path)) this.generated.set(path, source);
    return path;
  }

  /** A fetched package is named by its hash, in the project's `zig-pkg/` or in Zig's global cache. */
  private dependencyFolder(entry: Node, directory: string): string | undefined {
    const { host } = this;
    const path = text(field(entry, "path"));
    if (path !== undefined) return resolvePath(directory, path);
    const hash = text(field(entry, "hash"));
    if (hash === undefined || !/^\w[\w.+-]*$/.test(hash)) return undefined;
    const cache = host.zigCacheDirectory;
    return [
      resolvePath(this.directory, "zig-pkg"),
      ...(cache === undefined ? [] : [resolvePath(resolvePath(host.currentDirectory, cache), "p")]),
    ]
      .map((store) => resolvePath(store, hash))
      .find((folder) => isPackage(host, folder));
  }
}

function longName(folder: string, name: string): string {
  return `${baseName(folder)}-${name}`;
}

/** A literal, or `b.pathJoin` of literals. */
function pathOf(script: BuildScript, node: Node | undefined): string | undefined {
  const value = script.follow(node);
  const [method, , list] = methodCall(value) ?? [];
  const array = method === "pathJoin" && list![0]?.kind === "unary" ? list![0].operand : undefined;
  if (array?.kind !== "array_literal") return text(value);
  const parts = array.elements.map((part) => text(script.follow(part)));
  return parts.includes(undefined) ? undefined : parts.join("/");
}

function rootFileOf(
  script: BuildScript,
  module: Node | undefined,
  directory: string,
  dependencies: ReadonlyMap<string, Modules>,
): string | undefined {
  const [method, receiver, list] = methodCall(script.follow(module)) ?? [];
  if (method === "module") {
    const dependency = text(script.follow(methodCall(script.follow(receiver))?.[2][0]));
    return dependencies.get(dependency ?? "")?.get(text(script.follow(list?.[0])) ?? "");
  }
  if (module?.kind === "string") return resolvePath(directory, text(module)!);
  const options = script.follow(list?.at(-1) ?? module);
  const source = script.follow(
    ["root_source_file", "source_file", "source", "path"].flatMap(
      (key) => field(options, key) ?? [],
    )[0],
  );
  const path = pathOf(script, methodCall(source)?.[2][0] ?? field(source, "path") ?? source);
  return path === undefined ? undefined : resolvePath(directory, path);
}

function isPackage(host: CompilerHost, folder: string): boolean {
  return ["build.zig.zon", "build.zig"].some(
    (name) => host.readFile(resolvePath(folder, name)) !== null,
  );
}

function projectFolderOf(host: CompilerHost, file: string): string | undefined {
  for (let below = file; directoryOf(below) !== below; below = directoryOf(below))
    if (isPackage(host, directoryOf(below))) return directoryOf(below);
  return undefined;
}

/** The `minimum_zig_version` of the nearest project at or above the absolute path `file`. */
export function findMinimumVersion(host: CompilerHost, file: string): string | undefined {
  const folder = projectFolderOf(host, file);
  return folder && text(field(readManifest(host, folder), "minimum_zig_version"));
}
