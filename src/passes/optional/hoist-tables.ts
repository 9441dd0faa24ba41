/**
 * The constant arrays of a function that are made once, above it, and not each time that it runs.
 *
 *     const steps = [_][2]i32{ … };  for (steps) |step| …        const steps = rows(…);  function …
 */
import type { Block, Constant, Expression, Local } from "../../check/model/nodes.js";
import { isComptimeOnly } from "../../check/model/queries.js";
import { isGlobal } from "../../ir/constants.js";
import { isArrayLike } from "../../ir/forms.js";
import { runsOnce } from "../../ir/program.js";
import { forEachChild } from "../../ir/walk.js";
import type { ByteString } from "../../syntax/source.js";
import type { FunctionContext } from "../pass.js";

function isArrayConstant(node: Expression): node is Constant {
  if (node.kind !== "constant" || !isArrayLike(node.type)) return false;
  return node.origin === null || !isGlobal(node.origin);
}

export function hoistTables(body: Block, { instance, tables }: FunctionContext): void {
  const add = (table: Constant, fallback: ByteString | null): void => {
    const local = table.origin as Local | null;
    if (local?.type === table.type) tables.locals.add(local);
    tables.written.set(table, local?.name ?? fallback);
  };
  const visit = (node: Expression, isInLoop: boolean): void => {
    if (node.kind === "element" && isArrayConstant(node.base)) add(node.base, null);
    for (const input of node.kind === "for" && (isInLoop || !runsOnce(instance))
      ? node.inputs
      : []) {
      const list = input.kind === "elements" ? input.operand : null;
      if (list === null || !isArrayConstant(list) || isComptimeOnly(list.type)) continue;
      // A flat list costs little, and reads best in the head.
      const hasRows = isArrayLike(list.type) && isArrayLike(list.type.child);
      const element = input.capture?.local.name;
      if (list.origin !== null || hasRows || isInLoop)
        add(list, element && element !== "_" ? `${element}Values` : null);
    }
    const repeats = isInLoop || node.kind === "while" || node.kind === "for";
    forEachChild(node, (child) => visit(child, repeats));
  };
  visit(body, false);
}
