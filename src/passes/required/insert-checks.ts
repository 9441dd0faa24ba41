/**
 * Marks each index that Zig checks: one into something with a length, where safety is on.
 *
 *     items[i]   →   items[checked i]
 */
import type { CheckedProgram } from "../../check/model/program.js";
import { fixedLength, isSlice } from "../../ir/forms.js";
import { bodiesOf } from "../../ir/program.js";
import { forEachWithSafety, update } from "../../ir/walk.js";
import type { PlannedLowering } from "../pass.js";

export function isSafeMode({ mode }: CheckedProgram): boolean {
  return mode === "Debug" || mode === "ReleaseSafe";
}

export function insertChecks({ checked, reachable }: PlannedLowering): void {
  for (const [, body] of bodiesOf(reachable)) {
    forEachWithSafety(body, isSafeMode(checked), (node, isSafe) => {
      if (!isSafe || node.kind !== "element") return;
      // The checker has compared a constant index with an array's length.
      const isFixed = fixedLength(node.base.type) !== null;
      if (isFixed ? node.index.kind !== "constant" : isSlice(node.base.type))
        update(node, { isChecked: true });
    });
  }
}
