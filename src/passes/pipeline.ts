/** The whole-program facts that the emitter works from. */
import type { CheckedProgram } from "../check/model/program.js";
import { CallGraph } from "../analysis/call-graph.js";
import { Effects } from "../analysis/effects.js";
import { keepLocalArrays } from "./optional/reuse-arrays.js";
import { delayBases } from "./required/read-bases-last.js";
import { findRanges, type Ranges } from "../analysis/ranges.js";
import { Reachability } from "../analysis/reachability.js";
import { findHoldersLast } from "./required/find-holders-last.js";
import { findRoots, type Entries, type Goal } from "../ir/roots.js";
import { Scrambled } from "../analysis/full-width.js";
import { Unboxed } from "../representation/signed-words.js";
import { Usage } from "../analysis/usage.js";
import { findWidths, type Widths } from "../representation/widths.js";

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
