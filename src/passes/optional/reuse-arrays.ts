/**
 * A local array that never leaves a function which runs over and over, and never twice at once, is
 * made once and used by every call. The engine then also knows where its numbers lie.
 *
 *     var stack = start;      const stack = stackStorage; copyElements(stack, start);
 */
import { Fate } from "../../analysis/points-to.js";
import { sizeOf } from "../../check/layout.js";
import type { Expression, Local } from "../../check/model/nodes.js";
import { intrinsic, isUndefined, type KeptStart } from "../../ir/build.js";
import { carriesWord } from "../../ir/forms.js";
import { bodiesOf } from "../../ir/program.js";
import { forEachNode, isPlace, numberArrayOf, update } from "../../ir/walk.js";
import type { Lowering } from "../pass.js";

const LARGEST_KEPT = 64 * 1024;

function startOf(value: Expression): [KeptStart, ...Expression[]] | null {
  if (isUndefined(value)) return ["left"];
  if (isPlace(value)) return ["copied", value];
  if (value.kind === "intrinsic" && value.name === "repeated")
    return ["filled", value.operands[0]!];
  if (value.kind !== "constant" || value.value.kind !== "repeated") return null;
  const { element } = value.value;
  return ["filled", { ...value, type: element.type, value: element, origin: null }];
}

export function reuseArrays({ reachable, analyses }: Lowering): void {
  const calls = analyses.calls();
  const staysHere = (local: Local): boolean =>
    !analyses.variables().isUsedWhole(local) &&
    (analyses.pointsTo().fateOfAddress(local) & (Fate.escapes | Fate.passed)) === 0;
  for (const [instance, body] of bodiesOf(reachable)) {
    if (!calls.isHot(instance)) continue;
    forEachNode(body, (node) => {
      const declared = numberArrayOf(node);
      if (declared === null) return;
      const { local, value } = declared;
      const size = sizeOf(local.type);
      if (size === 0 || size > LARGEST_KEPT || carriesWord(local.type) || !staysHere(local)) return;
      const [start, ...operands] = startOf(value) ?? [];
      if (start !== undefined && !calls.mayReenter(instance))
        update(declared, { value: intrinsic("kept", local.type, value.span, operands, start) });
    });
  }
}
