/**
 * An engine inlines only so many accessors into one function, and calls the rest. So unrolled code
 * with more accesses than that indexes its typed arrays itself. Code that was written line by line
 * keeps the accessors, which read better.
 *
 *     state.get(3)   →   state.buffer[state.offset + 3]
 */
import type { Block } from "../../check/model/nodes.js";
import type { FunctionInstance } from "../../check/model/program.js";
import { bodiesOf } from "../../ir/program.js";
import { forEachNode } from "../../ir/walk.js";
import type { PlannedLowering } from "../pass.js";

const MOST_INLINED_ACCESSES = 64;

function isLongAndUnrolled(body: Block): boolean {
  let accesses = 0;
  const written = new Set<number>();
  forEachNode(body, (node) => {
    if (node.kind !== "element") return;
    accesses++;
    written.add(node.span.start);
  });
  return accesses > MOST_INLINED_ACCESSES && accesses > 2 * written.size;
}

export function indexBuffers({ plan, reachable }: PlannedLowering): void {
  const unrolled = new Set<FunctionInstance>();
  for (const [instance, body] of bodiesOf(reachable))
    if (isLongAndUnrolled(body)) unrolled.add(instance);
  plan.indexesBuffers = (instance) => unrolled.has(instance);
}
