/** What a pass is given. `pipeline.ts` lists them all. */
import { analysesOf, type Analyses } from "../analysis/index.js";
import type { Block, Expression, Local } from "../check/model/nodes.js";
import type { CheckedProgram, FunctionInstance } from "../check/model/program.js";
import { ConstantExpander } from "../ir/constants.js";
import type { Ranges } from "../ir/intervals.js";
import type { Order } from "../ir/order.js";
import type { Reachable } from "../ir/program.js";
import type { Entries } from "../ir/roots.js";
import type { Plan } from "../representation/plan.js";
import type { ByteString } from "../syntax/source.js";

/** A function pass sees one body, as soon as something is found to reach it. */
export interface FunctionContext {
  readonly checked: CheckedProgram;
  readonly roots: Entries;
  readonly instance: FunctionInstance;
  readonly expander: ConstantExpander;
  /** The constants that `hoist-tables` wants made once. */
  readonly tables: Tables;
  /** The functions that passes have made up for the whole program, by keys of their own. */
  readonly madeUp: Map<string, FunctionInstance>;
}

export interface Tables {
  readonly locals: Set<Local>;
  /** Those written in the head of a loop or before an index, each with a name for it. */
  readonly written: Map<Expression, ByteString | null>;
}

/** A program pass sees everything that is reached. */
export interface Lowering {
  readonly checked: CheckedProgram;
  readonly roots: Entries;
  readonly wideUsize: boolean;
  reachable: Reachable;
  /** A pass that adds or removes a call, a store or an address must then call `reanalyse`. */
  analyses: Analyses;
  ranges: Ranges;
  order: Order;
  /** Null until `plan-representation` has run. */
  plan: Plan | null;
}

export type PlannedLowering = Lowering & { readonly plan: Plan };

export interface Pass<Run> {
  readonly name: string;
  /** The program is right without it. */
  readonly isOptional: boolean;
  readonly run: Run;
}

/** It changes the body where it stands. */
export type FunctionPass = Pass<(body: Block, context: FunctionContext) => void>;
export type ProgramPass = Pass<(program: Lowering) => void>;
export type PlannedPass = Pass<(program: PlannedLowering) => void>;

export function reanalyse(program: Lowering): void {
  program.analyses = analysesOf(program.reachable, program.roots);
}
