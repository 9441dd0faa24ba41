/** Which operands may wait while later ones run, given what each reads and writes. */
import { forEachChild } from "../check/model/children.js";
import type { Expression } from "../check/model/nodes.js";
import { hasEffects, readsChangeable, WRITTEN_ORDER, type Order } from "../ir/order.js";
import { assigns } from "../ir/walk.js";
import { Effects } from "./effects.js";

export function findOrder(effects: Effects): Order {
  const commutes = (first: Expression, later: readonly Expression[]): boolean => {
    if (later.length === 0) return true;
    if (hasEffects(first)) return WRITTEN_ORDER.commutes(first, later);
    const mayWrite = effects.mayWrite(later);
    const isAffected = (node: Expression): boolean => {
      // A variable's address is the same whatever is stored there.
      if (node.kind === "address" && isFixedPlace(node.place)) return false;
      if (node.kind === "local" && effects.isPrivate(node.local))
        return !node.local.isConst && assigns(later, node.local);
      if (mayWrite && readsChangeable(node)) return true;
      let found = false;
      forEachChild(node, (child) => (found ||= isAffected(child)));
      return found;
    };
    return !isAffected(first);
  };
  return { hasEffects, commutes };
}

/** A local, or a field of one at any depth. */
function isFixedPlace(place: Expression): boolean {
  if (place.kind === "field") return place.base.type.kind === "struct" && isFixedPlace(place.base);
  return place.kind === "local";
}
