/** Chooses what to compile when no file is named, as `zig build` would. */
import { BuildFailure } from "./build-runner.js";
import { type CompileAction, type Graph, type Named, productsOf } from "./graph.js";
import { SCRIPT_NAME } from "./manifest.js";
import { failureAt, type Goal } from "./modules.js";
import { PROJECT_ID } from "./packages.js";
import type { Project } from "./project.js";
import { SettingsError } from "./settings.js";

export interface ProjectRoot {
  readonly file: string;
  /** Its place in the graph. */
  readonly module: number;
}

function named(products: readonly CompileAction[], ...kinds: CompileAction["product"][]): Named[] {
  const wanted = products.filter(({ product }) => kinds.length === 0 || kinds.includes(product));
  return wanted.map(({ name, module }) => ({ name, index: module }));
}

function ownProducts(graph: Graph): CompileAction[] {
  return graph.steps.flatMap(({ action }) => {
    if (action.kind !== "compile") return [];
    const module = graph.modules[action.module]!;
    return module.package === PROJECT_ID && module.root !== null ? [action] : [];
  });
}

function publishedModules(graph: Graph): Named[] {
  return graph.published[0]!.modules.filter(({ index }) => graph.modules[index]!.root !== null);
}

function firstWithAny(...choices: Named[][]): Named[] {
  return choices.find((each) => each.length > 0) ?? [];
}

function usualRoots(graph: Graph, goal: Goal): Named[] {
  const [own, installed] = [ownProducts(graph), productsOf(graph, "install")];
  const programs = firstWithAny(
    // The step that runs a program often installs all the others first.
    named(productsOf(graph, "run"), "exe").slice(0, 1),
    named(installed, "exe"),
  );
  if (goal === "program") return firstWithAny(programs, named(own, "exe"));
  const published = publishedModules(graph);
  if (goal === "tests")
    return firstWithAny(named(productsOf(graph, "test"), "test"), published, named(own, "test"));
  // A module that a script generates, such as its options, is there for the others to import.
  const written = published.filter(({ index }) => typeof graph.modules[index]!.root === "string");
  return firstWithAny(written, published, programs, named(installed), named(own, "lib"));
}

/** A name is that of a public module, a step of `zig build`, or a program, library or test. */
function rootsNamed(graph: Graph, goal: Goal, name: string): Named[] {
  const kinds = { program: ["exe"], tests: ["test"], library: ["exe", "lib", "obj"] } as const;
  const own = ownProducts(graph);
  const modules = publishedModules(graph).filter((each) => each.name === name);
  const products = named(own, ...kinds[goal]).filter((each) => each.name === name);
  const ofStep = named(productsOf(graph, name), ...kinds[goal]);
  const found = firstWithAny(
    goal === "program" ? [] : modules,
    products.slice(0, 1),
    goal === "program" ? ofStep.slice(0, 1) : ofStep,
    named(own)
      .filter((each) => each.name === name)
      .slice(0, 1),
    modules,
  );
  if (found.length > 0) return found;
  const names = new Set([...publishedModules(graph), ...own].map((each) => `'${each.name}'`));
  const offer = names.size === 0 ? "it compiles no Zig" : `it has ${[...names].join(", ")}`;
  throw new SettingsError(
    `${SCRIPT_NAME} has no module, program or step named '${name}'; ${offer}`,
  );
}

function chooseRoots(graph: Graph, goal: Goal, names: readonly string[]): Named[] {
  const all =
    names.length === 0
      ? usualRoots(graph, goal)
      : names.flatMap((name) => rootsNamed(graph, goal, name));
  // One file under several sets of options is one root, since its output would have one path.
  const keyOf = ({ index }: Named): string | number =>
    goal === "tests" ? index : JSON.stringify(graph.modules[index]!.root);
  const roots = all.filter(
    (root, place) => all.findIndex((each) => keyOf(each) === keyOf(root)) === place,
  );
  const wanted = { program: "program", tests: "tests", library: "module or program" }[goal];
  if (roots.length === 0)
    throw new SettingsError(`${SCRIPT_NAME} declares no ${wanted} in Zig; name a root file`);
  if (goal === "program" && roots.length > 1) {
    const list = roots.map(({ name }) => `'${name}'`).join(", ");
    throw new SettingsError(`${SCRIPT_NAME} declares several programs; name one of ${list}`);
  }
  return roots;
}

/** The roots with the given names, or the usual ones if there are none. */
export function findProjectRoots(
  project: Project,
  goal: Goal,
  names: readonly string[],
): ProjectRoot[] {
  try {
    const outcome = project.configure();
    if (outcome instanceof BuildFailure) {
      const error = failureAt(null, outcome);
      const message = "a root file that is named may still compile without the script";
      if (!project.hasOptions) error.diagnostic.notes.push({ span: null, message });
      throw error;
    }
    return chooseRoots(outcome.graph, goal, names).map(({ index }) => ({
      file: project.rootFileOf(index),
      module: index,
    }));
  } catch (thrown) {
    throw thrown instanceof BuildFailure ? failureAt(null, thrown) : thrown;
  }
}
