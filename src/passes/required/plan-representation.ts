/** Makes the plan: the form of each `usize`, and what each type must be able to do. */
import { hasIdentity } from "../../ir/forms.js";
import { NO_SIGNED_WORDS } from "../../representation/plan.js";
import { findWidths } from "../../representation/widths.js";
import type { Lowering } from "../pass.js";

export function planRepresentation(program: Lowering): void {
  const { reachable, roots, ranges, wideUsize, analyses } = program;
  const [calls, targets] = [analyses.calls(), analyses.targets()];
  program.plan = {
    types: analyses.types(),
    widths: findWidths(reachable, roots, ranges, wideUsize),
    variables: analyses.variables(),
    isHot: (instance) => calls.isHot(instance),
    isCalledByJavaScript: (instance) => targets.isCalledByJavaScript(instance),
    isForeign: (callee) => targets.isForeign(callee),
    needsCopy: hasIdentity,
    isFlat: () => false,
    isMadeAtEachUse: () => false,
    indexesBuffers: () => false,
    signedWords: NO_SIGNED_WORDS,
    copiedParameters: new Set(),
    borrowers: new Set(),
  };
}
