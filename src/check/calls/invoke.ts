/** A call: at comptime, inline, of a generic instance, or through a pointer. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { fail, failUndefined, note, quoted } from "../core/errors.js";
import { type Frame, type Reason, because } from "../core/frame.js";
import { failAtComptime } from "../core/reasons.js";
import type { DeclaredFunction } from "../declarations/function.js";
import { Instance } from "../declarations/instance.js";
import { isGenericFunction } from "../declarations/signature.js";
import { check, failNotKnown } from "../evaluate.js";
import { addressOf, dereferencePlace, load, valuePlace } from "../expressions/places.js";
import { isUninstantiable } from "../layout.js";
import { types } from "../model/intern.js";
import type { Call, Expression } from "../model/nodes.js";
import { isComptimeOnly } from "../model/queries.js";
import type { FunctionType, Type } from "../model/types.js";
import { InferredErrorSet } from "../types/error-sets.js";
import { pointerIn } from "../types/properties.js";
import { explainComptimeOnly, explainNotExtern } from "../types/validity.js";
import { Binding } from "./binding.js";
import { callAtComptime } from "./comptime-call.js";
import { callInline } from "./inline-call.js";

/** Either still to be checked, with the parameter's type as its result type, or checked already. */
export interface Argument {
  readonly written: syntax.Node | null;
  readonly value: Expression | null;
}

export interface Invocation {
  readonly callee: Expression;
  readonly arguments: readonly Argument[];
  readonly span: Span;
  readonly calleeSpan: Span;
  /** A tag of `std.builtin.CallModifier`. */
  readonly modifier: string;
  readonly isMethod: boolean;
}

function signatureOf({ callee, calleeSpan }: Invocation): FunctionType {
  const { type } = callee;
  if (type.kind === "function") return type;
  const pointer = pointerIn(type);
  if (type.kind === "pointer" && type.child.kind === "function") return type.child;
  if (type.kind === "optional" && (pointer?.child ?? type.child).kind === "function") {
    const advice = note(calleeSpan, "consider using '.?', 'orelse' or 'if'");
    fail(calleeSpan, `cannot call optional type ${quoted(type)}`, [advice]);
  }
  return fail(calleeSpan, `type ${quoted(type)} not a function`);
}

function declarationOf(frame: Frame, { callee, calleeSpan }: Invocation): DeclaredFunction | null {
  if (callee.kind !== "constant") return null;
  let { value } = callee;
  if (value.kind === "undefined") failUndefined(calleeSpan);
  if (value.kind === "pointer") {
    if (value.target.kind === "address") return null;
    const loaded = load(frame, dereferencePlace(callee, calleeSpan));
    if (loaded.kind === "constant") value = loaded.value;
  }
  return value.kind === "function" ? (value.declaration as DeclaredFunction) : null;
}

function validateCount(
  call: Invocation,
  type: FunctionType,
  declaration: DeclaredFunction | null,
): void {
  const [wanted, found] = [type.parameters.length, call.arguments.length];
  if (wanted === found || (type.isVariadic && found > wanted)) return;
  const implicit = call.isMethod ? 1 : 0;
  const prefix = `${call.isMethod ? "member function " : ""}expected ${type.isVariadic ? "at least " : ""}`;
  const notes = declaration === null ? [] : [note(declaration.node, "function declared here")];
  fail(
    call.calleeSpan,
    `${prefix}${wanted - implicit} argument(s), found ${found - implicit}`,
    notes,
  );
}

export function checkArgument(
  frame: Frame,
  argument: Argument,
  type: Type | null,
  declared: Span | null,
): Expression {
  const value = argument.value ?? check(frame, argument.written!, type);
  if (type === null || value.type === type) return value;
  const explain = declared && (() => [note(declared, "parameter type declared here")]);
  return coerce(frame, value, type, argument.written ?? value.span, explain);
}

function checkVariadic(frame: Frame, argument: Argument): Expression {
  const value = checkArgument(frame, argument, null, null);
  const { type, span } = value;
  if (frame.isInTypeOf) return value;
  if (type.kind === "comptime_int" || type.kind === "comptime_float") {
    fail(
      span,
      "integer and float literals passed to variadic function must be casted to a fixed-size number type",
    );
  }
  if (type.kind === "array") fail(span, "arrays must be passed by reference to variadic function");
  if (type.kind === "function") return addressOf(frame, valuePlace(value), span);
  const notes = explainNotExtern(type, span, "parameter");
  if (notes !== null) fail(span, `cannot pass ${quoted(type)} to variadic function`, notes);
  return value;
}

export function callNode(
  call: Invocation,
  callee: Call["callee"],
  type: Type,
  given: readonly Expression[],
): Call {
  const isTail = call.modifier === "always_tail";
  const hasNoResult = type.kind !== "error_union" && isUninstantiable(type);
  return {
    kind: "call",
    type: hasNoResult ? types.noreturn : type,
    span: call.span,
    callee,
    arguments: given,
    isTail,
  };
}

function plainCall(
  frame: Frame,
  call: Invocation,
  type: FunctionType,
  declaration: DeclaredFunction | null,
): Expression {
  const given = call.arguments.map((argument, index) => {
    const parameter = type.parameters[index];
    if (parameter === undefined) return checkVariadic(frame, argument);
    return checkArgument(
      frame,
      argument,
      parameter.type,
      declaration?.node.parameters[index]?.type ?? null,
    );
  });
  return callNode(call, declaration?.instance ?? call.callee, type.returnType!, given);
}

