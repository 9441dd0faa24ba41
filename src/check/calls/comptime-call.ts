/** Runs a function at comptime, and remembers the result where nothing could change it. */

import { Frame } from "../core/frame.js";
import { enforce } from "../core/limits.js";
import { constant } from "../core/nodes.js";
import { CALLED_AT_COMPTIME, noteComptimeCall } from "../core/reasons.js";
import { retype } from "../core/values.js";
import { implicitReturn, inferredSetOf } from "../declarations/instance.js";
import { checkFlow, knownValue } from "../evaluate.js";
import { findMutableMemory } from "../memory/allocations.js";
import { errorSetType, errorUnionType, types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { ErrorUnionType } from "../model/types.js";
import type { Value } from "../model/values.js";
import { InferredErrorSet } from "../types/error-sets.js";
import type { Binding } from "./binding.js";
import type { Invocation } from "./invoke.js";

function run(caller: Frame, binding: Binding, call: Invocation): Value {
  const { declaration } = binding;
  const { node, name } = declaration;
  const returnType = binding.returnType(() => new InferredErrorSet(declaration, null));
  const inferred = node.infersErrors ? inferredSetOf(returnType) : null;
  const frame = new Frame(caller.session, caller.unit, name, binding.scope, CALLED_AT_COMPTIME);
  frame.region = caller.region;
  frame.function = {
    node,
    name,
    returnType,
    comptimeArguments: binding.values,
    isComptimeCall: true,
    type: null,
    returns: null,
  };
  let value: Value;
  if (inferred !== null) inferred.isOpen = true;
  try {
    enforce("comptimeDepth", ++caller.session.callDepth, call.span);
    const outcome = checkFlow(frame, node.body!, null);
    const result = outcome.kind === "return" ? outcome.value! : implicitReturn(frame, node.body!);
    value = knownValue(result, CALLED_AT_COMPTIME);
  } catch (error) {
    noteComptimeCall(error, call.span, binding.reason!);
    throw error;
  } finally {
    caller.session.callDepth--;
  }
  if (inferred === null) return value;
  // The set of a comptime call holds only what that one evaluation could have returned.
  inferred.isOpen = false;
  const names = inferred.resolve(call.span);
  const set = names === null ? types.anyerror : errorSetType(names);
  return retype(value, errorUnionType(set, (returnType as ErrorUnionType).payload));
}

export function callAtComptime(caller: Frame, binding: Binding, call: Invocation): Expression {
  const { unit } = caller;
  caller.countBranch(call.span);
  if (binding.touchesMutableMemory) return constant(run(caller, binding, call), call.span);
  const { key, declaration } = binding;
  const remembered = declaration.rememberedCalls.get(key);
  if (remembered !== undefined) {
    caller.raiseQuota(remembered.branchQuota);
    return constant(remembered.result, call.span);
  }
  const outerRequest = unit.requestedQuota;
  unit.requestedQuota = 0;
  const logged = caller.session.compileLog.length;
  const result = run(caller, binding, call);
  if (findMutableMemory(result) === null && logged === caller.session.compileLog.length) {
    declaration.rememberedCalls.set(key, { result, branchQuota: unit.requestedQuota });
  }
  caller.raiseQuota(outerRequest);
  return constant(result, call.span);
}
