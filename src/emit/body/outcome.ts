/**
 * A function's one variable for the error that is on its way out. Each `try` without a payload stores
 * its result there, where it would otherwise need a name of its own, and the `finally` block of an
 * `errdefer` reads it:
 *
 *     let outcome: void | WriteError = writer.writeAll(name);
 *     if (isError(outcome)) return outcome;
 *     outcome = writer.flush();
 *
 * It holds an error only from the moment that the function begins to leave with that error.
 */
import type { Block, Try } from "../../check/model/nodes.js";
import { isBoxed } from "../../ir/forms.js";
import { forEachNode } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import type { Statement, TypeNode } from "../../output/tree.js";
import { forEachUse } from "../../output/walk.js";
import { typeOf } from "../types.js";
import type { Body, Code } from "./body.js";

export class Outcome {
  readonly binding = js.temporary("outcome");
  readonly code: Code = js.reference(this.binding);
  /** The function has more than one `try` that could use it. */
  isWorthSharing = false;
  /** A `finally` block reads it, perhaps before any store. */
  isWatched = false;
  isStored = false;
}

export function outcomeOf(body: Body): Outcome {
  return body.emitter.once("outcome", body, () => new Outcome());
}

export function outcomeType({ emitter, instance }: Body): TypeNode {
  const { returnType } = instance!;
  const errors = returnType.kind === "error_union" ? returnType.errorSet : returnType;
  return js.unionType(js.keywordType("void"), typeOf(emitter, errors, false));
}

export function hasNoPayload({ type, operand }: Try): boolean {
  return (
    type.kind === "void" &&
    operand.type.kind === "error_union" &&
    operand.type.payload.kind === "void" &&
    !isBoxed(operand.type)
  );
}

/** Puts the declaration just before the first statement that mentions the variable. */
function declare(
  statements: Statement[],
  declaration: Extract<Statement, { kind: "variable" }>,
): void {
  const { binding } = declaration;
  const mentions = (node: Statement): boolean => {
    let isMentioned = false;
    forEachUse([node], (used) => (isMentioned ||= used === binding));
    return isMentioned;
  };
  const users = statements.filter(mentions);
  const [first] = users;
  if (first === undefined) return;
  if (users.length === 1 && first.kind === "block") return declare(first.body, declaration);
  let position = statements.indexOf(first);
  // A comment stays with the statement that it is about.
  const isLeading = (node?: Statement): boolean =>
    node?.kind === "comment" && node.style !== "trailing";
  while (isLeading(statements[position - 1])) position--;
  statements.splice(position, 0, declaration);
}

/** Emits a function's body, with the variable declared if it turns out to be used. */
export function withOutcome(body: Body, tree: Block, emit: () => void): Statement[] {
  const outcome = outcomeOf(body);
  let count = 0;
  forEachNode(tree, (node) => (count += Number(node.kind === "try" && hasNoPayload(node))));
  outcome.isWorthSharing = count > 1;
  const statements = body.collect(emit);
  if (!outcome.isStored && !outcome.isWatched) return statements;
  declare(
    statements,
    js.variable("let", outcome.binding, outcome.isWatched ? js.UNDEFINED : null, outcomeType(body)),
  );
  return statements;
}
