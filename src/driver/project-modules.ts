/**
 * Finds what `@import("name")` means in a project, by reading `build.zig` and `build.zig.zon`.
 * The build script is never run: only the usual ways of declaring a module are recognised.
 */
import { CompileError } from "../syntax/diagnostic.js";
import { parse, parseZon } from "../syntax/parse.js";
import { byteStringFromBytes, decodeByteString, type SourceFile } from "../syntax/source.js";
import type { Node } from "../syntax/tree.js";
import { forEachChild } from "../syntax/walk.js";
import type { CompilerHost } from "./api.js";
import { directoryOf, resolvePath } from "./paths.js";

/** Absolute paths of root files, by module name. */
type Modules = Map<string, string>;

const RESERVED_NAMES = ["std", "builtin", "root"];
const LONGEST_ALIAS_CHAIN = 16;

function readSyntax(
  host: CompilerHost,
  path: string,
  read: (file: SourceFile) => Node,
): Node | null {
  const bytes = host.readFile(path);
  if (bytes === null) return null;
  try {
    return read({ path, text: byteStringFromBytes(bytes), comments: [] });
  } catch (thrown) {
    // A broken build script must not stop a file that imports nothing from it.
    if (thrown instanceof CompileError) return null;
    throw thrown;
  }
}

function field(node: Node | null | undefined, name: string): Node | undefined {
  if (node?.kind !== "struct_literal") return undefined;
  return node.fields.find((entry) => entry.name.text === name)?.value;
}

function text(node: Node | undefined): string | undefined {
  return node?.kind === "string" ? decodeByteString(node.value) : undefined;
}

function methodCall(node: Node | undefined): [string, Node, readonly Node[]] | undefined {
  if (node?.kind !== "call" || node.callee.kind !== "field") return undefined;
  return [node.callee.name.text, node.callee.operand, node.arguments];
}

/** The modules that one package's build script publishes, and those that it imports. */
function readScript(
  script: Node,
  directory: string,
  dependencies: ReadonlyMap<string, Modules>,
): { published: Modules; imported: Modules } {
  const constants = new Map<string, Node>();
  const publications: Node[] = [];
  const imports: [Node | undefined, Node | undefined][] = [];
  const collect = (node: Node): void => {
    if (node.kind === "variable" && node.value !== null) constants.set(node.name.text, node.value);
    if (field(node, "module") !== undefined)
      imports.push([field(node, "name"), field(node, "module")]);
    const [method, , list] = methodCall(node) ?? [];
    if (method === "addModule") publications.push(node);
    // The spellings of Zig 0.11 and before.
    if (["addModule", "addAnonymousModule", "addPackagePath"].includes(method ?? ""))
      imports.push([list?.[0], list?.[1]]);
    if (method === "addImport" || method === "addAnonymousImport")
      imports.push([list?.[0], list?.[1]]);
    forEachChild(node, collect);
  };
  collect(script);

  const follow = (start: Node | undefined): Node | undefined => {
    let node = start;
    for (let step = 0; node?.kind === "identifier" && step < LONGEST_ALIAS_CHAIN; step++) {
      node = constants.get(node.name);
    }
    return node;
  };
  const rootFileOf = (module: Node | undefined): string | undefined => {
    const [method, receiver, list] = methodCall(follow(module)) ?? [];
    if (method === "module") {
      const dependency = text(follow(methodCall(follow(receiver))?.[2][0]));
      return dependencies.get(dependency ?? "")?.get(text(follow(list?.[0])) ?? "");
    }
    if (module?.kind === "string") return resolvePath(directory, text(module)!);
    const options = follow(list?.at(-1) ?? module);
    const source = follow(field(options, "root_source_file") ?? field(options, "source_file"));
    const path = text(follow(methodCall(source)?.[2][0] ?? field(source, "path")));
    return path === undefined ? undefined : resolvePath(directory, path);
  };
  const resolve = (entries: readonly (readonly [Node | undefined, Node | undefined])[]): Modules =>
    new Map(
      entries.flatMap(([nameNode, module]) => {
        const [name, path] = [text(follow(nameNode)), rootFileOf(module)];
        return name === undefined || path === undefined ? [] : [[name, path] as const];
      }),
    );
  return {
    published: resolve(publications.map((call) => [methodCall(call)?.[2][0], call])),
    imported: resolve(imports),
  };
}

