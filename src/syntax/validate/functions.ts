/** Function declarations and types, container-level variables, and tests. */
import type { Span } from "../source.js";
import { scanToken } from "../tokenizer.js";
import type * as syntax from "../tree.js";
import { fail, mainToken, note, report, tokenIn, TYPED, UNTYPED, type Context } from "./context.js";
import { visit, visitConstants } from "./expressions.js";
import {
  BARE_UNDERSCORE,
  closeScope,
  declare,
  findLocal,
  isDiscardName,
  isPrimitive,
  isUnderscore,
  visitIdentifier,
} from "./names.js";
import { visitBlock } from "./statements.js";

function bangOf(node: syntax.FunctionNode): Span {
  const start = node.file.text.lastIndexOf("!", node.returnType.start - 1);
  return { file: node.file, start, end: start + 1, main: start };
}

function checkLibrary(node: syntax.FunctionNode | syntax.Variable): void {
  if (node.library === null) return;
  const { start, end } = scanToken(node.file, tokenIn(node, "extern").end);
  const span = { file: node.file, start, end, main: start };
  if (node.library.includes("\0")) fail(span, "library name cannot contain null bytes");
  if (node.library === "") fail(span, "library name cannot be empty");
}

export function visitFunctionType(node: syntax.FunctionNode, context: Context): void {
  if (node.name !== null) fail(node.name, "function type cannot have a name");
  if (node.alignment !== null) fail(node.alignment, "function type cannot have an alignment");
  if (node.addressSpace !== null) fail(node.addressSpace, "function type cannot have an addrspace");
  if (node.section !== null) fail(node.section, "function type cannot have a linksection");
  if (node.infersErrors) fail(bangOf(node), "function type cannot have an inferred error set");
  visitSignature(node, context);
}

function visitSignature(node: syntax.FunctionNode, context: Context): void {
  const types = node.parameters.map((parameter) => parameter.type);
  visitConstants(context, ...types, node.callingConvention, node.returnType);
}

function rejectUnnamed(parameter: syntax.Parameter): never {
  const { type } = parameter;
  if (type?.kind !== "identifier" || isPrimitive(type.name)) {
    return fail(type ?? mainToken(parameter), "missing parameter name");
  }
  return fail(
    type,
    "missing parameter name or type",
    note(type, `if this is a name, annotate its type: '${type.name}: T'`),
    note(type, `if this is a type, give it a name: 'name: ${type.name}'`),
  );
}

export function visitFunction(node: syntax.FunctionNode, outer: Context): void {
  const { body, modifier } = node;
  checkLibrary(node);
  if (modifier === "inline" && node.callingConvention !== null) {
    fail(node.callingConvention, "explicit callconv incompatible with inline keyword");
  }
  if (body === null && modifier !== "extern")
    fail(mainToken(node), "non-extern function has no body");
  visitConstants(outer, node.alignment, node.addressSpace, node.section);
  if (body === null) {
    if (node.infersErrors) fail(bangOf(node), "function prototype may not have inferred error set");
    return visitSignature(node, outer);
  }

  let context = outer;
  for (const parameter of node.parameters) {
    const name = parameter.name ?? rejectUnnamed(parameter);
    const after = isDiscardName(name) ? context : declare(name, "function parameter", context);
    visitConstants(context, parameter.type);
    context = after;
  }
  visitConstants(context, node.returnType, node.callingConvention);
  visitBlock(body, { ...context, owner: node, isComptime: false }, UNTYPED, true);
  closeScope(context, outer);
}

export function visitGlobal(node: syntax.Variable, context: Context): void {
  if (node.isThreadLocal && node.isConst) {
    fail(tokenIn(node, "threadlocal"), "threadlocal variable cannot be constant");
  }
  checkLibrary(node);
  const isExtern = node.modifier === "extern";
  if (node.value !== null && isExtern) fail(node.value, "extern variables have no initializers");
  if (node.value === null && !isExtern) fail(node, "variables must be initialized");
  if (node.type === null && isExtern) fail(node, "unable to infer variable type");
  visitConstants(context, node.type, node.alignment, node.addressSpace, node.section);
  if (node.value !== null) visit(node.value, context, node.type === null ? UNTYPED : TYPED);
}

export function visitTest(node: syntax.Test, context: Context): void {
  const { name } = node;
  if (name?.kind === "string") {
    if (name.value.includes("\0")) fail(name, "test name cannot contain null bytes");
    if (name.value === "") fail(name, "empty test name must be omitted");
  } else if (name !== null) {
    if (isUnderscore(name)) fail(name, BARE_UNDERSCORE);
    if (!name.quoted && isPrimitive(name.name)) fail(name, "cannot test a primitive");
    const local = findLocal(name.name, context.scope);
    if (local === null) {
      visitIdentifier(name, context, TYPED);
    } else {
      local.usedAt = name;
      const where = note(local.name, `${local.role} declared here`);
      return report(context, name, `cannot test a ${local.role}`, where);
    }
  }
  visitBlock(node.body, { ...context, owner: node, isComptime: false }, UNTYPED, false);
}
