/** Says what `@import("name")` means: by `--module`, by the project's script, or at last by a guess. */
import type { FoundModule, Importer } from "../check/options.js";
import type { Target } from "../driver/api.js";
import { directoryOf, isInside, resolvePath } from "../driver/paths.js";
import { CompileError, type Diagnostic, type Note } from "../syntax/diagnostic.js";
import {
  byteStringFromBytes,
  encodeByteString,
  type ByteString,
  type Span,
} from "../syntax/source.js";
import { BuildFailure, RunFailure, type Configuration } from "./build-runner.js";
import { indexNamed, productsOf, type Graph, type Named } from "./graph.js";
import { Guess } from "./guess/modules.js";
import { findProjectFolder, minimumVersionOf, SCRIPT_NAME } from "./manifest.js";
import { type Package, PROJECT_ID } from "./packages.js";
import { Project, type ProjectOptions } from "./project.js";

export type Goal = "program" | "library" | "tests";

/** What a script says of the root module. */
export interface RootTraits {
  /** What `builtin` reports, unless the caller has said. */
  readonly target: Target | undefined;
  /** It was chosen as a module for others to import, and is the root of no program or library. */
  readonly isImported: boolean;
}

export interface ModuleSource {
  /** The path is absolute. Throws a `CompileError` for a module that is declared but cannot be had. */
  find(name: string, importer: Importer): FoundModule | null;
  /** The text of a module that is on no disk. */
  textOf?(path: string): ByteString | undefined;
  readonly warnings?: readonly Note[];
  /** The errors of generators that failed, by module. `--keep-going` does not excuse them. */
  readonly failures?: ReadonlyMap<number, Diagnostic>;
  /** The `minimum_zig_version` that applies. */
  readonly minimumVersion?: string | null;
  settleRoot?(): RootTraits | undefined;
}

interface RootFile {
  readonly path: string;
  readonly goal: Goal;
  /** The places in the graph of all the roots, if they were chosen from there. */
  readonly modules: readonly number[] | undefined;
}

export function failureAt(
  span: Span | null,
  { message, details }: BuildFailure,
  lead = "",
): CompileError {
  const notes = details === "" ? [] : [{ span: null, message: details.trimEnd() }];
  return new CompileError(span, lead + message, notes);
}

/** The modules that a goal would most likely be about, likeliest first, and then all the others. */
function modulesByLikelihood(graph: Graph, goal: Goal): number[] {
  const made = (step: string): number[] => productsOf(graph, step).map(({ module }) => module);
  const published = graph.published[0]!.modules.map(({ index }) => index);
  const likely = {
    tests: [...made("test"), ...published, ...made("install")],
    program: [...made("run"), ...made("install"), ...published],
    library: [...published, ...made("install")],
  }[goal];
  const own = [...graph.modules.keys()].filter(
    (index) => graph.modules[index]!.package === PROJECT_ID,
  );
  return [...new Set([...likely, ...own, ...graph.modules.keys()])];
}

/** The module that has the file as its root; or else those whose folders hold it, nearest first. */
function modulesHolding(graph: Graph, candidates: readonly number[], path: string): number[] {
  const nearness = (index: number): number => {
    const { root } = graph.modules[index]!;
    if (typeof root !== "string") return 0;
    if (root === path) return Infinity;
    return isInside(directoryOf(root), path) ? directoryOf(root).length : 0;
  };
  const holders = candidates.filter((index) => nearness(index) > 0);
  const exact = holders.find((index) => nearness(index) === Infinity);
  return exact === undefined
    ? holders.sort((left, right) => nearness(right) - nearness(left))
    : [exact];
}

class ProjectModules implements ModuleSource {
  readonly warnings: Note[] = [];
  readonly failures = new Map<number, Diagnostic>();
  private readonly project: Project;
  private readonly root: RootFile;
  /** By the name that the checker knows each by. A guessed module has no place in the graph. */
  private readonly known = new Map<string, FoundModule & { readonly index: number | null }>();
  private guess: Guess | null = null;
  private script: ByteString | null = null;

  constructor(project: Project, root: RootFile) {
    this.project = project;
    this.root = root;
  }

  get minimumVersion(): string | null {
    return minimumVersionOf(this.project.host, this.project.folder);
  }

