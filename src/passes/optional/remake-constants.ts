/**
 * A small struct constant such as `.empty` becomes a static getter that makes a new value, where
 * each use would otherwise copy it. One whose address is taken must stay one object.
 *
 *     var list: List = .empty;     List.empty, and not List_empty.clone()
 */
import type { Expression } from "../../check/model/nodes.js";
import type { Global } from "../../check/model/program.js";
import { isSmall } from "../../ir/constants.js";
import { hasClass } from "../../ir/forms.js";
import { someNode } from "../../ir/walk.js";
import type { PlannedLowering } from "../pass.js";

const LARGEST_REMADE = 12;

export function remakeConstants({ plan, reachable }: PlannedLowering): void {
  const remade = new Set<Global>();
  for (const [global, initial] of reachable.globals) {
    const { node, value, type, namespace } = global;
    if (!node.isConst || value === null || initial === null) continue;
    if (type.kind !== "struct" || !plan.needsCopy(type) || !hasClass(namespace)) continue;
    if (reachable.expander.nameless.has(global) || plan.variables.of(global).addresses > 0)
      continue;
    const isLong = (each: Expression): boolean =>
      each.type.kind === "array" && each.type.length > LARGEST_REMADE;
    if (isSmall(value, LARGEST_REMADE) && !someNode(initial, isLong)) remade.add(global);
  }
  plan.isMadeAtEachUse = (global) => remade.has(global);
}
