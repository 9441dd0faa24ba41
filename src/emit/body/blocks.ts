/** Blocks, and the choice between repeating a `defer` at each exit and a `finally`. */
import type { Block, Defer, Expression, Label } from "../../check/model/nodes.js";
import { forEachNode } from "../../ir/walk.js";
import { faultAt } from "../../syntax/limits.js";
import { leadingComments, trailingComment } from "../comments.js";
import { isStd } from "../emitter.js";
import { fieldKey, identifier } from "../names.js";
import * as js from "../../output/build.js";
import { isReserved } from "../../output/rename.js";
import type { JumpLabel, Statement } from "../../output/tree.js";
import { restoreStrayComments } from "../../output/stray-comments.js";
import { DISCARD, type Body, type Code, type Destination, type PendingDefer } from "./body.js";
import { emitInto, emitVoidInto } from "./destinations.js";
import { emitSwap } from "./flat-runs.js";
import {
  emitDeferred,
  outcomeOf,
  outcomeType,
  returnDestination,
  runDefers,
  withOutcome,
} from "./jumps.js";
import { emitDeclare, isUnionTyped } from "./locals.js";

/** How many nodes of deferred code a function may repeat before it uses `finally` instead. */
const REPEAT_BUDGET = 8;

export function jumpLabel(label: Label | null, fallback: string): JumpLabel {
  const name = label?.name ? identifier(label.name) : fallback;
  return js.label(isReserved(name) ? `${name}_` : name);
}

/** The number of ways out of the statements, other than running off their end. */
function countExits(statements: readonly Expression[], onError: boolean): number {
  const inner = new Set<Label | null>();
  let count = 0;
  for (const statement of statements) {
    forEachNode(statement, (node) => {
      if (node.kind === "break" || node.kind === "continue")
        count += onError || inner.has(node.label) ? 0 : 1;
      else if ("label" in node) inner.add(node.label);
      else if (node.kind === "try") count++;
      else if (node.kind === "return")
        count +=
          !onError ||
          node.value?.type.kind === "error_union" ||
          node.value?.type.kind === "error_set"
            ? 1
            : 0;
    });
  }
  return count;
}

function repeatedSize(tree: Block): number {
  let total = 0;
  forEachNode(tree, (block) => {
    if (block.kind !== "block") return;
    block.statements.forEach((statement, index) => {
      if (statement.kind !== "defer" || statement.body === null) return;
      const runsOff = block.statements.at(-1)!.type.kind !== "noreturn" && !statement.onError;
      let size = 0;
      forEachNode(statement.body, () => size++);
      total +=
        size *
        Math.max(
          0,
          countExits(block.statements.slice(index + 1), statement.onError) - (runsOff ? 0 : 1),
        );
    });
  });
  return total;
}

function withComments(body: Body, statement: Expression, emitUnguarded: () => void): void {
  const { span } = statement;
  const emit = (): void => {
    try {
      emitUnguarded();
    } catch (thrown) {
      throw faultAt(thrown, span);
    }
  };
  if (body.commented.has(span.start)) return emit();
  body.commented.add(span.start);
  const emitted = body.collect(emit);
  const leading = leadingComments(span);
  if (emitted.length === 0)
    return body.push(
      ...leading.filter((each) => each.kind === "blank" || statement.kind === "defer"),
    );
  body.push(...leading);
  for (const each of emitted) {
    each.span ??= span;
    body.push(each);
  }
  body.push(...trailingComment(span));
}

function cleanupFor(body: Body, pending: readonly PendingDefer[]): Statement[] {
  return body.collect(() => {
    for (const each of [...pending].reverse()) {
      const run = (): void => emitDeferred(body, each, each.failure);
      if (each.failure === null) run();
      else body.push(js.when(js.helper("isError", each.failure), body.collect(run)));
    }
  });
}

