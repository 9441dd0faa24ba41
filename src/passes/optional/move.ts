/**
 * A local hands its object on, uncopied, where it is used for the only time or is returned.
 *
 *     var list = make(); fill(&list); return list;              moved
 *     const p = &lexer; return .{ lexer, p.next() };            copied: `next` changes it afterwards
 */
import { lazily } from "../../analysis/index.js";
import { forEachChild } from "../../check/model/children.js";
import type { Block, Copy, Expression, Local } from "../../check/model/nodes.js";
import type { FunctionInstance } from "../../check/model/program.js";
import { resultsOf } from "../../ir/branch-results.js";
import { readLocal } from "../../ir/build.js";
import { bodiesOf } from "../../ir/program.js";
import { countNodes, forEachNode, localAt, update } from "../../ir/walk.js";
import { capturedValues } from "../../representation/ownership.js";
import type { Plan } from "../../representation/plan.js";
import { copiedPlace, removeCopies } from "../copies.js";
import type { PlannedLowering } from "../pass.js";

/** The locals that have an object of their own. A parameter's is its caller's. */
function findOwners(body: Block, plan: Plan): Set<Local> {
  const owners = new Set<Local>();
  forEachNode(body, (node) => {
    if (node.kind === "declare" && !(node.value.kind === "intrinsic" && node.value.name === "kept"))
      owners.add(node.local);
    for (const each of node.kind === "destructure" ? node.targets : [])
      if (each.kind === "declare") owners.add(each.local);
    for (const { capture } of capturedValues(node)) owners.add(capture.local);
  });
  for (const local of owners) if (plan.borrowers.has(local)) owners.delete(local);
  return owners;
}

/** The copies whose objects end up in the node's value, with nothing but building in between. */
function copiesInResult(node: Expression): Copy[] {
  if (node.kind === "aggregate") return node.entries.flatMap(({ value }) => copiesInResult(value));
  if (node.kind === "intrinsic" && node.name === "wrap") return copiesInResult(node.operands[0]!);
  if (node.kind === "copy") return [node];
  return resultsOf(node).flatMap((result) => (result === node ? [] : copiesInResult(result)));
}

function moveWithin(
  instance: FunctionInstance,
  body: Block,
  { plan, analyses }: PlannedLowering,
): void {
  const owners = lazily(() => findOwners(body, plan));
  const ownerIn = (node: Expression): Local | null => {
    const place = copiedPlace(plan, node);
    return place?.kind === "local" && owners().has(place.local) ? place.local : null;
  };
  const isOnlyUse = (local: Local | null): boolean => {
    const facts = local && plan.variables.of(local);
    return facts?.uses === 1 && facts.addresses === 0 && !facts.isUsedRepeatedly;
  };
  /** `after` is all that may still run. */
  const diesOnReturn = (local: Local, after: readonly Expression[]): boolean => {
    if (
      after.reduce((sum, each) => sum + countNodes(each, (node) => localAt(node) === local), 0) > 1
    )
      return false;
    if (plan.variables.of(local).addresses === 0) return true;
    // An inline function's locals live on in its caller, and so may pointers to them.
    if (instance.node.kind === "function" && instance.node.modifier === "inline") return false;
    if (plan.types.isLocated(local.type) || plan.types.isReinterpreted(local.type)) return false;
    return !analyses.effects().mayChange(readLocal(local, local.span), after);
  };

  const needless = new Set<Expression>();
  const visit = (node: Expression, deferred: readonly Expression[]): void => {
    if (node.kind === "copy" && isOnlyUse(ownerIn(node))) needless.add(node);
    if (node.kind === "return" && node.value !== null) {
      const after = [node.value, ...deferred];
      for (const each of copiesInResult(node.value)) {
        const local = ownerIn(each);
        if (local !== null && diesOnReturn(local, after)) needless.add(each);
      }
    }
    for (const { capture, source } of capturedValues(node)) {
      const isWhole = source.kind === "unwrap" && source.base.kind === "local";
      const local = isWhole ? localAt(source.base) : null;
      if (capture.isCopied && local !== null && owners().has(local) && isOnlyUse(local))
        update(capture, { isCopied: false });
    }
    let pending = deferred;
    forEachChild(node, (child) => {
      // An `errdefer` runs only if no value is returned.
      if (child.kind === "defer" && !child.onError) pending = [...pending, child];
      visit(child, pending);
    });
  };
  visit(body, []);
  removeCopies(body, needless);
}

export function move(program: PlannedLowering): void {
  for (const [instance, body] of bodiesOf(program.reachable)) moveWithin(instance, body, program);
}
