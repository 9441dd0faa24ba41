/**
 * In hot code, a small struct of numbers is copied into the field that holds it instead of
 * allocating. A type that is never copied may be shared, so its objects are still replaced.
 *
 *     body.position = next;     assignVector(body.position, next)
 */
import { forEachChild } from "../../check/model/children.js";
import type { Expression } from "../../check/model/nodes.js";
import { isClass, storageOf } from "../../ir/forms.js";
import { bodiesOf } from "../../ir/program.js";
import { fieldAt, rootOf, update } from "../../ir/walk.js";
import type { PlannedLowering } from "../pass.js";

export function storeInPlace({ plan, reachable }: PlannedLowering): void {
  const isCheaper = (target: Expression): boolean => {
    const { type } = target;
    if (fieldAt(target) === null || rootOf(target).kind === "local" || !isClass(type)) return false;
    return plan.needsCopy(type) && type.fields.every((field) => storageOf(field.type) !== null);
  };
  const visit = (node: Expression, isHot: boolean): void => {
    if (isHot && node.kind === "assign" && isCheaper(node.target))
      update(node, { keepsObject: true });
    forEachChild(node, (child) =>
      visit(child, isHot || node.kind === "while" || node.kind === "for"),
    );
  };
  for (const [instance, body] of bodiesOf(reachable)) visit(body, plan.isHot(instance));
}
