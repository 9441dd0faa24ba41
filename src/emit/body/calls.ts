/** Calls of functions, methods and function pointers. */
import type { Call, Expression } from "../../check/model/nodes.js";
import type { FunctionInstance } from "../../check/model/program.js";
import type { FunctionType } from "../../check/model/types.js";
import { calleeType } from "../../analysis/effects.js";
import { carriesWord, isCPointer } from "../../ir/forms.js";
import { directCallee } from "../../ir/walk.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { owningClass } from "../declarations/classes.js";
import { callableOf, functionValue } from "../declarations/functions.js";
import { asSigned, asUnsigned } from "../declarations/word-fields.js";
import { isStd } from "../emitter.js";
import * as js from "../../output/build.js";
import type { Body, Code } from "./body.js";
import { convertForm } from "./convert.js";
import { callWithFlatArguments } from "./flat-arguments.js";
import { keptLiteral } from "./module-constants.js";
import { emitOperands, emitSteady, emitValue, notePurpose } from "./values.js";

function tailCall(body: Body, callee: Code, values: readonly Code[]): Code {
  return js.helper("tailCall", body.chained ?? js.FALSE, callee, ...values);
}

function emitDirect(body: Body, node: Call, instance: FunctionInstance): Code {
  const { emitter } = body;
  const { widths, unboxed } = body.lowered;
  const target = body.lowered.reachable.linked(instance);
  const given = emitOperands(body, node.arguments, (argument, index) => {
    const parameter = instance.parameters[index];
    const wide =
      carriesWord(argument.type) && (parameter === undefined || widths.ofLocal(parameter));
    notePurpose(body, argument, parameter?.name ?? null);
    // No method of std's changes, behind a receiver that it took by value, what it still reads of it.
    const isStdReceiver =
      index === 0 && argument.type === instance.namespace.owner && isStd(instance.namespace.file);
    return emitSteady(
      body,
      argument,
      wide,
      node.arguments.slice(index + 1),
      isStdReceiver ? null : instance,
    );
  });
  const isSearch =
    isStd(instance.namespace.file) && instance.namespace.file.relativePath === "mem.zig";
  const values = given.map((each, index) => {
    if (unboxed.isSignedParameter(target, target.parameters[index])) return asSigned(each);
    return isSearch ? keptLiteral(body, each) : each;
  });
  let code: Code;
  try {
    const callable = callableOf(emitter, instance, node.span);
    const call = (each: readonly Code[]): Code =>
      callable.kind === "function"
        ? js.call(js.reference(callable.binding), ...each)
        : js.method(each[0]!, callable.key, ...each.slice(1));
    if (node.isTail) code = tailCall(body, functionValue(emitter, instance, node.span), values);
    else {
      if (callable.kind !== "function") values[0] = receiverOf(body, instance, values[0]!);
      code = callWithFlatArguments(body, node, instance, values, call) ?? call(values);
    }
  } catch (thrown) {
    if (!(thrown instanceof CompileError) || !emitter.keepGoing) throw thrown;
    return js.helper("panic", js.string(thrown.message));
  }
  code.span = node.span;
  if (unboxed.isSignedResult(target)) return asUnsigned(code);
  // The prelude does not know the error sets that its callers declare.
  const isHost = instance.node.kind === "function" && instance.node.library === "zig2ts";
  if (isHost && node.type.kind === "error_union") code = js.cast(code, body.typeOf(node));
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
  const { widths } = body.lowered;
  const type = calleeType(callee) as FunctionType;
  const [target, ...values] = emitOperands(body, [callee, ...node.arguments], (each, index) =>
    index === 0
      ? emitValue(body, each)
      : emitSteady(
          body,
          each,
          carriesWord(each.type) && widths.ofSignature(type, index - 1),
          node.arguments.slice(index),
          type,
        ),
  );
  const present = isCPointer(callee.type) ? js.present(target!) : target!;
  const code = node.isTail ? tailCall(body, present, values) : js.call(present, ...values);
  code.span = node.span;
  return convertForm(
    body,
    code,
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
