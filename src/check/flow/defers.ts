/** A deferred body is checked at the end of its block, and only if some way out runs it. */
import type * as syntax from "../../syntax/tree.js";
import { fail } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { type Mutable, constant } from "../core/nodes.js";
import { bindCapture, bindLocal } from "../expressions/variables.js";
import { variableOf } from "../memory/allocations.js";
import { errorSetType, types } from "../model/intern.js";
import type { Defer, Expression } from "../model/nodes.js";
import type { ErrorSetType } from "../model/types.js";
import { namesUsedIn } from "../types/captures.js";
import { InferredErrorSet, peerErrorSet } from "../types/error-sets.js";
import { checkStatement } from "./blocks.js";
import type { Flow, PendingDefer } from "./join.js";

export function pushDefer(frame: Frame, written: syntax.Defer): Expression {
  const { onError } = written;
  const node: Mutable<Defer> = {
    kind: "defer",
    type: types.void,
    span: written,
    onError,
    capture: null,
    body: null,
  };
  const { flow: parent, scope } = frame;
  frame.flow = {
    kind: "defer",
    parent,
    written,
    scope,
    node,
    storesAtFirstExit: null,
    errorSets: new Set(),
  };
  return node;
}

function countStores({ scope: innermost, written }: PendingDefer): number {
  let count = 0;
  for (let scope = innermost; scope.name !== null; scope = scope.parent!) {
    const variable =
      scope.value === null && scope.target !== null ? variableOf(scope.target) : null;
    if (variable !== null && namesUsedIn(written).has(scope.name)) count += variable.storeCount;
  }
  return count;
}

/** Notes a jump out to `target`, or out of the function, with the errors that it may carry. */
export function markExit(frame: Frame, target: Flow | null, errors: ErrorSetType | null): void {
  for (let flow = frame.flow; flow !== target; flow = flow.parent) {
    if (flow === null) return;
    if (flow.kind !== "defer") continue;
    if (flow.written.onError && errors === null) continue;
    if (errors !== null) flow.errorSets.add(errors);
    flow.storesAtFirstExit ??= countStores(flow);
  }
}

export function hasErrorDefer(frame: Frame): boolean {
  let { flow } = frame;
  while (flow !== null && !(flow.kind === "defer" && flow.written.onError)) flow = flow.parent;
  return flow !== null;
}

function* defersSince(frame: Frame, start: Flow | null): Generator<PendingDefer> {
  for (let { flow } = frame; flow !== start && flow !== null; flow = flow.parent) {
    if (flow.kind !== "defer") continue;
    frame.scope = flow.scope;
    frame.flow = flow.parent;
    yield flow;
  }
}

function capturedSet(sets: ReadonlySet<ErrorSetType>): ErrorSetType {
  const isUnknown = [...sets].some((set) => set instanceof InferredErrorSet && set.isOpen);
  return isUnknown ? types.anyerror : [...sets].reduce(peerErrorSet);
}

export function finishDefers(frame: Frame, start: Flow | null, fallsThrough: boolean): void {
  for (const pending of defersSince(frame, start)) {
    const { written, node, storesAtFirstExit, errorSets } = pending;
    if (storesAtFirstExit === null && (written.onError || !fallsThrough)) continue;
    if (storesAtFirstExit !== null && storesAtFirstExit !== countStores(pending)) {
      fail(
        written,
        "zig2ts cannot translate this: a deferred statement whose comptime variable differs between the ways out of the block",
      );
    }
    if (written.capture !== null) {
      node.capture = bindLocal(frame, written.capture.name, capturedSet(errorSets));
    }
    const body = checkStatement(frame, written.body);
    if (body.kind !== "constant") node.body = body;
  }
}

export function runDefers(frame: Frame, start: Flow | null, jump: Expression | null): void {
  const returned =
    jump?.kind === "return" && jump.value?.kind === "constant" ? jump.value.value : null;
  for (const { written } of defersSince(frame, start)) {
    if (written.onError && returned?.kind !== "error") continue;
    if (written.capture !== null && returned?.kind === "error") {
      const type = errorSetType([returned.name]);
      bindCapture(frame, written.capture.name, constant({ ...returned, type }, written));
    }
    checkStatement(frame, written.body);
  }
}
