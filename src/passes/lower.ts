/** Runs the passes: from the checker's typed tree to the lowered tree and its plan. */
import { analysesOf } from "../analysis/index.js";
import { findReachable } from "../analysis/reachability.js";
import { findUntranslatable } from "../analysis/untranslatable.js";
import type { Block } from "../check/model/nodes.js";
import type { CheckedProgram, FunctionInstance } from "../check/model/program.js";
import { cloneTree } from "../ir/clone.js";
import { NO_RANGES } from "../ir/intervals.js";
import { WRITTEN_ORDER } from "../ir/order.js";
import { printFunction } from "../ir/print.js";
import { bodiesOf } from "../ir/program.js";
import { findRoots, type Goal } from "../ir/roots.js";
import { freezeTree, verifyFunction } from "../ir/verify.js";
import type { LoweredProgram, Plan } from "../representation/plan.js";
import { CompileError } from "../syntax/diagnostic.js";
import type { Lowering, Pass, PlannedLowering, Tables } from "./pass.js";
import { FUNCTION_PASSES, PASSES, PLANNED_PASSES, PROGRAM_PASSES } from "./pipeline.js";

export interface LowerOptions {
  readonly goal: Goal;
  readonly wideUsize?: boolean | undefined;
  /** Optional passes to leave out, by name; or `all`. */
  readonly disabledPasses?: readonly string[] | undefined;
  /** Checks the tree after each pass, and that no pass changes the checker's nodes. */
  readonly verifiesPasses?: boolean | undefined;
  /** The pass after which `onDump` is given each of the user's functions. */
  readonly dumpAfter?: string | undefined;
  readonly onDump?: ((text: string) => void) | undefined;
}

function checkNames({ disabledPasses = [], dumpAfter }: LowerOptions): void {
  const expect = (name: string, passes: readonly Pass<unknown>[], kind: string): void => {
    const names = passes.map((pass) => pass.name);
    if (!names.includes(name))
      throw new CompileError(null, `'${name}' is not ${kind}: ${names.join(", ")}`);
  };
  const optional = PASSES.filter((pass) => pass.isOptional);
  for (const name of disabledPasses) if (name !== "all") expect(name, optional, "an optional pass");
  if (dumpAfter !== undefined) expect(dumpAfter, PASSES, "a pass");
}

export function lower(checked: CheckedProgram, options: LowerOptions): LoweredProgram {
  checkNames(options);
  const {
    goal,
    wideUsize = false,
    disabledPasses = [],
    verifiesPasses,
    dumpAfter,
    onDump,
  } = options;
  const isEnabled = ({ name, isOptional }: Pass<unknown>): boolean =>
    !isOptional || !(disabledPasses.includes(name) || disabledPasses.includes("all"));
  const inspect = (
    pass: string,
    instance: FunctionInstance,
    body: Block,
    plan: Plan | null,
  ): void => {
    if (verifiesPasses) verifyFunction(instance, body, pass);
    if (pass === dumpAfter && instance.namespace.file.moduleName !== "std")
      onDump?.(printFunction(instance, body, plan?.copiedParameters));
  };

  const roots = findRoots(checked, goal);
  const madeUp = new Map<string, FunctionInstance>();
  const reachable = findReachable(checked, roots, (instance, expander) => {
    if (instance.body === null) return null;
    if (verifiesPasses) freezeTree(instance.body);
    const body = cloneTree(instance.body);
    const tables: Tables = { locals: new Set(), written: new Map() };
    for (const pass of FUNCTION_PASSES) {
      if (isEnabled(pass)) pass.run(body, { checked, roots, instance, expander, tables, madeUp });
      inspect(pass.name, instance, body, null);
    }
    return body;
  });

  const analyses = analysesOf(reachable, roots);
  const program: Lowering = {
    checked,
    roots,
    wideUsize,
    reachable,
    analyses,
    ranges: NO_RANGES,
    order: WRITTEN_ORDER,
    plan: null,
  };
  const runAll = <State extends Lowering>(
    passes: readonly Pass<(state: State) => void>[],
    state: State,
  ): void => {
    for (const pass of passes) {
      if (isEnabled(pass)) pass.run(state);
      for (const [instance, body] of bodiesOf(state.reachable))
        inspect(pass.name, instance, body, state.plan);
    }
  };
  runAll(PROGRAM_PASSES, program);
  const planned: PlannedLowering = { ...program, plan: program.plan! };
  runAll(PLANNED_PASSES, planned);

  const { plan, ranges, order } = planned;
  return {
    checked,
    goal,
    roots,
    reachable: planned.reachable,
    plan,
    ranges,
    order,
    mayRecurse: () => planned.analyses.calls().mayRecurse(),
    findObstacles: (isSupplied) => findUntranslatable(planned.reachable, isSupplied),
  };
}
