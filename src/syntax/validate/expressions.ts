/** Visits any expression, telling each operand how its value is taken. */
import type { Span } from "../source.js";
import type * as syntax from "../tree.js";
import { forEachChild } from "../walk.js";
import { visitBuiltin } from "./builtins.js";
import { visitContainer } from "./containers.js";
import {
  atComptime,
  fail,
  forBranches,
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
import { visitCatch, visitFor, visitIf, visitJump, visitSwitch, visitWhile } from "./control.js";
import { visitFunctionType } from "./functions.js";
import { isUnderscore, visitIdentifier } from "./names.js";
import { visitAssignment, visitBlock, visitBranch, visitDestructure } from "./statements.js";
import { rejectAfter } from "./releases.js";

export function ungrouped(node: syntax.Node): syntax.Node {
  return node.kind === "grouped" ? ungrouped(node.operand) : node;
}

/** Whether control certainly leaves, by the look of the expression alone. */
export function diverts(node: syntax.Node): boolean {
  const inner = ungrouped(node);
  if (inner.kind === "builtin") return ["compileError", "panic", "trap"].includes(inner.name);
  return ["return", "break", "continue", "unreachable"].includes(inner.kind);
}

/** Visits an operand after which `next` must still be reached. */
export function visitReachable(node: syntax.Node, next: Span, context: Context, use: Use): void {
  visit(node, context, use);
  if (diverts(node))
    report(context, next, "unreachable code", note(node, "control flow is diverted here"));
}

/** Visits types and other operands that are always evaluated at compile time. */
export function visitConstants(context: Context, ...nodes: (syntax.Node | null)[]): void {
  for (const node of nodes) if (node !== null) visit(node, atComptime(context), TYPED);
}

export function visit(node: syntax.Node, context: Context, use: Use): void {
  const holder = use.isPlace === true ? PLACE : UNTYPED;
  switch (node.kind) {
    case "identifier":
      return visitIdentifier(node, context, use);
    case "grouped":
      return visit(node.operand, context, use);
    case "field":
    case "unwrap":
      return visit(node.operand, context, holder);
    case "index":
      visit(node.operand, context, holder);
      return visit(node.index, context, TYPED);
    case "dereference":
      return visit(node.operand, context, UNTYPED);
    case "slice":
      return forEachChild(node, (child) =>
        visit(child, context, child === node.operand ? PLACE : TYPED),
      );
    case "call":
      // A method may take its receiver by pointer.
      if (node.callee.kind === "field") visit(node.callee.operand, context, PLACE);
      else visit(node.callee, context, UNTYPED);
      return node.arguments.forEach((argument) => visit(argument, context, TYPED));
    case "builtin":
      return visitBuiltin(node, context, use, false);
    case "unary":
      return visitUnary(node, context, use);
    case "binary":
      return visitBinary(node, context, use);
    case "try":
      if (context.owner === null) fail(node, "'try' outside function scope");
      if (context.deferred !== null) {
        const where = note(context.deferred, "defer expression here");
        fail(node, "'try' not allowed inside defer expression", where);
      }
      return visitReachable(node.operand, node, context, use.isPlace === true ? PLACE : TYPED);
    case "comptime":
      if (context.isComptime)
        report(context, node, "redundant comptime keyword in already comptime scope");
      return visit(node.operand, atComptime(context), forBranches(use));
    case "suspension":
      return visitSuspension(node, context, use);
    case "struct_literal":
      return visitStructLiteral(node, context, use);
    case "array_literal":
      return visitArrayLiteral(node, context, use);
    case "assign":
      return visitAssignment(node, context);
    case "destructure":
      return void visitDestructure(node, context);
    case "block":
      return visitBlock(node, context, use, false);
    case "catch":
      return visitCatch(node, context, use);
    case "if":
      return visitIf(node, context, use);
    case "while":
      return visitWhile(node, context, use);
    case "for":
      return visitFor(node, context, use);
    case "switch":
      return visitSwitch(node, context, use);
    case "break":
    case "continue":
      return visitJump(node, context);
    case "return":
      return visitReturn(node, context);
    case "assembly":
      return visitAssembly(node, context);
    case "container":
      return visitContainer(node, context);
    case "function":
      return visitFunctionType(node, context);
    case "error_set_type":
      return visitErrorSet(node);
    case "array_type":
      if (isUnderscore(node.length)) fail(node.length, "unable to infer array size");
      return visitConstants(context, node.length, node.sentinel, node.child);
    case "pointer_type":
      if (node.size === "c" && node.allowsZero) {
        fail(tokenIn(node, "allowzero"), "C pointers always allow address zero");
      }
      return forEachChild(node, (child) => visitConstants(context, child));
    case "optional_type":
    case "error_union_type":
      return forEachChild(node, (child) => visitConstants(context, child));
    default:
      return forEachChild(node, (child) => visit(child, context, TYPED));
  }
}

function visitUnary(node: syntax.Unary, context: Context, use: Use): void {
  const { operator, operand } = node;
  if (operator === "&") {
    return visit(operand, context, {
      isTyped: use.isTyped,
      isPlace: true,
      isReturned: use.isReturned ?? false,
    });
  }
  if (operator === "-" && operand.kind === "integer" && operand.value === 0n) {
    fail(
      operand,
      "integer literal '-0' is ambiguous",
      note(operand, "use '0' for an integer zero"),
      note(operand, "use '-0.0' for a floating-point signed zero"),
    );
  }
  visit(operand, context, UNTYPED);
}

function visitBinary(node: syntax.Binary, context: Context, use: Use): void {
  const { operator, left, right } = node;
  switch (operator) {
    case "orelse":
      visitReachable(left, right, context, use.isPlace === true ? PLACE : TYPED);
      return visitBranch(right, context, forBranches(use));
    case "and":
    case "or":
      visit(left, context, TYPED);
      return visitBranch(right, context, TYPED);
    case "<<":
    case ">>":
    case "**":
      if (node.operator === "**") rejectAfter(16, context, mainToken(node), "'**'", "use '@splat'");
      visit(left, context, UNTYPED);
      return visit(right, context, TYPED);
    case "||":
      visitReachable(left, node, atComptime(context), TYPED);
      return visitReachable(right, node, atComptime(context), TYPED);
    case "==":
    case "!=":
      if (isQuotedString(left) || isQuotedString(right)) {
        fail(node, `cannot compare strings with ${operator}`);
      }
  }
  visitReachable(left, node, context, UNTYPED);
  visitReachable(right, node, context, UNTYPED);
}

export function isQuotedString(node: syntax.Node): boolean {
  return node.kind === "string" && node.file.text[node.start] === '"';
}

function visitSuspension(node: syntax.Suspension, context: Context, use: Use): void {
  if (node.operand === null) return;
  const { nosuspend, suspend } = context;
  if (node.keyword === "nosuspend") {
    if (nosuspend !== null) {
      report(
        context,
        node,
        "redundant nosuspend block",
        note(nosuspend, "other nosuspend block here"),
      );
    }
    return visit(node.operand, { ...context, nosuspend: node }, use);
  }
  if (node.keyword !== "suspend") return visit(node.operand, context, PLACE);
  if (nosuspend !== null) {
    fail(node, "suspend inside nosuspend block", note(nosuspend, "nosuspend block here"));
  }
  if (suspend !== null) {
    fail(node, "cannot suspend inside suspend block", note(suspend, "other suspend block here"));
  }
  visit(node.operand, { ...context, suspend: node }, UNTYPED);
}

function visitLiteralType(type: syntax.Node | null, context: Context): void {
  if (type?.kind === "array_type" && isUnderscore(type.length)) {
    visitConstants(context, type.sentinel, type.child);
  } else {
    visitConstants(context, type);
  }
}

/** An element has a result type if its literal has one. */
function elementUse(type: syntax.Node | null, use: Use): Use {
  return type !== null || use.isTyped || use.destructure !== undefined ? TYPED : UNTYPED;
}

function visitStructLiteral(node: syntax.StructLiteral, context: Context, use: Use): void {
  const { type, fields } = node;
  if (use.destructure !== undefined && type === null) {
    const message = `${fields.length === 0 ? "empty initializer" : "struct value"} cannot be destructured`;
    fail(node, message, note(use.destructure, "result destructured here"));
  }
  if (type?.kind === "array_type" && fields.length > 0)
    fail(type, "initializing array with struct syntax");
  visitLiteralType(type, context);

  const names = new Map<string, syntax.Name[]>();
  for (const { name } of fields) names.set(name.text, [...(names.get(name.text) ?? []), name]);
  for (const [first, ...others] of names.values()) {
    if (others.length === 0) continue;
    const notes = others.map((name) => note(name, "duplicate name here"));
    fail(first!, "duplicate struct field name", ...notes, note(node, "struct declared here"));
  }
  for (const { value } of fields) visit(value, context, elementUse(type, use));
}

function visitArrayLiteral(node: syntax.ArrayLiteral, context: Context, use: Use): void {
  const { type, elements } = node;
  const { destructure } = use;
  visitLiteralType(type, context);
  if (
    destructure !== undefined &&
    type === null &&
    destructure.targets.length !== elements.length
  ) {
    fail(
      node,
      `expected ${destructure.targets.length} elements for destructure, found ${elements.length}`,
      note(destructure, "result destructured here"),
    );
  }
  const each = elementUse(type, use);
  for (const element of elements) visit(element, context, each);
}

function visitReturn(node: syntax.Return, context: Context): void {
  if (context.owner === null) fail(node, "'return' outside function scope");
  if (context.deferred !== null) {
    fail(
      node,
      "cannot return from defer expression",
      note(context.deferred, "defer expression here"),
    );
  }
  if (node.value !== null)
    visitReachable(node.value, node, context, { isTyped: true, isReturned: true });
}

function visitErrorSet(node: syntax.ErrorSetType): void {
  const seen = new Map<string, syntax.Name>();
  for (const name of node.names) {
    const previous = seen.get(name.text);
    if (previous !== undefined) {
      fail(
        name,
        `duplicate error set field '${name.text}'`,
        note(previous, "previous declaration here"),
      );
    }
    seen.set(name.text, name);
  }
}

function visitAssembly(node: syntax.Assembly, context: Context): void {
  const { outputs, inputs, clobbers } = node;
  visitConstants(context, node.template);
  if (context.owner === null) {
    if (node.isVolatile)
      fail(tokenIn(node, "volatile"), "volatile is meaningless on global assembly");
    if (outputs.length + inputs.length > 0 || clobbers !== null) {
      fail(node, "global assembly cannot have inputs, outputs, or clobbers");
    }
  } else if (outputs.length === 0 && !node.isVolatile) {
    fail(mainToken(node), "assembly expression with no output must be marked volatile");
  }
  const secondValue = outputs.filter((output) => output.type !== null)[1]?.type;
  if (secondValue) fail(secondValue, "inline assembly allows up to one output value");
  for (const { variable, type } of outputs) {
    if (variable !== null) visit(variable, context, PLACE);
    visitConstants(context, type);
  }
  for (const input of inputs) visit(input.value, context, UNTYPED);
  visitConstants(context, clobbers);
}
