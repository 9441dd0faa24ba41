/** Calls of functions, methods and function pointers. */
import type { Call, Expression } from "../../check/model/nodes.js";
import type { FunctionInstance } from "../../check/model/program.js";
import type { FunctionType } from "../../check/model/types.js";
import { carriesWord, isCPointer } from "../../ir/forms.js";
import { isForeignFunction, isPreludeFunction } from "../../ir/program.js";
import { calleeType, directCallee } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import { knownFile } from "../../std/known.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { owningClass } from "../declarations/classes.js";
import { callableOf, callOf, functionValue } from "../declarations/functions.js";
import { asSigned, asUnsigned } from "../numeric/signed-words.js";
import { rounded } from "../support/boundary.js";
import type { Body, Code } from "./body.js";
import { convertForm } from "./convert.js";
import { callWithFlatArguments } from "./flat-arguments.js";
import { keptLiteral } from "./module-constants.js";
import { emitAs, emitOperands, emitValue, notePurpose } from "./values.js";

function tailCall(body: Body, callee: Code, values: readonly Code[]): Code {
  return js.helper("tailCall", body.chained ?? js.FALSE, callee, ...values);
}

function emitDirect(body: Body, node: Call, instance: FunctionInstance): Code {
  const { emitter } = body;
  const { widths, signedWords } = body.lowered.plan;
  const target = body.lowered.reachable.linked(instance);
  const flat = callWithFlatArguments(body, node, instance);
  if (flat !== null) return flat;
  const given = emitOperands(body, node.arguments, (argument, index) => {
    const parameter = instance.parameters[index];
    const wide =
      carriesWord(argument.type) && (parameter === undefined || widths.ofLocal(parameter));
    notePurpose(body, argument, parameter?.name ?? null);
    return emitAs(body, argument, wide);
  });
  const isSearch = knownFile(instance.namespace.file) === "mem.zig";
  const values = given.map((each, index) => {
    if (signedWords.isSignedParameter(target, target.parameters[index])) return asSigned(each);
    return isSearch ? keptLiteral(body, each) : each;
  });
  let code: Code;
  try {
    const callable = callableOf(emitter, instance, node.span);
    if (node.isTail) code = tailCall(body, functionValue(emitter, instance, node.span), values);
    else {
      if (callable.kind !== "function") values[0] = receiverOf(body, instance, values[0]!);
      code = callOf(callable, values);
    }
  } catch (thrown) {
    if (!(thrown instanceof CompileError) || !emitter.keepGoing) throw thrown;
    return js.helper("panic", js.string(thrown.message));
  }
  code.span = node.span;
  if (signedWords.isSignedResult(target)) return asUnsigned(code);
  // The prelude does not know the error sets that its callers declare.
  if (isForeignFunction(target)) code = rounded(emitter, code, node.type);
  if (isPreludeFunction(instance) && node.type.kind === "error_union")
    code = js.cast(code, body.typeOf(node));
  return convertForm(
    body,
    code,
    node.type,
    carriesWord(node.type) && widths.ofResult(instance),
    body.isWide(node),
  );
}

/** A method may be called through an undefined pointer that it never uses. */
function receiverOf(body: Body, instance: FunctionInstance, given: Code): Code {
  if (given.kind !== "present" || given.operand !== js.UNDEFINED) return given;
  return js.member(
    js.reference(owningClass(body.emitter, instance.namespace)!.binding),
    "prototype",
  );
}

function emitIndirect(body: Body, node: Call, callee: Expression): Code {
  const { widths } = body.lowered.plan;
  const type = calleeType(callee) as FunctionType;
  const [target, ...values] = emitOperands(body, [callee, ...node.arguments], (each, index) =>
    index === 0
      ? emitValue(body, each)
      : emitAs(body, each, carriesWord(each.type) && widths.ofSignature(type, index - 1)),
  );
  const present = isCPointer(callee.type) ? js.present(target!) : target!;
  const code = node.isTail ? tailCall(body, present, values) : js.call(present, ...values);
  code.span = node.span;
  const result = body.lowered.plan.isForeign(type) ? rounded(body.emitter, code, node.type) : code;
  return convertForm(
    body,
    result,
    node.type,
    carriesWord(node.type) && widths.ofSignature(type, -1),
    body.isWide(node),
  );
}

export function emitCall(body: Body, node: Call): Code {
  const instance = directCallee(node);
  return instance === null
    ? emitIndirect(body, node, node.callee as Expression)
    : emitDirect(body, node, instance);
}
