/** `FILE.main.ts`, which runs the program. */
import { countNodes } from "../ir/walk.js";
import * as js from "../output/build.js";
import type { Expression, Module, Property } from "../output/tree.js";
import type { LoweredProgram } from "../representation/plan.js";
import type { Emitter } from "./emitter.js";

/** In nodes of the typed tree. A program that parses and writes JSON is over it. */
const LARGE_PROGRAM = 20_000;

function isLarge({ reachable }: LoweredProgram): boolean {
  let nodes = 0;
  for (const tree of reachable.trees()) nodes += countNodes(tree);
  return nodes > LARGE_PROGRAM;
}

/** The first hook is `start`. */
export function emitLauncher(emitter: Emitter, hooks: readonly Property[]): Module {
  const { lowered } = emitter;
  const root = emitter.moduleOf(lowered.checked.root.file);
  const declaration = emitter.declare("main", emitter.ownModule(`${root.path}.main`), 0, true);
  const host = js.newModule("prelude/node", "prelude");
  const call = (name: string, ...values: Expression[]): Expression =>
    js.call(js.reference(js.binding(name, host, true)), ...values);
  const values = hooks.map((hook) => hook.value);
  if (isLarge(lowered)) values[0] = call("withLessInlining", values[0]!);
  const run = lowered.mayRecurse()
    ? call("runMain", js.literal("import.meta.url"), ...values)
    : call("runHere", ...values);
  declaration.statements.push(js.run(run));
  return declaration.binding.module!;
}
