import type * as syntax from "../../syntax/tree.js";
import { type Frame, because } from "../core/frame.js";
import { type Mutable, nothing, sequence } from "../core/nodes.js";
import { settle, takeEffects } from "../core/trail.js";
import { failNotKnown } from "../evaluate.js";
import { types } from "../model/intern.js";
import type { Expression, While } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import { checkStatement } from "./blocks.js";
import { RuntimeBranches, bindKnown, checkHead } from "./conditions.js";
import { Join, branchArrival, finishJoin } from "./join.js";
import { Unrolling } from "./unrolling.js";

const INLINE_CONDITION = because("inline loop condition must be comptime-known");

function unrollWhile(frame: Frame, node: syntax.While, expected: Type | null): Expression {
  const loop = new Unrolling(frame, node, expected);
  const { scope, trail } = frame;
  const mark = trail.length;
  for (;;) {
    const outer = frame.comptime;
    frame.comptime ??= INLINE_CONDITION;
    const head = checkHead(frame, node);
    frame.comptime = outer;
    if (head.outcome === null) failNotKnown(node.condition, outer ?? INLINE_CONDITION);
    if (trail.length > mark) loop.add(sequence(takeEffects(frame, mark), nothing(node)));
    bindKnown(frame, node, head);
    if (!head.outcome || !loop.iterate([])) break;
    if (node.step !== null && !loop.add(loop.inside(node.step))) break;
    frame.scope = scope;
    frame.countBranch(node);
  }
  const result = loop.finish();
  frame.scope = scope;
  return result;
}

export function checkWhile(frame: Frame, node: syntax.While, expected: Type | null): Expression {
  if (node.isInline || frame.comptime !== null) return unrollWhile(frame, node, expected);
  const { scope, trail } = frame;
  const mark = trail.length;
  const join = new Join(frame, "loop", node.label?.text ?? null, expected);
  const outer = frame.enterRegion(node, true);
  const head = checkHead(frame, node);
  if (head.outcome === false) {
    frame.region = outer;
    bindKnown(frame, node, head);
    const result = new Unrolling(frame, node, expected).finish();
    frame.scope = scope;
    return result;
  }
  const branches = new RuntimeBranches(frame, node, head);
  const { condition } = branches;
  // What the condition does at run time, it does before every iteration.
  condition.operand = settle(frame, mark, condition.operand);
  condition.operand = sequence(takeEffects(frame, mark), condition.operand);
  let step: Expression | null = null;
  frame.flow = join;
  const body = branches.success(() => {
    const checked = checkStatement(frame, node.body);
    step = node.step && checkStatement(frame, node.step);
    return checked;
  });
  frame.flow = join.parent;
  const otherwise = join.checkElse(frame, () => branches.failure(expected));
  frame.region = outer;
  const { label } = join;
  const result: Mutable<While> = {
    kind: "while",
    type: types.void,
    span: node,
    label,
    condition,
    step,
    body,
    otherwise,
  };
  const arrivals = [...join.arrivals, branchArrival(result, "otherwise", node)];
  const finished = finishJoin(frame, result, arrivals, expected);
  if (head.outcome === true) result.otherwise = null;
  return finished;
}
