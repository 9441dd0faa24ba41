/** Branches, loops and jumps, with their captures and labels. */
import type * as syntax from "../tree.js";
import {
  fail,
  forBranches,
  inBlock,
  note,
  PLACE,
  report,
  tokenIn,
  TYPED,
  UNTYPED,
  type Context,
  type Target,
  type Use,
} from "./context.js";
import { isQuotedString, visit, visitConstants, visitReachable } from "./expressions.js";
import { closeScope, declare, isDiscardName, isUnderscore } from "./names.js";
import { visitBranch } from "./statements.js";

export function openTarget(node: Target["node"], context: Context, use: Use): Target {
  const { label } = node;
  for (
    let scope = context.scope;
    label && scope && scope.kind !== "namespace";
    scope = scope.parent
  ) {
    if (scope.kind === "target" && scope.node.label?.text === label.text) {
      const previous = note(scope.node.label, "previous definition here");
      fail(label, `redefinition of label '${label.text}'`, previous);
    }
  }
  const parent = context.scope;
  return { kind: "target", parent, node, use: forBranches(use), isFinished: false, isNamed: false };
}

export function closeTarget({ node, isNamed }: Target, context: Context): void {
  if (node.label === null || isNamed) return;
  const what = node.kind === "while" || node.kind === "for" ? `${node.kind} loop` : node.kind;
  report(context, node.label, `unused ${what} label`);
}

function starOf({ name }: syntax.Capture): syntax.Name {
  const start = name.file.text.lastIndexOf("*", name.start);
  return { ...name, start, end: start + 1, main: start };
}

function declareCapture(capture: syntax.Capture | null, context: Context): Context {
  if (capture === null) return context;
  if (!isDiscardName(capture.name)) return declare(capture.name, "capture", context);
  if (capture.byPointer) fail(starOf(capture), "pointer modifier invalid on discard");
  return context;
}

export function declareErrorCapture(capture: syntax.Capture | null, context: Context): Context {
  if (capture !== null && isDiscardName(capture.name)) {
    fail(capture.name, "discard of error capture; omit it instead");
  }
  return declareCapture(capture, context);
}

function visitCapturing(
  body: syntax.Node,
  capture: syntax.Capture | null,
  context: Context,
  use: Use,
): void {
  const inner = declareCapture(capture, inBlock(context));
  visitBranch(body, inner, use);
  closeScope(inner, context);
}

function conditionUse(node: syntax.If | syntax.While): Use {
  if (node.capture === null) return TYPED;
  return node.capture.byPointer ? PLACE : UNTYPED;
}

/** A handler that is only a switch on its error has no place to point to. */
function checkErrorSwitch(error: syntax.Capture | null, handler: syntax.Node): void {
  if (handler.kind !== "switch" || handler.operand.kind !== "identifier") return;
  if (handler.operand.name !== error?.name.text) return;
  for (const { capture } of handler.prongs) {
    if (capture?.byPointer) fail(capture.name, "error set cannot be captured by reference");
  }
}

export function visitCatch(node: syntax.Catch, context: Context, use: Use): void {
  visitReachable(node.operand, node.handler, context, use.isPlace === true ? PLACE : TYPED);
  checkErrorSwitch(node.capture, node.handler);
  const inner = declareErrorCapture(node.capture, inBlock(context));
  visitBranch(node.handler, inner, forBranches(use));
  closeScope(inner, context);
}

export function visitIf(first: syntax.If, context: Context, use: Use): void {
  const each = forBranches(use);
  // A loop, so that a long `else if` chain takes no stack.
  for (let node = first; ;) {
    visit(node.condition, context, conditionUse(node));
    visitCapturing(node.then, node.capture, context, each);
    if (node.otherwise === null) return;
    checkErrorSwitch(node.errorCapture, node.otherwise);
    if (node.otherwise.kind !== "if" || node.errorCapture !== null) {
      return visitCapturing(node.otherwise, node.errorCapture, context, each);
    }
    node = node.otherwise;
  }
}

function openLoop(node: syntax.While | syntax.For, context: Context, use: Use): Target {
  const target = openTarget(node, context, use);
  if (node.isInline && context.isComptime) {
    report(context, tokenIn(node, "inline"), "redundant inline keyword in comptime scope");
  }
  return target;
}

export function visitWhile(node: syntax.While, outer: Context, use: Use): void {
  const target = openLoop(node, outer, use);
  visit(node.condition, outer, conditionUse(node));
  const context = { ...outer, scope: target };
  const inner = declareCapture(node.capture, context);
  if (node.step !== null) visit(node.step, inner, UNTYPED);
  visitBranch(node.body, inner, UNTYPED);
  closeScope(inner, context);
  target.isFinished = true;
  if (node.otherwise !== null)
    visitCapturing(node.otherwise, node.errorCapture, context, target.use);
  closeTarget(target, outer);
}

