/**
 * An engine allocates a box for a `u32` with its top bit set, and for every `u64`, when it is stored
 * in a field or passed to a call that is not inlined. These places hold signed 32-bit words instead.
 *
 *     next(depth - 1, seed *% 5)      next(depth - 1, Math.imul(seed, 5)), which begins `seed >>>= 0`
 *     self.state +%= step             the same, through accessors of `stateLow` and `stateHigh`
 */
import { directCallee } from "../check/model/children.js";
import { types } from "../check/model/intern.js";
import type { Assign, Local } from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import type { Field, StructType, Type } from "../check/model/types.js";
import type { CallGraph } from "../analysis/call-graph.js";
import { pointerIn } from "../ir/casts.js";
import type { Reachability, Roots } from "../analysis/reachability.js";
import type { Scrambled } from "../analysis/full-width.js";
import type { Usage } from "../analysis/usage.js";
import { fieldAt, forEachNode, rootOf, someNode } from "../ir/walk.js";

/** A struct with more is more likely to be copied than to be a counter or a generator. */
const MOST_SPLIT_FIELDS = 2;

interface Facts {
  readonly reachable: Reachability;
  readonly roots: Roots;
  readonly calls: CallGraph;
  readonly usage: Usage;
  readonly scrambled: Scrambled;
}

/** The `u64` field that the store works out from its own value. */
function updatedField({ target, operator, value }: Assign): Field | null {
  // An engine does without the object of a local, and so without its boxes.
  const isHeld = target.type === types.u64 && rootOf(target).kind !== "local";
  const field = isHeld ? fieldAt(target) : null;
  return field && (operator !== null || someNode(value, (each) => fieldAt(each) === field))
    ? field
    : null;
}

export class Unboxed {
  private readonly facts: Facts;
  /** They call themselves, and nothing but a plain call leads to them. */
  private readonly recursive = new Set<FunctionInstance>();
  private readonly updated = new Set<Field>();
  private readonly allocated = new Set<Type>();

  constructor(facts: Facts) {
    this.facts = facts;
    const { reachable, roots, calls } = facts;
    const held = new Set([...reachable.pointedAt, ...roots.functions]);
    for (const [instance, body] of reachable.functions) {
      if (body === null) continue;
      if (calls.callsItself(instance)) this.recursive.add(instance);
      forEachNode(body, (node) => {
        const field = node.kind === "assign" ? updatedField(node) : null;
        if (field !== null && calls.isRepeated(instance)) this.updated.add(field);
        if (node.kind === "intrinsic" && node.name.startsWith("adopt"))
          this.allocated.add(pointerIn(node.type)!.child);
        if (node.kind !== "call" || !node.isTail) return;
        const callee = directCallee(node);
        held.add(instance).add(callee ?? instance);
      });
    }
    for (const instance of held) this.recursive.delete(reachable.linked(instance));
  }

  isSignedParameter(instance: FunctionInstance, parameter: Local | undefined): boolean {
    if (parameter?.type !== types.u32 || !this.recursive.has(instance)) return false;
    return this.facts.scrambled.holds(parameter);
  }

  isSignedResult(instance: FunctionInstance): boolean {
    if (instance.returnType !== types.u32 || !this.recursive.has(instance)) return false;
    return this.facts.scrambled.holds(instance);
  }

  /** The fields that are accessors of signed words. */
  fieldsOf(type: StructType): Field[] {
    const { usage, scrambled } = this.facts;
    if (type.layout !== "auto" || usage.visible.has(type) || usage.isReinterpreted(type)) return [];
    const split = type.fields.filter((field) => this.updated.has(field));
    const isSigned = (field: Field): boolean =>
      field.type === types.u32 && this.allocated.has(type) && scrambled.holds(field);
    return [...(split.length > MOST_SPLIT_FIELDS ? [] : split), ...type.fields.filter(isSigned)];
  }
}
