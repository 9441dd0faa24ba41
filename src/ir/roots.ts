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
import { functionOf, type Roots } from "../analysis/reachability.js";
import { partsOf } from "./forms.js";
import { readyFunctions } from "./streams.js";
import { addVisible } from "./visible.js";

export type Goal = "program" | "library" | "tests";

export interface Entries extends Roots {
  /** The functions of the `start.zig` overlay that the prelude calls, by name. */
  readonly hooks: ReadonlyMap<string, FunctionInstance>;
  readonly exported: readonly PublicDeclaration[];

  /** std's `Writer` and `Reader`, where the exports reach them, with the functions that come along. */
  readonly streams: ReadonlyMap<Type, readonly FunctionInstance[]>;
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

/** The instance behind a public function, or behind a constant that names one. */
export function publicFunction({ item }: PublicDeclaration): FunctionInstance | null {
  if (item.kind === "function") return item.declaration.instance;
  return item.global.value?.kind === "function" ? item.global.value.declaration.instance : null;
}

export function findRoots(program: CheckedProgram, goal: Goal): Entries {
  const hooks = findHooks(program, goal);
  const functions = [...hooks.values()];
  const globals: Global[] = [];
  const types = new Set<Type>();
  const streams = new Map<Type, FunctionInstance[]>();
  const visibleTypes = new Set<Type>();
  const reachType = (type: Type): void => {
    addVisible(type, visibleTypes);
    if (types.has(type) || streams.has(type) || type.kind === "function") return;
    const ready = readyFunctions(program, type);
    if (ready.length > 0) streams.set(type, ready);
    functions.push(...ready);
    const file = "namespace" in type ? type.namespace?.file : undefined;
    // What is inside std's types is std's own affair.
    if (file?.moduleName === "std" || (isComptimeOnly(type) && type.kind !== "pointer")) return;
    types.add(type);
    for (const part of type.kind === "pointer" ? [type.child] : partsOf(type)) reachType(part);
  };
  if (goal === "tests") {
    functions.push(
      ...program.tests.filter((test) => test.diagnostics.length === 0).map((test) => test.instance),
    );
  }
  const exported = goal === "library" ? program.publicDeclarations : [];
  for (const declaration of exported) {
    const instance = publicFunction(declaration);
    if (instance !== null) {
      if (
        isComptimeOnly(instance.returnType) ||
        instance.parameters.some(({ type }) => isComptimeOnly(type))
      )
        continue;
      functions.push(instance);
      for (const { type } of instance.parameters) reachType(type);
      reachType(instance.returnType);
    } else if (declaration.item.kind === "global") {
      const { global } = declaration.item;
      if (global.value?.kind === "type") reachType(global.value.value);
      else if (
        !isComptimeOnly(global.type) ||
        global.type.kind === "comptime_int" ||
        global.type.kind === "comptime_float"
      ) {
        globals.push(global);
        reachType(global.type);
      }
    }
  }
  return { functions, globals, types: [...types], hooks, exported, streams, visibleTypes };
}