function comptimeReason(
  frame: Frame,
  call: Invocation,
  returnType: Type | null,
  isInline: boolean,
  declaration: DeclaredFunction | null,
): Reason | null {
  if (frame.comptime !== null) return frame.comptime;
  if (call.modifier === "compile_time") {
    return because("'.compile_time' call modifier forces comptime evaluation", call.span);
  }
  if (isInline || returnType === null || !isComptimeOnly(returnType)) return null;
  return comptimeOnlyResult("function with", returnType, call, declaration);
}

function comptimeOnlyResult(
  subject: string,
  type: Type,
  call: Invocation,
  declaration: DeclaredFunction | null,
): Reason {
  const message = `call to ${subject} comptime-only return type ${quoted(type)} is evaluated at comptime`;
  const written = declaration?.node.returnType;
  return because(message, call.span, () => [
    ...(written === undefined ? [] : [note(written, "return type declared here")]),
    ...explainComptimeOnly(type, call.span),
  ]);
}

function validateModifier(
  frame: Frame,
  call: Invocation,
  type: FunctionType,
  declaration: DeclaredFunction | null,
): void {
  const { modifier, span } = call;
  if (type.callingConvention === "naked" || /interrupt/.test(type.callingConvention)) {
    const notes = declaration === null ? [] : [note(declaration.node, "function declared here")];
    fail(
      call.calleeSpan,
      `unable to call function with calling convention '${type.callingConvention}'`,
      notes,
    );
  }
  if (modifier === "auto") return;
  const own = frame.function?.type;
  if (
    modifier === "always_tail" &&
    frame.comptime === null &&
    own &&
    !isGenericFunction(own) &&
    own !== type
  ) {
    const inferred =
      own.returnType?.kind === "error_union" && own.returnType.errorSet instanceof InferredErrorSet;
    const subject = `type of function being called ${quoted(type)}`;
    if (!inferred)
      fail(
        span,
        `unable to perform tail call: ${subject} does not match type of calling function ${quoted(own)}`,
      );
  }
  const isNever = modifier === "never_inline" || modifier === "never_tail";
  if (isNever && frame.comptime !== null)
    fail(span, `unable to perform '${modifier}' call at compile-time`);
  if (isNever && type.callingConvention === "inline") {
    fail(span, `cannot perform inline call with '${modifier}' modifier`);
  }
  if ((modifier === "always_inline" || modifier === "compile_time") && declaration === null) {
    fail(call.calleeSpan, `modifier '${modifier}' requires a comptime-known function`);
  }
  if (modifier === "always_inline" && declaration?.node.modifier === "noinline") {
    fail(span, "inline call of noinline function");
  }
}

export function invoke(frame: Frame, call: Invocation): Expression {
  const declaration = declarationOf(frame, call);
  const seen = signatureOf(call);
  // Behind a cast pointer the caller's view of the type is what counts.
  const isDirect =
    declaration !== null &&
    (call.callee.type.kind === "function" || seen === declaration.type || frame.comptime !== null);
  const type = isDirect ? declaration.type : seen;
  validateCount(call, type, declaration);
  validateModifier(frame, call, type, declaration);
  const isInline = type.callingConvention === "inline" || call.modifier === "always_inline";
  const reason = comptimeReason(frame, call, type.returnType, isInline, declaration);
  if (reason === null && !isInline && !isGenericFunction(type)) {
    if (frame.function?.type?.callingConvention === "naked")
      fail(call.span, "runtime call not allowed in naked function");
    return plainCall(frame, call, type, isDirect ? declaration : null);
  }
  if (declaration === null) {
    const what = isInline ? "function being called inline" : "generic function being called";
    failNotKnown(call.calleeSpan, reason ?? because(`${what} must be comptime-known`));
  }
  if (declaration.node.modifier === "extern" && (reason !== null || isInline)) {
    if (reason === null) fail(call.span, "inline call of extern function");
    failAtComptime(call.span, "comptime call of extern function", reason);
  }
  const binding = new Binding(frame, declaration, call, reason, isInline);
  if (reason !== null) return callAtComptime(frame, binding, call);
  return isInline ? callInline(frame, binding, call) : callGeneric(frame, binding, call);
}

export function callGeneric(frame: Frame, binding: Binding, call: Invocation): Expression {
  const { declaration, key } = binding;
  let instance = declaration.instances.get(key);
  if (instance === undefined) {
    const returnType = binding.returnType(() => new InferredErrorSet(declaration, () => instance!));
    if (isComptimeOnly(returnType)) {
      const reason = comptimeOnlyResult(
        "generic function instantiated with",
        returnType,
        call,
        declaration,
      );
      return callAtComptime(frame, binding.atComptime(reason), call);
    }
    binding.rejectMutableArguments();
    const { namespace, node, name, type } = declaration;
    instance =
      declaration.instances.get(key) ??
      new Instance(namespace, node, name, binding.header(returnType), type);
    instance.unit.depth = frame.session.countInstantiation(frame.unit, call.span);
    instance.instantiatedAt ??= call.span;
    declaration.instances.set(key, instance);
  }
  instance.unit.branchQuota = Math.max(instance.unit.branchQuota, frame.unit.branchQuota);
  return callNode(call, instance, instance.returnType, binding.runtimeArguments);
}
