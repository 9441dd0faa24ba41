/** What running `build.zig` declares, as `src/overlays/Build/graph.zig` writes it. Paths are absolute. */
import { decodeByteString } from "../syntax/source.js";

/** A file that a step makes: one of its outputs, or a place `up` folders above that and then `inner`. */
export interface MadePath {
  readonly step: number;
  readonly output: number;
  readonly up: number;
  readonly inner: string;
}

export type BuildPath = string | MadePath;

/** `index` is a place in the graph's list of modules, or of steps. */
export interface Named {
  readonly name: string;
  readonly index: number;
}

export interface BuildModule {
  /** The `id` of the package whose script made it. */
  readonly package: string;
  /** Null for a module of C files alone. */
  readonly root: BuildPath | null;
  readonly imports: readonly Named[];
  readonly isForWebAssembly: boolean;
}

export type Contents = { readonly text: string } | { readonly copyOf: BuildPath };

export interface Output {
  readonly output: number;
  readonly name: string;
  readonly isFolder: boolean;
}

export type Argument =
  | { readonly text: string }
  | { readonly prefix: string; readonly path: BuildPath; readonly suffix: string }
  | { readonly prefix: string; readonly contentsOf: BuildPath }
  | { readonly prefix: string; readonly program: number }
  | { readonly prefix: string; readonly into: Output };

export interface Capture {
  readonly into: Output;
  readonly trim: "none" | "all" | "leading" | "trailing";
}

export interface RunAction {
  readonly kind: "run";
  readonly arguments: readonly Argument[];
  readonly folder: BuildPath;
  readonly variableNames: readonly string[];
  readonly variableValues: readonly string[];
  readonly stdin: Contents | null;
  readonly stdout: Capture | null;
  readonly stderr: Capture | null;
  /** The exit status that counts as success. */
  readonly status: number;
}

export interface CompileAction {
  readonly kind: "compile";
  readonly product: "exe" | "lib" | "obj" | "test" | "test_obj";
  readonly name: string;
  readonly module: number;
}

export interface OptionsAction {
  readonly kind: "options";
  readonly source: string;
  readonly paths: readonly { readonly name: string; readonly path: BuildPath }[];
}

export interface FolderCopy {
  readonly name: string;
  readonly copyOf: BuildPath;
  /** The endings of the names of files. */
  readonly excluded: readonly string[];
  readonly included: readonly string[] | null;
}

export interface FilesAction {
  readonly kind: "files";
  readonly files: readonly { readonly name: string; readonly contents: Contents }[];
  readonly folders: readonly FolderCopy[];
}

export type Action =
  | RunAction
  | CompileAction
  | OptionsAction
  | FilesAction
  | { readonly kind: "fail"; readonly message: string }
  | { readonly kind: "other"; readonly id: string };

export interface BuildStep {
  readonly name: string;
  readonly dependencies: readonly number[];
  readonly action: Action;
}

export interface Graph {
  readonly modules: readonly BuildModule[];
  readonly steps: readonly BuildStep[];
  /** What each run of a script offered through `addModule`. The project's own comes first. */
  readonly published: readonly { readonly package: string; readonly modules: readonly Named[] }[];
  /** The steps that `zig build NAME` can name. */
  readonly goals: readonly Named[];
  /** The names that `-D` may set. */
  readonly options: readonly string[];
  readonly hasInvalidOption: boolean;
  /** The `id` of each absent package whose script another asked for with `lazyImport`. */
  readonly wantedPackages: readonly string[];
  /** Commands whose output a script asked for, and did not get. */
  readonly skippedCommands: readonly string[];
}

export function parseGraph(json: string): Graph {
  const decode = (_key: string, value: unknown): unknown =>
    typeof value === "string" ? decodeByteString(value) : value;
  return JSON.parse(json, decode) as Graph;
}

export function indexNamed(list: readonly Named[], name: string): number | undefined {
  return list.find((each) => each.name === name)?.index;
}

/** What `zig build NAME` would compile, without the generators that those need. */
export function productsOf(graph: Graph, goal: string): CompileAction[] {
  const start = indexNamed(graph.goals, goal);
  const reached = new Set(start === undefined ? [] : [start]);
  const products: CompileAction[] = [];
  for (const index of reached) {
    const { action, dependencies } = graph.steps[index]!;
    if (action.kind === "compile") products.push(action);
    else for (const dependency of dependencies) reached.add(dependency);
  }
  return products.filter(({ module }) => graph.modules[module]!.root !== null);
}
