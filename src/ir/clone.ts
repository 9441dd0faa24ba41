/** Copies trees. A node may stand in only one place, and passes change nodes where they stand. */
import { mapChildren } from "../check/model/children.js";
import type { Capture, Condition, Expression } from "../check/model/nodes.js";

function cloneCapture(capture: Capture | null): Capture | null {
  return capture && { ...capture };
}

function cloneCondition(condition: Condition): Condition {
  return { ...condition, capture: cloneCapture(condition.capture) };
}

/** The node with lists and records of its own, but the same children. */
function cloneShell(node: Expression): Expression {
  switch (node.kind) {
    case "builtin":
    case "intrinsic":
      return { ...node, operands: [...node.operands] };
    case "aggregate":
      return { ...node, entries: node.entries.map((entry) => ({ ...entry })) };
    case "call":
      return { ...node, arguments: [...node.arguments] };
    case "destructure":
      return { ...node, targets: node.targets.map((target) => ({ ...target })) };
    case "block":
      return { ...node, statements: [...node.statements] };
    case "sequence":
      return { ...node, effects: [...node.effects] };
    case "if":
    case "while":
      return { ...node, condition: cloneCondition(node.condition) };
    case "for": {
      const inputs = node.inputs.map((each) => ({ ...each, capture: cloneCapture(each.capture) }));
      return { ...node, inputs };
    }
    case "switch": {
      const prongs = node.prongs.map((each) => ({ ...each, capture: cloneCapture(each.capture) }));
      return { ...node, prongs };
    }
    default:
      return { ...node };
  }
}

/** The copy has the same locals and labels. */
export function cloneTree<Node extends Expression>(node: Node): Node {
  const copy = cloneShell(node);
  mapChildren(copy, cloneTree);
  return copy as Node;
}
