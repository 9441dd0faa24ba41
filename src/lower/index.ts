/** The whole-program facts that the emitter works from. */
import type { CheckedProgram } from "../check/model/program.js";
import { CallGraph } from "./call-graph.js";
import { Effects } from "./effects.js";
import { keepLocalArrays } from "./kept-arrays.js";
import { delayBases } from "./late-bases.js";
import { findRanges, type Ranges } from "./ranges.js";
import { Reachability } from "./reachability.js";
import { findHoldersLast } from "./replaced-holders.js";
import { findRoots, type Entries, type Goal } from "./roots.js";
import { Scrambled } from "./scrambled.js";
import { Unboxed } from "./unboxed.js";
import { Usage } from "./usage.js";
import { findWidths, type Widths } from "./widths.js";

export interface LoweredProgram {
  readonly checked: CheckedProgram;
  readonly goal: Goal;
  readonly roots: Entries;
  readonly reachable: Reachability;
  readonly calls: CallGraph;
  readonly usage: Usage;
  readonly effects: Effects;
  readonly widths: Widths;
  readonly ranges: Ranges;
  readonly scrambled: Scrambled;
  readonly unboxed: Unboxed;
}

export function lower(checked: CheckedProgram, goal: Goal, wideUsize: boolean): LoweredProgram {
  const roots = findRoots(checked, goal);
  const reachable = new Reachability(checked, roots);
  const calls = new CallGraph(reachable);
  keepLocalArrays(reachable, calls);
  let usage = new Usage(reachable, roots);
  let effects = new Effects(reachable, usage);
  const hasLateBases = delayBases(reachable, effects);
  if (findHoldersLast(reachable, usage, effects) || hasLateBases) {
    usage = new Usage(reachable, roots);
    effects = new Effects(reachable, usage);
  }
  const ranges = findRanges(reachable, usage);
  const widths = findWidths(reachable, roots, ranges, wideUsize);
  const facts = { roots, reachable, calls, usage, scrambled: new Scrambled(reachable) };
  return { ...facts, checked, goal, effects, widths, ranges, unboxed: new Unboxed(facts) };
}