export function visitFor(node: syntax.For, outer: Context, use: Use): void {
  const target = openLoop(node, outer, use);
  for (const [index, input] of node.inputs.entries()) {
    const capture = node.captures[index]!;
    const isDiscard = isDiscardName(capture.name);
    if (isDiscard && capture.byPointer)
      fail(starOf(capture), "pointer modifier invalid on discard");
    if (input.kind === "range" && capture.byPointer) {
      fail(capture.name, "cannot capture reference to range");
    }
    visit(input, outer, UNTYPED);
    if (input.kind === "range" && input.to === null && isDiscard) {
      report(outer, capture.name, "discard of unbounded counter");
    }
  }
  if (node.inputs.every((input) => input.kind === "range" && input.to === null)) {
    fail(node, "unbounded for loop");
  }
  const context: Context = { ...outer, scope: target };
  const inner = node.captures.reduce((scope, capture) => declareCapture(capture, scope), context);
  visitBranch(node.body, inner, UNTYPED);
  closeScope(inner, context);
  target.isFinished = true;
  if (node.otherwise !== null) visitBranch(node.otherwise, context, target.use);
  closeTarget(target, outer);
}

function checkSpecialProngs(node: syntax.Switch): void {
  let otherwise: syntax.Prong | null = null;
  let unnamed: syntax.Node | null = null;
  for (const prong of node.prongs) {
    if (prong.items.length === 0) {
      if (otherwise !== null) {
        const previous = note(tokenIn(otherwise, "else"), "previous else prong here");
        fail(tokenIn(prong, "else"), "multiple else prongs in switch expression", previous);
      }
      otherwise = prong;
    }
    for (const item of prong.items) {
      if (isQuotedString(item)) fail(item, "cannot switch on strings");
      if (!isUnderscore(item)) continue;
      if (unnamed !== null) {
        fail(
          item,
          "multiple '_' prongs in switch expression",
          note(unnamed, "previous '_' prong here"),
        );
      }
      if (prong.isInline) fail(item, "cannot inline '_' prong");
      unnamed = item;
    }
  }
}

function declareProngCaptures({ capture, tagCapture }: syntax.Prong, context: Context): Context {
  if (capture === null) return context;
  const inner = declareCapture(capture, context);
  if (tagCapture === null) {
    if (isDiscardName(capture.name)) fail(capture.name, "discard of capture; omit it instead");
    return inner;
  }
  if (isDiscardName(tagCapture.name))
    fail(tagCapture.name, "discard of tag capture; omit it instead");
  return declare(tagCapture.name, "switch tag capture", inner);
}

export function visitSwitch(node: syntax.Switch, outer: Context, use: Use): void {
  const target = openTarget(node, outer, use);
  checkSpecialProngs(node);
  const isByPointer = node.prongs.some((prong) => prong.capture?.byPointer);
  visitReachable(node.operand, node, outer, isByPointer ? PLACE : UNTYPED);
  const context = { ...outer, scope: target };
  for (const prong of node.prongs) {
    for (const item of prong.items.filter((each) => !isUnderscore(each))) {
      // From 0.17 on, `comptime` is not redundant in an item.
      if (outer.release >= 17) visit(item, outer, TYPED);
      else visitConstants(outer, item);
    }
    const inner = declareProngCaptures(prong, context);
    visitBranch(prong.body, inner, target.use);
    closeScope(inner, context);
  }
  closeTarget(target, outer);
}

function findTarget(node: syntax.Jump, context: Context): Target {
  const { kind, label } = node;
  for (let scope = context.scope; scope && scope.kind !== "namespace"; scope = scope.parent) {
    if (scope.kind === "defer") {
      fail(
        node,
        `cannot ${kind} out of defer expression`,
        note(scope.node, "defer expression here"),
      );
    }
    if (scope.kind !== "target") continue;
    const isLoop = scope.node.kind === "while" || scope.node.kind === "for";
    if (label === null ? isLoop && !scope.isFinished : scope.node.label?.text === label.text) {
      return scope;
    }
  }
  if (label !== null) fail(label, `label not found: '${label.text}'`);
  return fail(node, `${kind} expression outside loop`);
}

export function visitJump(node: syntax.Jump, context: Context): void {
  const { kind, label, value } = node;
  if (kind === "continue" && label === null && value !== null) {
    fail(node, "cannot continue with operand without label");
  }
  const target = findTarget(node, context);
  if (label !== null) target.isNamed = true;
  if (kind === "break") {
    if (value !== null) visitReachable(value, node, context, target.use);
  } else if (target.node.kind === "switch") {
    if (value === null) fail(node, "cannot continue switch without operand");
    const isByPointer = target.node.prongs.some((prong) => prong.capture?.byPointer);
    visitReachable(value, node, context, isByPointer ? PLACE : TYPED);
  } else if (target.node.kind === "block" || target.isFinished) {
    fail(node, "continue outside of loop or labeled switch expression");
  } else if (value !== null) {
    fail(node, "cannot continue loop with operand");
  }
}
