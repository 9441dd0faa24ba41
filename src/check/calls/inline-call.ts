/** An inline call in run-time code: an instance for the arguments known, whose result may be known. */
import { addNote, fail, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { enforce } from "../core/limits.js";
import { constant, effectsOf, nothing, resultOf, sequence } from "../core/nodes.js";
import { Instance } from "../declarations/instance.js";
import { isInert } from "../flow/join.js";
import { types } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import { isComptimeOnly } from "../model/queries.js";
import { InferredErrorSet } from "../types/error-sets.js";
import type { Binding } from "./binding.js";
import { type Invocation, callNode } from "./invoke.js";

function instantiate(
  caller: Frame,
  binding: Binding,
  call: Invocation,
  key: string | null,
): Instance {
  const { declaration } = binding;
  const { namespace, node, name } = declaration;
  const returnType = binding.returnType(() => new InferredErrorSet(declaration, null));
  const instance = new Instance(namespace, node, name, binding.header(returnType), null);
  if (key !== null) declaration.instances.set(key, instance);
  const { unit } = caller;
  const outerRequest = unit.requestedQuota;
  unit.requestedQuota = 0;
  try {
    enforce("comptimeDepth", ++caller.session.callDepth, call.span);
    caller.session.countInstantiation(unit, call.span);
    const { body, returns } = instance.checkInline(caller);
    const only = returns.length === 1 ? returns[0]! : null;
    const result = only && resultOf(only.value);
    instance.diverges = returns.length === 0;
    if (only !== null && result?.kind === "constant") {
      instance.knownResult = result.value;
      instance.returnType = types.void;
      only.replace?.(sequence(effectsOf(only.value), nothing(result.span)));
      const isIdle = (statement: Expression): boolean =>
        isInert(statement) || (statement.kind === "return" && statement.value === null);
      instance.hasWork = !body.statements.every(isIdle);
    } else if (!instance.diverges && isComptimeOnly(returnType)) {
      fail(
        call.span,
        `value with comptime-only type ${quoted(returnType)} depends on runtime control flow`,
        [note(returns[0]!.value.span, "runtime control flow here")],
      );
    } else if (instance.diverges) instance.returnType = types.noreturn;
  } catch (error) {
    if (key !== null) declaration.instances.delete(key);
    addNote(error, call.span, "called inline here");
    throw error;
  } finally {
    caller.session.callDepth--;
  }
  instance.requestedQuota = unit.requestedQuota;
  caller.raiseQuota(outerRequest);
  return instance;
}

export function callInline(caller: Frame, binding: Binding, call: Invocation): Expression {
  caller.countBranch(call.span);
  const key = binding.touchesMutableMemory ? null : `inline${binding.key}`;
  let instance = key === null ? undefined : binding.declaration.instances.get(key);
  if (instance?.state === "running") {
    if (instance.inlinedBy === caller.unit) fail(call.span, "inline call is recursive");
    // The first call is waiting for an error set that needs this one, so they cannot share.
    instance = instantiate(caller, binding, call, null);
  }
  instance ??= instantiate(caller, binding, call, key);
  caller.raiseQuota(instance.requestedQuota);
  const node = callNode(
    { ...call, modifier: "auto" },
    instance,
    instance.returnType,
    binding.runtimeArguments,
  );
  if (instance.knownResult === null) return node;
  const result = constant(instance.knownResult, call.span);
  if (!instance.hasWork) return result;
  return result.type.kind === "void" ? node : sequence([node], result);
}
