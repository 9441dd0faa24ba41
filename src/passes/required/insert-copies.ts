/**
 * A struct, union or array is an object, and Zig passes it by value. So a value that is read from a
 * place is copied wherever it is kept or handed on. `borrow` and `move` then remove most copies.
 *
 *     const before = state;   draw(shape);   →   const before = copy(state);   draw(copy(shape));
 *
 * JavaScript may keep or change whatever it has passed in, so the arguments that it gives and the
 * results that it returns are copied too.
 */
import { mapChildren } from "../../check/model/children.js";
import type { Expression, Label } from "../../check/model/nodes.js";
import { copy } from "../../ir/build.js";
import { isWrapper } from "../../ir/forms.js";
import { bodiesOf } from "../../ir/program.js";
import { isDeferredTemplate } from "../../ir/template.js";
import {
  alternativeOf,
  calleeOf,
  capturesOf,
  enclosingPlace,
  isDispatchLoop,
  isGuard,
  isPlace,
  update,
} from "../../ir/walk.js";
import { capturedValues, isShared } from "../../representation/ownership.js";
import type { Plan } from "../../representation/plan.js";
import type { PlannedLowering } from "../pass.js";

/** The copy goes inside a wrapper or a sequence, which keeps a test for null out of it. */
function owned(plan: Plan, node: Expression): Expression {
  if (!isShared(plan, node)) return node;
  if (node.kind === "sequence") return withChild(node, { result: owned(plan, node.result) });
  const isWrapping =
    node.kind === "coerce" && isWrapper(node.type) && !isWrapper(node.operand.type);
  return isWrapping ? withChild(node, { operand: owned(plan, node.operand) }) : copy(node);
}

function withChild<Node extends Expression>(node: Node, child: Partial<Node>): Node {
  update(node, child);
  return node;
}

/** The children whose values the node keeps, hands on, or holds while other code runs. */
function keptChildren(node: Expression): readonly (Expression | null)[] {
  switch (node.kind) {
    case "declare":
    case "break":
    case "return":
    case "destructure":
      return [node.value];
    case "assign":
      return node.operator === null ? [node.value] : [];
    case "aggregate":
      return node.entries.map((entry) => entry.value);
    case "call":
      return node.arguments;
    case "binary":
    case "comparison":
      return [node.left];
    case "builtin":
    case "intrinsic": {
      const keepsAll =
        node.name === "wrap" || (node.kind === "intrinsic" && isDeferredTemplate(node));
      return keepsAll ? node.operands : node.operands.slice(0, -1);
    }
    case "address":
      return isPlace(node.place) || enclosingPlace(node.place) !== null ? [] : [node.place];
    case "if":
      return [node.then, node.otherwise];
    case "while":
      return [node.otherwise];
    case "for":
      return [
        ...node.inputs.map((each) => (each.kind === "elements" ? each.operand : null)),
        node.otherwise,
      ];
    case "switch":
      return node.prongs.map((prong) => prong.body);
    case "catch":
    case "orelse":
      return isGuard(node) ? [] : [node.operand, alternativeOf(node)];
    default:
      return [];
  }
}

function insertInto(plan: Plan, tree: Expression): Expression {
  /** The switches that hold their operand in a variable, from one round to the next. */
  const holding = new Set<Label | null>();
  const visit = (node: Expression): Expression => {
    for (const { capture, source } of capturedValues(node))
      if (isShared(plan, source)) update(capture, { isCopied: true });
    const kept = keptChildren(node).filter((child) => child !== null && plan.needsCopy(child.type));
    if (node.kind === "switch" && isDispatchLoop(node)) {
      for (const capture of capturesOf(node))
        update(capture, { isCopied: !capture.byPointer && plan.needsCopy(capture.local.type) });
      if (capturesOf(node).every((capture) => !capture.byPointer)) {
        holding.add(node.label);
        kept.push(node.operand);
      }
    } else if (node.kind === "continue" && holding.has(node.label)) kept.push(node.value);
    const isKept = new Set(kept);
    mapChildren(node, (child) => (isKept.has(child) ? owned(plan, visit(child)) : visit(child)));
    const isFromJavaScript =
      node.kind === "call" && plan.needsCopy(node.type) && plan.isForeign(calleeOf(node));
    return isFromJavaScript ? copy(node) : node;
  };
  return visit(tree);
}

export function insertCopies({ plan, reachable }: PlannedLowering): void {
  for (const tree of reachable.trees()) insertInto(plan, tree);
  for (const [instance] of bodiesOf(reachable)) {
    for (const parameter of plan.isCalledByJavaScript(instance) ? instance.parameters : [])
      if (plan.needsCopy(parameter.type)) plan.copiedParameters.add(parameter);
  }
  // A constructor uses a default again and again.
  for (const defaults of reachable.defaults.values())
    for (const [index, value] of defaults)
      defaults.set(index, isShared(plan, value) ? copy(value) : value);
}
