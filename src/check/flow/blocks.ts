/** Blocks, statements and `defer`. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { fail, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { type Mutable, constant, diverges, nothing, resultOf, sequence } from "../core/nodes.js";
import { checkFlow, checkSealed, failNotKnown } from "../evaluate.js";
import { COMPTIME_KEYWORD } from "../expressions/variables.js";
import { types } from "../model/intern.js";
import type { Block, Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import { finishDefers, pushDefer, runDefers } from "./defers.js";
import { type Arrival, Join, finishJoin, isInert, isVoidConstant } from "./join.js";

export function checkComptimeKeyword(
  frame: Frame,
  node: syntax.Comptime,
  expected: Type | null,
): Expression {
  const outer = frame.comptime;
  const reason = outer ?? because(COMPTIME_KEYWORD, node);
  if (frame.naming?.node === node) frame.naming = { ...frame.naming, node: node.operand };
  frame.comptime = reason;
  const result = checkFlow(frame, node.operand, expected);
  frame.comptime = outer;
  if (outer === null && result.kind !== "constant" && !diverges(result))
    failNotKnown(node.operand, reason);
  return result;
}

export function rejectIgnored(result: Expression, span: Span): void {
  const { type } = result;
  if (type === types.void || type === types.noreturn) return;
  if (type.kind === "error_set") fail(span, "error set is ignored");
  if (type.kind === "error_union") {
    fail(span, "error union is ignored", [note(span, "consider using 'try', 'catch', or 'if'")]);
  }
  fail(span, `value of type ${quoted(type)} ignored`, [
    note(span, "all non-void values must be used"),
    note(span, "to discard the value, assign it to '_'"),
  ]);
}

export function checkStatement(frame: Frame, node: syntax.Node): Expression {
  const result = checkSealed(frame, node, null);
  rejectIgnored(result, node);
  return result;
}

export function appendStatement(statements: Expression[], statement: Expression): void {
  if (statement.kind === "sequence") {
    for (const effect of statement.effects) appendStatement(statements, effect);
    appendStatement(statements, statement.result);
  } else if (statement.kind !== "constant") statements.push(statement);
}

/** The statements of a checked body, without the block around them where that adds nothing. */
export function statementsOf(body: Expression, written: Span): Expression[] {
  if (body.kind === "block" && body.label === null && body.span === written)
    return [...body.statements];
  const statements: Expression[] = [];
  appendStatement(statements, body);
  return statements;
}

export function checkBlock(frame: Frame, node: syntax.Block, expected: Type | null): Expression {
  const { scope, flow } = frame;
  const join = node.label && new Join(frame, "block", node.label.text, expected);
  if (join !== null) frame.flow = join;
  const start = frame.flow;
  const isComptime = frame.comptime !== null;
  const statements: Expression[] = [];
  let jump: Expression | null = null;
  for (const written of node.statements) {
    if (written.kind === "defer") {
      statements.push(pushDefer(frame, written));
      continue;
    }
    const statement = checkStatement(frame, written);
    if (frame.scope.namespace.file.moduleName !== "std")
      frame.session.acceptedStatements.add(written);
    if (!isComptime) appendStatement(statements, statement);
    if (diverges(statement)) {
      jump = statement;
      break;
    }
  }
  if (frame.flow !== start) {
    if (isComptime) runDefers(frame, start, jump);
    else finishDefers(frame, start, jump === null);
  }
  frame.scope = scope;
  frame.flow = flow;
  if (isComptime) return valueOfJump(jump, join) ?? jump ?? nothing(node);
  return closeBlock(frame, statements, join, jump === null ? nothing(node) : null, node);
}

/** At comptime, what a `break` to the join brings; null for any other outcome. */
export function valueOfJump(jump: Expression | null, join: Join | null): Expression | null {
  return jump?.kind === "break" && jump.label === join?.label ? jump.value : null;
}

/** A constant that leaves a block can no longer be named by a local of that block. */
function withoutLocalOrigin(value: Expression): Expression {
  const isLocal = value.kind === "constant" && value.origin !== null && !("node" in value.origin);
  return isLocal ? constant(value.value, value.span) : value;
}

/** Removes a valueless break to the label from the very end, where falling out does the same. */
function stripTrailingBreak(statements: Expression[], join: Join): boolean {
  const last = statements.at(-1);
  if (last?.kind === "break" && last.label === join.label && last.value === null) {
    statements.pop();
    return true;
  }
  if (last?.kind !== "block" || !diverges(last)) return false;
  if (!stripTrailingBreak(last.statements as Expression[], join)) return false;
  (last as Mutable<Block>).type = types.void;
  return true;
}

function mentionsNoLocal(jump: Expression): boolean {
  if (jump.kind === "unreachable") return true;
  if (jump.kind !== "break" && jump.kind !== "continue" && jump.kind !== "return") return false;
  return (
    jump.value === null ||
    (withoutLocalOrigin(jump.value) === jump.value && jump.value.kind === "constant")
  );
}

/** `ending` is the value of running off the end, or null when the statements never do. */
export function closeBlock(
  frame: Frame,
  statements: Expression[],
  join: Join | null,
  ending: Expression | null,
  span: Span,
): Expression {
  const node: Mutable<Block> = { kind: "block", type: types.void, span, label: null, statements };
  if (ending !== null && !isVoidConstant(ending)) {
    if (diverges(ending)) appendStatement(statements, ending);
    else if (join!.arrivals.length === 0) return sequence(statements, ending);
    else statements.push(join!.leave(ending, span));
    ending = null;
  }
  if (join === null || join.arrivals.length === 0) {
    if (ending !== null) return statements.every(isInert) ? nothing(span) : node;
    const last = statements.at(-1)!;
    node.type = types.noreturn;
    const isOnlyJump = statements.every((each) => each === last || isInert(each));
    const isBare = statements.length === 1 && last.kind !== "block" && last.kind !== "declare";
    return isOnlyJump && (mentionsNoLocal(last) || (isBare && last.kind === "break")) ? last : node;
  }
  const last = statements.at(-1)!;
  const arrivals: Arrival[] = [...join.arrivals];
  if (
    arrivals.length === 1 &&
    ending === null &&
    last.kind === "break" &&
    last.label === join.label
  ) {
    const { value } = arrivals[0]!;
    const rest = statements.slice(0, -1);
    if (rest.length === 0) return value;
    if (value.kind === "constant" && rest.every(isInert)) return withoutLocalOrigin(value);
  }
  if (ending !== null) {
    const replace = (final: Expression): void => {
      if (!isVoidConstant(resultOf(final))) statements.push(join.leave(final, span));
    };
    arrivals.push({ value: ending, replace });
  }
  node.label = join.label;
  const result = finishJoin(frame, node, arrivals, join.expected);
  if (node.type !== types.void || !stripTrailingBreak(statements, join)) return result;
  if (join.arrivals.length > 1) return result;
  node.label = null;
  const isIdle = (statement: Expression): boolean =>
    isInert(statement) || (statement.kind === "block" && statement.statements.every(isIdle));
  if (!statements.every(isIdle)) return result;
  return result === node ? nothing(span) : resultOf(result);
}
