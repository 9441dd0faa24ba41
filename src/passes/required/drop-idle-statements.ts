/**
 * Drops the statements that are there only for Zig's sake. Some have no run-time form.
 *
 *     _ = &x;   _ = unused;   assert(true);
 */
import { directCallee } from "../../check/model/children.js";
import type { Block, Expression } from "../../check/model/nodes.js";
import { rewriteTree, update } from "../../ir/walk.js";
import { knownDeclaration } from "../../std/known.js";

function isIdle(statement: Expression): boolean {
  switch (statement.kind) {
    case "constant":
    case "local":
    case "global":
      return true;
    case "address":
      return isIdle(statement.place);
    case "field":
      return statement.base.type.kind === "struct" && isIdle(statement.base);
    case "call": {
      const callee = directCallee(statement);
      const [test] = statement.arguments;
      const isTrue = test?.kind === "constant" && test.value.kind === "bool" && test.value.value;
      return isTrue && knownDeclaration(callee) === "debug.zig assert";
    }
    case "aggregate":
      return statement.entries.every((entry) => isIdle(entry.value));
    default:
      return false;
  }
}

function isNeeded(statement: Expression): boolean {
  return !isIdle(statement);
}

export function dropIdleStatements(body: Block): void {
  rewriteTree(body, (node) => {
    if (node.kind === "block") update(node, { statements: node.statements.filter(isNeeded) });
    if (node.kind !== "sequence") return null;
    update(node, { effects: node.effects.filter(isNeeded) });
    return node.effects.length === 0 && node.result.type === node.type ? node.result : null;
  });
}
