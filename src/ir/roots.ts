/** What the output must hold for each goal: the entry points, or all that a library exports. */
import type {
  CheckedProgram,
  FunctionInstance,
  Global,
  PublicDeclaration,
} from "../check/model/program.js";
import { isComptimeOnly } from "../check/model/queries.js";
import type { Type } from "../check/model/types.js";
import { CompileError } from "../syntax/diagnostic.js";
import { partsOf } from "./forms.js";
import { functionOf, type Roots } from "./program.js";
import { adaptersFor, readyFunctions, type Adapter } from "./streams.js";
import { addVisible } from "./visible.js";

export type Goal = "program" | "library" | "tests";

export interface Entries extends Roots {
  /** The functions of the `start.zig` overlay that the prelude calls, by name. */
  readonly hooks: ReadonlyMap<string, FunctionInstance>;
  readonly exported: readonly PublicDeclaration[];

  /** std's `Writer` and `Reader`, where the exports reach them, with the functions that come along. */
  readonly streams: ReadonlyMap<Type, readonly FunctionInstance[]>;
  /** The functions with which the plain API makes the `Io`, writers and readers that it passes. */
  readonly adapters: ReadonlyMap<Adapter, FunctionInstance>;
}

function declares(program: CheckedProgram, name: string): boolean {
  return program.root.file.tree.root.members.some(
    (member) =>
      (member.kind === "function" || member.kind === "variable") &&
      member.isPublic &&
      member.name?.text === name,
  );
}

function findHooks(program: CheckedProgram, goal: Goal): Map<string, FunctionInstance> {
  const names =
    goal === "tests" ? ["beforeTest", "afterTest"] : declares(program, "main") ? ["start"] : [];
  if (names.includes("start") && declares(program, "panic")) names.push("onPanic");
  const hooks = new Map<string, FunctionInstance>();
  for (const name of names) {
    const value = program.lookup("start.zig", name);
    const instance = value && functionOf(value);
    if (instance) hooks.set(name, instance);
    else {
      const cause = program.diagnostics.at(-1);
      throw new CompileError(
        cause?.span ?? null,
        cause?.message ?? `cannot compile '${name}'`,
        cause?.notes,
      );
    }
  }
  return hooks;
}

/** The instance behind a public function, if that can run. */
export function publicFunction({ item }: PublicDeclaration): FunctionInstance | null {
  if (item.kind === "global") return null;
  const instance = item.kind === "instance" ? item.instance : item.declaration.instance;
  if (instance === null || isComptimeOnly(instance.returnType)) return null;
  return instance.parameters.some(({ type }) => isComptimeOnly(type)) ? null : instance;
}

function hasRuntimeForm({ type }: Global): boolean {
  return !isComptimeOnly(type) || type.kind === "comptime_int" || type.kind === "comptime_float";
}

/** What a library's exports need, besides the functions and globals that they are. */
class ExportedParts {
  readonly functions = new Set<FunctionInstance>();
  readonly globals: Global[] = [];
  readonly types = new Set<Type>();
  readonly streams = new Map<Type, FunctionInstance[]>();
  readonly adapters = new Map<Adapter, FunctionInstance>();
  readonly visibleTypes = new Set<Type>();
  private readonly program: CheckedProgram;
  private readonly seen = new Set<Type>();
  /** Function types and std's types. What lies behind them comes last, and so yields its name. */
  private readonly postponed: Type[] = [];

  constructor(program: CheckedProgram, exported: readonly PublicDeclaration[]) {
    this.program = program;
    for (const declaration of exported) this.addDeclaration(declaration);
    for (const type of this.postponed) this.reachBehind(type);
  }

  private addDeclaration(declaration: PublicDeclaration): void {
    const instance = publicFunction(declaration);
    if (instance !== null) {
      this.functions.add(instance);
      for (const { type } of instance.parameters) this.reach(type);
      this.reach(instance.returnType);
    } else if (declaration.item.kind === "global") {
      const { global } = declaration.item;
      if (global.value?.kind === "type") this.reach(global.value.value);
      else if (hasRuntimeForm(global)) {
        this.globals.push(global);
        this.reach(global.type);
      }
    }
  }

  private reach(type: Type): void {
    if (this.seen.has(type)) return;
    this.seen.add(type);
    addVisible(type, this.visibleTypes);
    const isStandard = "namespace" in type && type.namespace?.file.moduleName === "std";
    if (isStandard || type.kind === "function") this.postponed.push(type);
    else this.addType(type);
  }

  private addType(type: Type): void {
    if (isComptimeOnly(type) && type.kind !== "pointer") return;
    this.types.add(type);
    for (const part of type.kind === "pointer" ? [type.child] : partsOf(type)) this.reach(part);
  }

  private reachBehind(type: Type): void {
    if (type.kind === "function") {
      for (const part of [...type.parameters.map((each) => each.type), type.returnType])
        if (part !== null) this.reach(part);
      return;
    }
    // What is inside std's other types is std's own affair, but for the items that they hold.
    if (this.program.openedTypes.has(type)) this.addType(type);
    for (const argument of "namespace" in type ? type.namespace!.typeArguments : [])
      if (argument.kind === "type") this.reach(argument.value);
    const ready = readyFunctions(this.program, type);
    if (ready.length > 0) this.streams.set(type, ready);
    for (const instance of ready) this.functions.add(instance);
    for (const [name, instance] of adaptersFor(this.program, type)) {
      this.adapters.set(name, instance);
      this.functions.add(instance);
      addVisible(instance.returnType, this.visibleTypes);
    }
  }
}

export function findRoots(program: CheckedProgram, goal: Goal): Entries {
  const hooks = findHooks(program, goal);
  const tests = goal === "tests" ? program.tests : [];
  const exported = goal === "library" ? program.publicDeclarations : [];
  const { functions, types, globals, streams, adapters, visibleTypes } = new ExportedParts(
    program,
    exported,
  );
  return {
    functions: [
      ...hooks.values(),
      ...tests.filter((test) => test.diagnostics.length === 0).map((test) => test.instance),
      ...functions,
    ],
    types: [...types],
    globals,
    hooks,
    exported,
    streams,
    adapters,
    visibleTypes,
  };
}
