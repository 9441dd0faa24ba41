/**
 * An engine allocates a box for a `u32` with its top bit set, and for every `u64`, when it is stored
 * in a field or passed to a call that is not inlined. These places hold signed 32-bit words instead.
 *
 *     next(depth - 1, seed *% 5)      next(depth - 1, Math.imul(seed, 5)), which begins `seed >>>= 0`
 *     self.state +%= step             the same, through accessors of `stateLow` and `stateHigh`
 */
import { FullWidth } from "../../analysis/full-width.js";
import { directCallee } from "../../check/model/children.js";
import { types } from "../../check/model/intern.js";
import type { Assign } from "../../check/model/nodes.js";
import type { FunctionInstance } from "../../check/model/program.js";
import type { Field, Type } from "../../check/model/types.js";
import { pointerIn } from "../../ir/casts.js";
import { bodiesOf } from "../../ir/program.js";
import { fieldAt, forEachNode, rootOf, someNode } from "../../ir/walk.js";
import type { PlannedLowering } from "../pass.js";

/** A struct with more is more likely to be copied than to be a counter or a generator. */
const MOST_SPLIT_FIELDS = 2;

/** The `u64` field that the store works out from its own value. */
function updatedField({ target, operator, value }: Assign): Field | null {
  // An engine does without the object of a local, and so without its boxes.
  const isHeld = target.type === types.u64 && rootOf(target).kind !== "local";
  const field = isHeld ? fieldAt(target) : null;
  return field && (operator !== null || someNode(value, (each) => fieldAt(each) === field))
    ? field
    : null;
}

export function holdSignedWords({ reachable, roots, plan, analyses }: PlannedLowering): void {
  const fullWidth = FullWidth.analyse(reachable);
  /** They call themselves, and nothing but a plain call leads to them. */
  const recursive = new Set<FunctionInstance>();
  const updated = new Set<Field>();
  const allocated = new Set<Type>();
  const held = new Set([...reachable.pointedAt, ...roots.functions]);
  for (const [instance, body] of bodiesOf(reachable)) {
    if (analyses.calls().callsItself(instance)) recursive.add(instance);
    forEachNode(body, (node) => {
      const field = node.kind === "assign" ? updatedField(node) : null;
      if (field !== null && plan.isHot(instance)) updated.add(field);
      if (node.kind === "intrinsic" && node.name.startsWith("adopt"))
        allocated.add(pointerIn(node.type)!.child);
      if (node.kind === "call" && node.isTail)
        held.add(instance).add(directCallee(node) ?? instance);
    });
  }
  for (const instance of held) recursive.delete(reachable.linked(instance));

  plan.signedWords = {
    isSignedParameter: (instance, parameter) =>
      parameter?.type === types.u32 && recursive.has(instance) && fullWidth.holds(parameter),
    isSignedResult: (instance) =>
      instance.returnType === types.u32 && recursive.has(instance) && fullWidth.holds(instance),
    fieldsOf(type) {
      if (
        type.layout !== "auto" ||
        plan.types.visible.has(type) ||
        plan.types.isReinterpreted(type)
      )
        return [];
      const split = type.fields.filter((field) => updated.has(field));
      const isSigned = (field: Field): boolean =>
        field.type === types.u32 && allocated.has(type) && fullWidth.holds(field);
      return [...(split.length > MOST_SPLIT_FIELDS ? [] : split), ...type.fields.filter(isSigned)];
    },
    isFullWidth: (value) => fullWidth.has(value),
  };
}
