/** Turns a function's header into its type. */
import type { ByteString, Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { declaredHere, fail, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { evaluateDefined, evaluateType } from "../evaluate.js";
import { errorUnionType, functionType } from "../model/intern.js";
import { isComptimeOnly } from "../model/queries.js";
import type { ErrorSetType, FunctionType, Type, UnionType } from "../model/types.js";
import type { UnionValue } from "../model/values.js";
import { namesUsedIn } from "../types/captures.js";
import { validateErrorPayload } from "../types/type-expressions.js";
import { explainNotExtern, isOpaque } from "../types/validity.js";

export const C_CONVENTION = "x86_64_sysv";

export function isZigConvention(convention: string): boolean {
  return convention === "auto" || convention === "inline" || convention === "async";
}

export function conventionOfValue(value: UnionValue): string {
  return (value.type as UnionType).fields[value.fieldIndex]!.name;
}

function conventionOf(frame: Frame, node: syntax.FunctionNode): string {
  const written = node.callingConvention;
  if (written === null) {
    if (node.modifier === "inline") return "inline";
    const isForeign = node.modifier === "extern" && node.library !== "zig2ts";
    return isForeign || node.modifier === "export" ? C_CONVENTION : "auto";
  }
  // The common case needs none of std's target tables.
  if (written.kind === "enum_literal" && written.name === "c") return C_CONVENTION;
  const type = frame.session.builtinType("CallingConvention");
  const reason = because("calling convention must be comptime-known");
  const convention = conventionOfValue(evaluateDefined(frame, written, type, reason) as UnionValue);
  if (!isZigConvention(convention) && convention !== "naked" && !convention.startsWith("x86_64")) {
    const architecture = convention.split("_")[0]!;
    fail(
      written,
      `calling convention '${convention}' only available on architectures '${architecture}'`,
    );
  }
  return convention;
}

function mentionsAny(node: syntax.Node, names: readonly ByteString[]): boolean {
  if (names.length === 0) return false;
  if (node.kind === "identifier") return names.includes(node.name);
  const used = namesUsedIn(node);
  return names.some((name) => used.has(name));
}

export function validateParameterType(type: Type, span: Span): void {
  if (isOpaque(type)) {
    fail(span, `parameter of opaque type ${quoted(type)} not allowed`, declaredHere(type));
  }
  if (type.kind === "noreturn") fail(span, `parameter of type ${quoted(type)} not allowed`);
}

export function validateReturnType(type: Type, span: Span): void {
  if (isOpaque(type)) {
    fail(span, `opaque return type ${quoted(type)} not allowed`, declaredHere(type));
  }
}

export function validateVariadic(convention: string, span: Span): void {
  if (convention === C_CONVENTION || convention === "x86_64_win") return;
  fail(span, `variadic function does not support '${convention}' calling convention`, [
    note(span, "supported calling conventions: 'x86_64_sysv', 'x86_64_x32', 'x86_64_win'"),
  ]);
}

/** A type that names an earlier parameter is generic, and is evaluated at each call instead. */
export function checkFunctionType(
  frame: Frame,
  node: syntax.FunctionNode,
  inferErrors: ((isGeneric: boolean) => ErrorSetType) | null = null,
): FunctionType {
  const callingConvention = conventionOf(frame, node);
  const earlier: ByteString[] = [];
  const parameters = node.parameters.map((parameter) => {
    const { isComptime, isNoalias, type: written } = parameter;
    const isKnown = written !== null && !mentionsAny(written, earlier);
    const type = isKnown ? evaluateType(frame, written) : null;
    if (parameter.name !== null) earlier.push(parameter.name.text);
    if ((isComptime || type === null) && !isZigConvention(callingConvention)) {
      const kind = isComptime ? "comptime" : "generic";
      const where = `in function with calling convention '${callingConvention}'`;
      fail(parameter, `${kind} parameters not allowed ${where}`);
    }
    if (type !== null) {
      validateParameterType(type, parameter);
      const pointer = type.kind === "optional" ? type.child : type;
      if (isNoalias && pointer.kind !== "pointer") {
        fail(parameter, "non-pointer parameter declared noalias");
      }
    }
    return { type, isComptime, isNoalias };
  });
  let returnType = mentionsAny(node.returnType, earlier)
    ? null
    : evaluateType(frame, node.returnType);
  if (returnType !== null) validateReturnType(returnType, node.returnType);
  if (returnType !== null && inferErrors !== null && node.infersErrors) {
    validateErrorPayload(returnType, node.returnType);
    const isGeneric = parameters.some((each) => each.isComptime || each.type === null);
    returnType = errorUnionType(inferErrors(isGeneric), returnType);
  }
  if (node.isVariadic) validateVariadic(callingConvention, node.callingConvention ?? node);
  if (node.modifier === "noinline" && callingConvention === "inline") {
    fail(node.callingConvention, "'noinline' function cannot have calling convention 'inline'");
  }
  return functionType({ parameters, returnType, callingConvention, isVariadic: node.isVariadic });
}

/** Left until the function is used, since it needs the layout of the types. */
export function validateForeignSignature(type: FunctionType, node: syntax.FunctionNode): void {
  const { callingConvention, returnType } = type;
  if (isZigConvention(callingConvention)) return;
  const where = `not allowed in function with calling convention '${callingConvention}'`;
  type.parameters.forEach((parameter, index) => {
    const span = node.parameters[index] ?? node;
    const notes = parameter.type && explainNotExtern(parameter.type, span, "parameter");
    if (notes) fail(span, `parameter of type ${quoted(parameter.type!)} ${where}`, notes);
  });
  const notes = returnType && explainNotExtern(returnType, node.returnType, "result");
  if (notes) fail(node.returnType, `return type ${quoted(returnType)} ${where}`, notes);
}

export function isGenericFunction(type: FunctionType): boolean {
  return (
    type.returnType === null ||
    type.parameters.some(
      (parameter) =>
        parameter.isComptime || parameter.type === null || isComptimeOnly(parameter.type),
    )
  );
}