/** The variable in which the `finally` block of an `errdefer` finds the error, if there is one. */
function watchFailure(body: Body): Code {
  // `break` with an error may have become a `return`, which must not run the block's own errdefers.
  const mayBePassedOver = [...body.targets.values()].some(
    ({ destination }) => destination.kind === "return",
  );
  if (!mayBePassedOver) {
    outcomeOf(body).isWatched = true;
    return outcomeOf(body).code;
  }
  const failure = js.temporary("failure");
  body.push(js.variable("let", failure, js.UNDEFINED, outcomeType(body)));
  return js.reference(failure);
}

/** Emits the statements from `start` on, then the end of the block. */
function emitRest(body: Body, block: Block, start: number, finish: () => void): void {
  const { statements } = block;
  const depth = body.defers.length;
  let waiting: Defer[] = [];
  const register = (
    node: Defer,
    isFinally: boolean,
    failure: PendingDefer["failure"],
  ): PendingDefer => {
    const pending = { node, safe: body.safe, isFinally, failure };
    body.defers = [...body.defers, pending];
    return pending;
  };
  for (let index = start; index < statements.length; index++) {
    const statement = statements[index]!;
    // One `finally` serves all the defers that come before the next way out.
    if (waiting.length > 0 && statement.kind !== "defer" && countExits([statement], false) > 0) {
      const failure = waiting.some((each) => each.onError) ? watchFailure(body) : null;
      const outer = body.defers;
      const pending = waiting.map((each) => register(each, true, each.onError ? failure : null));
      const guarded = body.collect(() => emitRest(body, block, index, finish));
      body.push({ kind: "try", body: guarded, cleanup: cleanupFor(body, pending) });
      body.defers = outer;
      return;
    }
    withComments(body, statement, () => {
      if (statement.kind === "set_safety") body.safe = statement.enabled;
      else if (statement.kind === "declare")
        emitDeclare(body, statement, statements.slice(index + 1));
      else if (statement.kind !== "defer") emitInto(body, statement, DISCARD);
      else if (statement.body !== null && body.usesFinally) waiting = [...waiting, statement];
      else if (statement.body !== null) register(statement, false, null);
    });
  }
  for (const each of waiting) register(each, false, null);
  if (statements.at(-1)?.type.kind !== "noreturn") {
    runDefers(body, depth);
    body.defers = body.defers.slice(0, depth);
    finish();
  }
  body.defers = body.defers.slice(0, depth);
}

export function emitBlock(body: Body, node: Block, destination: Destination): void {
  if (emitSwap(body, node)) return emitVoidInto(body, node.type, node.span, destination);
  const { safe } = body;
  const label = node.label === null ? null : jumpLabel(node.label, "block");
  if (node.label !== null) {
    body.targets.set(node.label, {
      destination,
      type: node.type,
      deferDepth: body.defers.length,
      exit: label!,
      repeat: null,
      restart: null,
    });
  }
  const statements = body.collect(() =>
    emitRest(body, node, 0, () => emitVoidInto(body, node.type, node.span, destination)),
  );
  body.safe = safe;
  body.push({ kind: "block", label, body: statements });
}

export function emitFunctionBody(body: Body, tree: Block): void {
  body.usesFinally = repeatedSize(tree) > REPEAT_BUDGET;
  body.commented.add(tree.span.start);
  forEachNode(tree, (node) => {
    if (node.kind !== "assign" || !(isUnionTyped(node.target.type) || body.isWide(node.target)))
      return;
    const { target } = node;
    const isNamed = target.kind === "field" && target.base.type.kind === "struct";
    if (target.kind !== "local" || body.lowered.plan.variables.of(target.local).needsCell) {
      body.narrowing.markFlowTyped(isNamed ? fieldKey(target.base.type, target.index) : "value");
    }
  });
  const statements = withOutcome(body, tree, () => {
    emitInto(body, tree, DISCARD);
    if (tree.type.kind !== "noreturn")
      emitVoidInto(body, body.instance!.returnType, tree.span, returnDestination(body));
  });
  if (!isStd(body.namespace.file)) restoreStrayComments(statements, tree.span);
  for (const each of statements) body.push(each);
}
