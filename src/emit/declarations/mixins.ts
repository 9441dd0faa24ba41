/** A function that a struct takes by `usingnamespace` is a member of that struct's class too. */
import type { FunctionInstance, Namespace } from "../../check/model/program.js";
import type { Emitter } from "../emitter.js";
import { identifier } from "../names.js";
import * as js from "../../output/build.js";
import { owningClass, reserveKey } from "./classes.js";
import { functionValue, parametersOf, resultType } from "./functions.js";

export function forwardMixedIn(
  emitter: Emitter,
  host: Namespace,
  name: string,
  instance: FunctionInstance,
): void {
  const owner = owningClass(emitter, host);
  if (owner === null) return;
  const first = instance.parameters[0]?.type;
  const receiver = first?.kind === "pointer" && first.size === "one" ? first.child : first;
  const isMethod = receiver === host.owner;
  const parameters = parametersOf(emitter, instance).slice(isMethod ? 1 : 0);
  const values = parameters.map(({ binding }) => js.reference(binding));
  const callee = functionValue(emitter, instance, instance.node);
  const call = js.call(callee, ...(isMethod ? [js.literal("this")] : []), ...values);
  owner.members.push({
    kind: "method",
    key: reserveKey(owner, identifier(name), !isMethod),
    modifier: isMethod ? "" : "static",
    definition: { parameters, result: resultType(emitter, instance), body: [js.returns(call)] },
    comments: [],
    order: host.span.end,
  });
}