  /** Runs the script now if it was given options, which must then be its own, or if it chose the root. */
  settleRoot(): RootTraits | undefined {
    if (this.root.modules === undefined && !this.project.hasOptions) return undefined;
    const outcome = this.project.configure();
    if (outcome instanceof BuildFailure) throw failureAt(null, outcome);
    const { graph } = outcome;
    const [module = -1] = this.rootModulesFor(graph, this.root.path);
    const isProduct = graph.steps.some(
      ({ action }) =>
        action.kind === "compile" && action.product !== "test" && action.module === module,
    );
    return {
      target: graph.modules[module]?.isForWebAssembly ? "wasm64-freestanding" : undefined,
      isImported: this.root.modules !== undefined && !isProduct,
    };
  }

  textOf(path: string): ByteString | undefined {
    return this.guess?.generated.get(path);
  }

  find(name: string, importer: Importer): FoundModule | null {
    if (importer.hasFile && !this.mayShadowFile(name)) return null;
    const outcome = this.project.configure();
    if (!(outcome instanceof BuildFailure)) {
      for (const command of outcome.graph.skippedCommands)
        this.warn(
          null,
          `${SCRIPT_NAME} got no output from '${command}', since zig2ts starts no other program`,
        );
      const index =
        this.declared(outcome.graph, name, importer) ?? this.borrowed(outcome, name, importer);
      if (index !== undefined) return this.make(name, index, importer.span);
    }
    if (importer.hasFile) return null;
    const path = (this.guess ??= new Guess(this.project.host, this.project.folder)).find(
      importer.path,
      name,
    );
    if (path === undefined) {
      if (!(outcome instanceof BuildFailure)) this.blameLazyPackage(outcome, name, importer);
      if (outcome instanceof BuildFailure && !/\.\w+$/.test(name))
        throw this.unavailable(name, importer.span, outcome);
      return null;
    }
    const reason =
      outcome instanceof BuildFailure
        ? outcome.message
        : `${SCRIPT_NAME} declares no module '${name}'`;
    const details =
      outcome instanceof BuildFailure && outcome.details !== ""
        ? `\n${outcome.details.trimEnd()}`
        : "";
    this.warn(null, `modules are guessed from the script's text, because ${reason}${details}`);
    return this.remember(name, path, null);
  }

  /** A module may be named like a file. Running the script to find out is spared where it cannot be. */
  private mayShadowFile(name: string): boolean {
    if (this.project.knownConfiguration !== null) return true;
    const read = (): Uint8Array | null =>
      this.project.host.readFile(resolvePath(this.project.folder, SCRIPT_NAME));
    this.script ??= byteStringFromBytes(read() ?? new Uint8Array());
    return [`("${name}",`, `.name = "${name}"`].some((use) =>
      this.script!.includes(encodeByteString(use)),
    );
  }

  /** The modules of the graph that the importing file may belong to. */
  private ownersOf(graph: Graph, { moduleName, path }: Importer): readonly number[] {
    const index = this.known.get(moduleName)?.index ?? null;
    return index === null ? this.rootModulesFor(graph, path) : [index];
  }

  private rootModulesFor(graph: Graph, importer: string): readonly number[] {
    const { modules, path, goal } = this.root;
    if (modules === undefined) return modulesHolding(graph, modulesByLikelihood(graph, goal), path);
    const holders = modulesHolding(graph, modules, importer);
    return holders.length > 0 ? holders : modules;
  }

  /** What Zig itself would find. */
  private declared(graph: Graph, name: string, importer: Importer): number | undefined {
    return this.ownersOf(graph, importer)
      .map((owner) => indexNamed(graph.modules[owner]!.imports, name))
      .find((index) => index !== undefined);
  }