/** A fetched package is named by its hash, in the project's `zig-pkg/` or in Zig's global cache. */
function dependencyFolder(
  host: CompilerHost,
  entry: Node,
  directory: string,
  project: string,
): string | undefined {
  const path = text(field(entry, "path"));
  if (path !== undefined) return resolvePath(directory, path);
  const hash = text(field(entry, "hash"));
  if (hash === undefined || !/^\w[\w.+-]*$/.test(hash)) return undefined;
  const cache = host.zigCacheDirectory;
  return [
    resolvePath(project, "zig-pkg"),
    ...(cache === undefined ? [] : [resolvePath(resolvePath(host.currentDirectory, cache), "p")]),
  ]
    .map((store) => resolvePath(store, hash))
    .find((folder) =>
      ["build.zig", "build.zig.zon"].some(
        (name) => host.readFile(resolvePath(folder, name)) !== null,
      ),
    );
}

/** Adds a package's modules to `all`, after its dependencies', and gives those that it publishes. */
function readPackage(
  host: CompilerHost,
  directory: string,
  project: string,
  all: Modules,
  seen: Map<string, Modules>,
): Modules {
  const known = seen.get(directory);
  if (known !== undefined) return known;
  seen.set(directory, new Map());

  const manifest = readSyntax(host, resolvePath(directory, "build.zig.zon"), parseZon);
  const listed = field(manifest, "dependencies");
  const dependencies = new Map<string, Modules>();
  for (const entry of listed?.kind === "struct_literal" ? listed.fields : []) {
    const folder = dependencyFolder(host, entry.value, directory, project);
    if (folder === undefined) continue;
    const name = decodeByteString(entry.name.text);
    const modules = readPackage(host, folder, project, all, seen);
    dependencies.set(name, modules);
    const root =
      modules.get(name) ??
      [...modules.values()][0] ??
      ["src/root.zig", `src/${name}.zig`, `${name}.zig`, "src/lib.zig", "src/main.zig"]
        .map((candidate) => resolvePath(folder, candidate))
        .find((candidate) => host.readFile(candidate) !== null);
    if (root !== undefined) all.set(name, root);
  }

  const script = readSyntax(host, resolvePath(directory, "build.zig"), (file) => parse(file).root);
  if (script === null) return new Map();
  const { published, imported } = readScript(script, directory, dependencies);
  for (const [name, path] of [...published, ...imported]) all.set(name, path);
  seen.set(directory, published);
  return published;
}

/** The modules of the nearest project at or above the absolute path `file`. */
export function findProjectModules(host: CompilerHost, file: string): Modules {
  const all: Modules = new Map();
  for (let below = file; directoryOf(below) !== below; below = directoryOf(below)) {
    const directory = directoryOf(below);
    const holds = (name: string): boolean => host.readFile(resolvePath(directory, name)) !== null;
    if (!holds("build.zig.zon") && !holds("build.zig")) continue;
    readPackage(host, directory, directory, all, new Map());
    break;
  }
  for (const name of RESERVED_NAMES) all.delete(name);
  return all;
}

/** The `minimum_zig_version` of the nearest project at or above the absolute path `file`. */
export function findMinimumVersion(host: CompilerHost, file: string): string | undefined {
  for (let below = file; directoryOf(below) !== below; below = directoryOf(below)) {
    const beside = (name: string): string => resolvePath(directoryOf(below), name);
    const manifest = readSyntax(host, beside("build.zig.zon"), parseZon);
    if (manifest !== null) return text(field(manifest, "minimum_zig_version"));
    if (host.readFile(beside("build.zig")) !== null) break;
  }
  return undefined;
}
