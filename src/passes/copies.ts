/** Finding and removing the copies that `insert-copies` made. */
import type { Block, Copy, Expression } from "../check/model/nodes.js";
import { rewriteTree } from "../ir/walk.js";
import { sharedPlace } from "../representation/ownership.js";
import type { Plan } from "../representation/plan.js";

/** The copy that gives the node its object, if there is one. */
export function copyIn(node: Expression): Copy | null {
  if (node.kind === "sequence") return copyIn(node.result);
  if (node.kind === "coerce") return copyIn(node.operand);
  return node.kind === "copy" ? node : null;
}

/** The place that the copy reads. Null for a result from JavaScript, whose copy must stay. */
export function copiedPlace(plan: Plan, node: Expression): Expression | null {
  const found = copyIn(node);
  return found && sharedPlace(plan, found.operand);
}

export function removeCopies(body: Block, needless: ReadonlySet<Expression | null>): void {
  if (needless.size > 0)
    rewriteTree(body, (node) => (node.kind === "copy" && needless.has(node) ? node.operand : null));
}
