/** Blocks, and the statements that declare or assign. */
import type * as syntax from "../tree.js";
import { visitBuiltin } from "./builtins.js";
import {
  atComptime,
  fail,
  inBlock,
  mainToken,
  note,
  PLACE,
  report,
  tokenIn,
  TYPED,
  UNTYPED,
  type Context,
  type Use,
} from "./context.js";
import { closeTarget, declareErrorCapture, openTarget } from "./control.js";
import { diverts, ungrouped, visit, visitConstants, visitReachable } from "./expressions.js";
import { BARE_UNDERSCORE, closeScope, declare, isDiscardName, isUnderscore } from "./names.js";
import { rejectAfter } from "./releases.js";

const REDUNDANT_COMPTIME_CONST =
  "'comptime const' is redundant; instead wrap the initialization expression with 'comptime'";

/** Visits the body of a function or of a conditional branch, which may begin with a hint. */
export function visitBranch(node: syntax.Node, context: Context, use: Use): void {
  if (node.kind === "block") visitBlock(node, context, use, true);
  else visit(node, context, use);
}

export function visitBlock(
  node: syntax.Block,
  outer: Context,
  use: Use,
  allowsHint: boolean,
): void {
  const target = node.label === null ? null : openTarget(node, outer, use);
  const start = target === null ? inBlock(outer) : { ...outer, scope: target };
  let context = start;
  let diversion: syntax.Node | null = null;
  for (const statement of node.statements) {
    if (diversion !== null) {
      report(
        context,
        statement,
        "unreachable code",
        note(diversion, "control flow is diverted here"),
      );
    }
    const inner = ungrouped(statement);
    if (inner.kind === "variable") context = visitLocal(inner, context);
    else if (inner.kind === "destructure") context = visitDestructure(inner, context);
    else if (inner.kind === "defer") visitDefer(inner, context);
    else if (inner.kind !== "builtin") visit(inner, context, UNTYPED);
    else visitBuiltin(inner, context, UNTYPED, allowsHint && statement === node.statements[0]);
    diversion = diverts(statement) ? statement : null;
  }
  closeScope(context, start);
  if (target !== null) closeTarget(target, outer);
}

function visitDefer(node: syntax.Defer, context: Context): void {
  if (node.capture !== null)
    rejectAfter(16, context, node, "the capture of 'errdefer'", "use 'catch' in the caller");
  const scope = { kind: "defer", parent: context.scope, node } as const;
  const start = { ...context, scope, deferred: node };
  const inner = declareErrorCapture(node.capture, start);
  visit(node.body, inner, UNTYPED);
  closeScope(inner, start);
}

/** Checks a local's name and attributes, and gives the context that follows the declaration. */
function declareLocal(node: syntax.Variable, context: Context, isComptime: boolean): Context {
  const { name, addressSpace, section } = node;
  if (isDiscardName(name)) fail(name, BARE_UNDERSCORE);
  const role = node.isConst ? "local constant" : "local variable";
  const after = declare(name, role, context, !node.isConst && !isComptime && !context.isComptime);
  if (addressSpace !== null) {
    fail(mainToken(addressSpace), `cannot set address space of local variable '${name.text}'`);
  }
  if (section !== null)
    fail(mainToken(section), `cannot set section of local variable '${name.text}'`);
  visitConstants(context, node.type, node.alignment);
  return after;
}

function visitLocal(node: syntax.Variable, context: Context): Context {
  const after = declareLocal(node, context, node.isComptime);
  if (node.isComptime && node.isConst) {
    report(context, tokenIn(node, "comptime"), REDUNDANT_COMPTIME_CONST);
  } else if (node.isComptime && context.isComptime) {
    fail(tokenIn(node, "comptime"), "'comptime var' is redundant in comptime scope");
  }
  if (node.value !== null) {
    const inner = node.isComptime ? atComptime(context) : context;
    visitReachable(node.value, node, inner, node.type === null ? UNTYPED : TYPED);
  }
  return after;
}

const ASSIGNABLE: readonly syntax.Node["kind"][] = [
  "identifier",
  "field",
  "index",
  "dereference",
  "unwrap",
];

function visitTarget(node: syntax.Node, context: Context): void {
  const inner = ungrouped(node);
  const isAssignable =
    ASSIGNABLE.includes(inner.kind) ||
    (inner.kind === "builtin" && inner.name === "field") ||
    (inner.kind === "binary" && inner.operator === "orelse");
  if (!isAssignable) fail(node, "invalid left-hand side to assignment");
  visit(node, context, PLACE);
}

export function visitAssignment(node: syntax.Assign, context: Context): void {
  if (node.operator === null && isUnderscore(node.target)) {
    return visit(node.value, context, { isTyped: false, isDiscard: true });
  }
  visitTarget(node.target, context);
  visit(node.value, context, TYPED);
}

export function visitDestructure(node: syntax.Destructure, outer: Context): Context {
  const variables = node.targets.filter((target) => target.kind === "variable");
  if (node.isComptime && outer.isComptime) {
    report(
      outer,
      tokenIn(node, "comptime"),
      "redundant comptime keyword in already comptime scope",
    );
  } else if (
    node.isComptime &&
    node.targets.every((target) => target.kind === "variable" && target.isConst)
  ) {
    report(outer, tokenIn(node, "comptime"), REDUNDANT_COMPTIME_CONST);
  }
  const context = node.isComptime ? atComptime(outer) : outer;
  let after = outer;
  for (const variable of variables) after = declareLocal(variable, after, node.isComptime);
  for (const target of node.targets) {
    if (target.kind !== "variable" && !isUnderscore(target)) visitTarget(target, context);
  }
  visitReachable(node.value, node, context, { isTyped: false, destructure: node });
  return after;
}
