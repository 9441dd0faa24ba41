/** The analyses of one state of a program. Each is made when a pass first asks for it. */
import type { Reachable, Roots } from "../ir/program.js";
import { Variables } from "../ir/variables.js";
import { CallGraph } from "./call-graph.js";
import { CallTargets } from "./call-targets.js";
import { Effects } from "./effects.js";
import { PointsTo } from "./points-to.js";
import { TypeUsage } from "./type-usage.js";
import { findTypeUsage } from "./usage.js";

export interface Analyses {
  readonly variables: () => Variables;
  readonly calls: () => CallGraph;
  readonly types: () => TypeUsage;
  readonly targets: () => CallTargets;
  readonly pointsTo: () => PointsTo;
  readonly effects: () => Effects;
}

export function lazily<Result>(make: () => Result): () => Result {
  let made: Result | undefined;
  return () => (made ??= make());
}

export function analysesOf(reachable: Reachable, roots: Roots): Analyses {
  const variables = lazily(() => Variables.of(reachable.trees()));
  const types = lazily(() => findTypeUsage(reachable, roots, variables()));
  const targets = lazily(() => CallTargets.find(reachable, roots, types()));
  const pointsTo = lazily(() => PointsTo.analyse(reachable, roots, targets()));
  const effects = lazily(() =>
    Effects.analyse(reachable, {
      variables: variables(),
      types: types(),
      targets: targets(),
      pointsTo: pointsTo(),
    }),
  );
  return {
    variables,
    calls: lazily(() => CallGraph.analyse(reachable)),
    types,
    targets,
    pointsTo,
    effects,
  };
}
