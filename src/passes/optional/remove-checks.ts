/**
 * An index that is known to be in bounds needs no check.
 *
 *     while (i < text.len) : (i += 1) use(text[i]);         no check
 *     while (i < text.len) { i += 1; use(text[i]); }        checked
 */
import type { Element } from "../../check/model/nodes.js";
import { fixedLength, hasSentinel } from "../../ir/forms.js";
import type { Ranges } from "../../ir/intervals.js";
import { bodiesOf } from "../../ir/program.js";
import { forEachNode, update } from "../../ir/walk.js";
import type { PlannedLowering } from "../pass.js";

function isInBounds({ base, index }: Element, ranges: Ranges): boolean {
  const length = fixedLength(base.type);
  if (length === null) return ranges.isWithin(index, base, 0n);
  const maximum = ranges.of(index)?.maximum;
  return maximum !== undefined && maximum < BigInt(length + (hasSentinel(base.type) ? 1 : 0));
}

export function removeChecks({ reachable, ranges }: PlannedLowering): void {
  for (const [, body] of bodiesOf(reachable)) {
    forEachNode(body, (node) => {
      if (node.kind === "element" && node.isChecked && isInBounds(node, ranges))
        update(node, { isChecked: false });
    });
  }
}
