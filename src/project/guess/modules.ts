/**
 * The last resort, always with a warning: looks in the text of a `build.zig` that cannot be run for
 * the usual ways of declaring a module.
 */
import { isInside, resolvePath } from "../../driver/paths.js";
import type { ByteString } from "../../syntax/source.js";
import type { Node } from "../../syntax/tree.js";
import type { ProjectHost } from "../build-runner.js";
import { field, readManifest, text } from "../manifest.js";
import { findPackages, type Package } from "../packages.js";
import { optionsSource } from "./options.js";
import { type BuildScript, methodCall, readScript } from "./script.js";

/** Absolute paths of root files, by module name. */
type Modules = Map<string, string>;
type Import = readonly [name: Node | undefined, module: Node | undefined];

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

export class Guess {
  /** The text of the modules that the script would generate, by a path where no file is. */
  readonly generated = new Map<string, ByteString>();
  private readonly host: ProjectHost;
  private readonly packages: readonly Package[];
  /** By folder, the modules that each package publishes, and all that it names. */
  private readonly tables = new Map<string, { published: Modules; named: Modules }>();

  constructor(host: ProjectHost, folder: string) {
    this.host = host;
    this.packages = findPackages(host, folder);
    this.readPackage(this.packages[0]!);
  }

  /** What the importer's own package means by the name, or else what any other does. */
  find(importer: string, name: string): string | undefined {
    const nearness = (folder: string): number => (isInside(folder, importer) ? folder.length : 0);
    return [...this.tables]
      .sort(([left], [right]) => nearness(right) - nearness(left))
      .map(([, { named }]) => named.get(name))
      .find((path) => path !== undefined);
  }

  paths(): string[] {
    return [...this.tables.values()].flatMap(({ named }) => [...named.values()]);
  }

  /** Gives the modules that the package publishes. */
  private readPackage({ folder: directory, dependencies: listed }: Package): Modules {
    const known = this.tables.get(directory);
    if (known !== undefined) return known.published;
    const [published, named]: [Modules, Modules] = [new Map(), new Map()];
    this.tables.set(directory, { published, named });

    const manifest = readManifest(this.host, directory);
    const dependencies = new Map<string, Modules>();
    for (const [name, id] of listed) {
      const dependency = this.packages.find((each) => each.id === id)!;
      const { folder } = dependency;
      const modules = this.readPackage(dependency);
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
