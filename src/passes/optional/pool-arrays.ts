/**
 * A scratch buffer that starts out undefined is carved from a pool. One that is used as a whole
 * value is not: it may be moved somewhere long-lived, and would keep the whole pool alive.
 *
 *     var buffer: [64]u8 = undefined;   →   var buffer = @pooled();
 */
import { sizeOf } from "../../check/layout.js";
import { intrinsic, isUndefined } from "../../ir/build.js";
import { bodiesOf } from "../../ir/program.js";
import { forEachNode, numberArrayOf, update } from "../../ir/walk.js";
import type { Lowering } from "../pass.js";

const LARGEST_POOLED = 4096;

export function poolArrays({ reachable, analyses }: Lowering): void {
  for (const [, body] of bodiesOf(reachable)) {
    forEachNode(body, (node) => {
      const declared = numberArrayOf(node);
      if (declared === null || !isUndefined(declared.value)) return;
      const { local, value } = declared;
      const size = sizeOf(local.type);
      if (size === 0 || size > LARGEST_POOLED || analyses.variables().isUsedWhole(local)) return;
      update(declared, { value: intrinsic("pooled", local.type, value.span, []) });
    });
  }
}
