/**
 * An engine does without the object of a flat element only if it inlines both the read and what takes
 * it. A long function, such as a block sort, has no budget left for that, so a short one does both.
 *
 *     lessThan(context, items[a], items[b])      lessThanAt(context, items, a, items, b)
 */
import type { Call } from "../../check/model/nodes.js";
import type { FunctionInstance } from "../../check/model/program.js";
import { hasSentinel } from "../../ir/forms.js";
import { hasEffects } from "../../ir/order.js";
import { countNodes } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import type { Parameter } from "../../output/tree.js";
import { callableOf, callOf } from "../declarations/functions.js";
import { identifier } from "../names.js";
import { typeOf } from "../types.js";
import type { Body, Code } from "./body.js";
import { isWideLocal } from "./locals.js";
import { emitIndexed, ONCE } from "./places.js";
import { emitAs } from "./values.js";

/** In nodes of the typed tree. */
const LONG_FUNCTION = 1000;

function isLong({ emitter, instance, lowered }: Body): boolean {
  const tree = instance && lowered.reachable.functions.get(instance);
  if (!tree) return false;
  return emitter.once("long function", tree, () => countNodes(tree) > LONG_FUNCTION);
}

/** Null where a plain call is as good. */
export function callWithFlatArguments(
  body: Body,
  node: Call,
  callee: FunctionInstance,
): Code | null {
  const { emitter } = body;
  const { plan } = body.lowered;
  if (node.type.kind !== "bool" || node.isTail || callee.body === null || !isLong(body))
    return null;
  const reads = node.arguments.map((each) => {
    const read = each.kind === "copy" ? each.operand : each;
    return read.kind === "element" && plan.isFlat(read.type) && !hasSentinel(read.base.type)
      ? read
      : null;
  });
  if (reads.every((read) => read === null) || node.arguments.some(hasEffects)) return null;
  if (callee.parameters.some((each) => plan.signedWords.isSignedParameter(callee, each)))
    return null;
  const methods = reads.map((read) => read && (read.isChecked ? "at" : "get"));
  const forms = emitter.once("flat arguments", callee, () => new Map<string, Code>());
  const module = emitter.moduleOf(body.namespace.file);
  const key = JSON.stringify([module.path, methods]);
  if (!forms.has(key)) {
    const parameters: Parameter[] = [];
    const take = (name: string, type: Parameter["type"]): Code => {
      parameters.push({ binding: js.temporary(name), type });
      return js.reference(parameters.at(-1)!.binding);
    };
    const given = node.arguments.map(({ type }, index) => {
      const [method, parameter] = [methods[index], callee.parameters[index]!];
      const own = typeOf(emitter, type, body.lowered.plan.widths.ofLocal(parameter));
      if (!method)
        return take(identifier(parameter.name?.replace(/^_$/, "unused") ?? "value"), own);
      const run = take("items", js.preludeType("Slice", own));
      return js.method(run, method, take("index", js.preludeType("usize")));
    });
    const order = body.instance!.node.start - 0.5;
    const { binding, statements } = emitter.declare(
      `${identifier(callee.name)}At`,
      module,
      order,
      true,
    );
    const result = typeOf(emitter, node.type, false);
    const definition = {
      parameters,
      result,
      body: [js.returns(callOf(callableOf(emitter, callee, node.span), given))],
    };
    statements.push({ kind: "function", binding, definition });
    forms.set(key, js.reference(binding));
  }
  const values = node.arguments.flatMap((argument, position) => {
    const read = reads[position];
    if (!read) return [emitAs(body, argument, isWideLocal(body, callee.parameters[position]!))];
    const { run, index } = emitIndexed(body, read, ONCE);
    return [run, index];
  });
  return js.call(forms.get(key)!, ...values);
}