  /** A file that the script does not compile, or not with this import, may use what others import. */
  private borrowed(
    { graph, packages }: Configuration,
    name: string,
    importer: Importer,
  ): number | undefined {
    if (importer.hasFile) return undefined;
    const homeId = this.packageOf(graph, importer);
    const packageOf = (id: string | undefined): Package | undefined =>
      packages.find((each) => each.id === id);
    const listed = packageOf(packageOf(homeId)!.dependencies.find(([each]) => each === name)?.[1]);
    const publishedBy = (id: string | undefined): readonly Named[] =>
      graph.published.find((each) => each.package === id)?.modules ?? [];
    const modules = modulesByLikelihood(graph, this.root.goal).map(
      (index) => graph.modules[index]!,
    );
    const among = (tables: readonly (readonly Named[])[]): number[] =>
      tables.flatMap((table) => indexNamed(table, name) ?? []);

    const near = among([
      ...modules.filter((module) => module.package === homeId).map(({ imports }) => imports),
      publishedBy(homeId),
      publishedBy(listed?.id),
    ]);
    if (near.length === 0 && listed?.absence)
      throw this.unavailable(name, importer.span, new BuildFailure(listed.absence));
    const far = among([
      ...graph.published.map((each) => each.modules),
      ...modules.map(({ imports }) => imports),
    ]);
    const chosen = near[0] ?? publishedBy(listed?.id)[0]?.index ?? far[0];
    const roots = new Set(near.map((index) => JSON.stringify(graph.modules[index]!.root)));
    if (chosen !== undefined && (roots.size > 1 || (roots.size === 0 && listed === undefined))) {
      const whose =
        roots.size > 1 ? "the first of several that it gives to others" : "that of another package";
      this.warn(
        importer.span,
        `${SCRIPT_NAME} gives this file no module '${name}', so ${whose} is used`,
      );
    }
    return chosen;
  }

  /** A script stops short where it cannot import the script of a lazy package. */
  private blameLazyPackage(
    { graph, packages }: Configuration,
    name: string,
    importer: Importer,
  ): void {
    const home = packages.find(({ id }) => id === this.packageOf(graph, importer))!;
    const wanted = home.dependencies.find(([, id]) => graph.wantedPackages.includes(id));
    const absence = packages.find(({ id }) => id === wanted?.[1])?.absence;
    if (absence && !name.includes("."))
      throw this.unavailable(name, importer.span, new BuildFailure(absence));
  }

  private packageOf(graph: Graph, importer: Importer): string {
    const [owner] = this.ownersOf(graph, importer);
    return owner === undefined ? PROJECT_ID : graph.modules[owner]!.package;
  }

  private make(name: string, index: number, span: Span): FoundModule {
    for (const module of this.known.values()) if (module.index === index) return module;
    try {
      return this.remember(name, this.project.rootFileOf(index), index);
    } catch (thrown) {
      if (thrown instanceof RunFailure) {
        const error = failureAt(span, thrown, `module '${name}' could not be made: `);
        this.failures.set(index, error.diagnostic);
        throw error;
      }
      throw thrown instanceof BuildFailure ? this.unavailable(name, span, thrown) : thrown;
    }
  }

  /** Where packages give one name to different modules, the later ones get longer names. */
  private remember(wanted: string, path: string, index: number | null): FoundModule {
    let name = wanted;
    const isTaken = (): boolean =>
      ["std", "builtin", "root"].includes(name) || (this.known.get(name)?.path ?? path) !== path;
    for (let count = 2; isTaken(); count++) name = `${wanted}-${count}`;
    if (!this.known.has(name)) this.known.set(name, { name, path, index });
    return this.known.get(name)!;
  }

  private unavailable(name: string, span: Span, failure: BuildFailure): CompileError {
    const error = failureAt(span, failure, `module '${name}' is not available: `);
    error.diagnostic.notes.push({
      span: null,
      message: `or name its root file with: --module ${name}=FILE.zig`,
    });
    return error;
  }

  private warn(span: Span | null, message: string): void {
    if (!this.warnings.some((each) => each.message === message))
      this.warnings.push({ span, message });
  }
}

/** The roots of a compilation, as places in the graph of the project in `folder`. */
export interface ChosenModules {
  readonly folder: string;
  readonly modules: readonly number[];
}

export interface RootRequest extends ProjectOptions {
  readonly file: string;
  readonly goal: Goal;
  readonly chosen?: ChosenModules | undefined;
}

/** Those of the project that chose the root, or else of the nearest one at or above the root file. */
export function modulesFor(request: RootRequest): ModuleSource {
  const { host, goal, chosen } = request;
  const path = resolvePath(host.currentDirectory, request.file);
  const folder = chosen?.folder ?? findProjectFolder(host, directoryOf(path));
  if (folder !== null)
    return new ProjectModules(new Project(request, folder), {
      path,
      goal,
      modules: chosen?.modules,
    });
  const unused = Object.keys(request.options ?? {}).map((name) => ({
    span: null,
    message: `option '${name}' has no effect, since no ${SCRIPT_NAME} is at or above '${request.file}'`,
  }));
  return { find: () => null, warnings: unused };
}
