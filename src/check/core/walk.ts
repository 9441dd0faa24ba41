import type { Expression } from "../model/nodes.js";

/** Visits the nodes directly under a node of the typed tree. */
export function forEachOperand(node: Expression, visit: (operand: Expression) => void): void {
  const each = (...operands: (Expression | null)[]): void => {
    for (const operand of operands) if (operand !== null) visit(operand);
  };
  switch (node.kind) {
    case "constant":
    case "local":
    case "global":
    case "unsupported":
    case "set_safety":
    case "unreachable":
      return;
    case "dereference":
      return visit(node.pointer);
    case "field":
    case "unwrap":
      return visit(node.base);
    case "element":
      return each(node.base, node.index);
    case "address":
      return visit(node.place);
    case "slice":
      return each(node.base, node.from, node.to);
    case "unary":
    case "coerce":
    case "try":
      return visit(node.operand);
    case "binary":
    case "comparison":
    case "logical":
      return each(node.left, node.right);
    case "builtin":
      return each(...node.operands);
    case "aggregate":
      return node.entries.forEach((entry) => visit(entry.value));
    case "call":
      return each("kind" in node.callee ? node.callee : null, ...node.arguments);
    case "declare":
    case "break":
    case "continue":
    case "return":
      return each(node.value);
    case "assign":
      return each(node.target, node.value);
    case "destructure":
      for (const target of node.targets) if (target.kind === "assign") visit(target.place);
      return visit(node.value);
    case "defer":
      return each(node.body);
    case "block":
      return node.statements.forEach((statement) => visit(statement));
    case "sequence":
      node.effects.forEach((effect) => visit(effect));
      return visit(node.result);
    case "if":
      return each(node.condition.operand, node.then, node.otherwise);
    case "while":
      return each(node.condition.operand, node.step, node.body, node.otherwise);
    case "for":
      for (const input of node.inputs) {
        if (input.kind === "range") each(input.from, input.to);
        else visit(input.operand);
      }
      return each(node.body, node.otherwise);
    case "switch":
      visit(node.operand);
      return node.prongs.forEach((prong) => visit(prong.body));
    case "catch":
      return each(node.operand, node.handler);
    case "orelse":
      return each(node.operand, node.fallback);
  }
}
