/**
 * A function that ends with `try f();` returns what `f` does. With a `defer` it does not: an
 * `errdefer` must see which way the function is leaving.
 *
 *     try flush();   →   return flush();
 */
import { types } from "../../check/model/intern.js";
import type { Block, Expression } from "../../check/model/nodes.js";
import { coerce } from "../../ir/build.js";
import { update } from "../../ir/walk.js";
import type { FunctionContext } from "../pass.js";

export function returnLastTry(body: Block, { instance: { returnType } }: FunctionContext): void {
  const last = body.statements.at(-1);
  if (last?.kind !== "try" || last.type.kind !== "void") return;
  if (returnType.kind !== "error_union" || returnType.payload.kind !== "void") return;
  if (body.statements.some((statement) => statement.kind === "defer")) return;
  const value = coerce(last.operand, returnType);
  const exit: Expression = { kind: "return", type: types.noreturn, span: last.span, value };
  update(body, { type: types.noreturn, statements: [...body.statements.slice(0, -1), exit] });
}
