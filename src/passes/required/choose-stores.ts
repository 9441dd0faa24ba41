/**
 * Decides whether each store replaces an object or copies into it. It must copy where a pointer may
 * be watching the object.
 *
 *     const p = &a; a = b;     assignPoint(a, b), so that `p` sees it
 */
import type { Expression } from "../../check/model/nodes.js";
import { isArrayLike, isObject } from "../../ir/forms.js";
import { bodiesOf } from "../../ir/program.js";
import { forEachNode, isElement, update } from "../../ir/walk.js";
import type { Plan } from "../../representation/plan.js";
import type { PlannedLowering } from "../pass.js";

function keepsObject({ types, variables, isFlat }: Plan, target: Expression): boolean {
  const { type } = target;
  if (target.kind === "local")
    return (
      variables.of(target.local).addresses > 0 && (isObject(type) || types.storesInPlace(type))
    );
  // A row in a slice may be a view of its allocation's bytes, which a new object would not be.
  if (isArrayLike(type) && (target.kind === "element" || target.kind === "dereference"))
    return true;
  if ((isElement(target) || variables.isAliasedElement(target)) && isFlat(type)) return false;
  return types.storesInPlace(type);
}

export function chooseStores({ plan, reachable }: PlannedLowering): void {
  for (const [, body] of bodiesOf(reachable)) {
    forEachNode(body, (node) => {
      if (node.kind === "assign" && keepsObject(plan, node.target))
        update(node, { keepsObject: true });
      for (const each of node.kind === "destructure" ? node.targets : [])
        if (each.kind === "assign" && keepsObject(plan, each.place))
          update(each, { keepsObject: true });
    });
  }
}
