/**
 * An engine does without the object of a flat element only if it inlines both the read and what takes
 * it. A long function, such as std's block sort, has no budget left for that, so a short one does both.
 *
 *     lessThan(context, items[a], items[b])      lessThanAt(context, items, a, items, b)
 */
import type { Call } from "../../check/model/nodes.js";
import type { FunctionInstance } from "../../check/model/program.js";
import { countNodes } from "../../ir/walk.js";
import { isStd } from "../emitter.js";
import { identifier } from "../names.js";
import * as js from "../../output/build.js";
import type { Parameter } from "../../output/tree.js";
import { isFlat } from "../support/flat.js";
import { elementRead } from "../support/operations.js";
import { typeOf } from "../types.js";
import type { Body, Code } from "./body.js";

/** In nodes of the typed tree. */
const LONG_FUNCTION = 1000;

function isLongInStd({ emitter, instance, lowered }: Body): boolean {
  const tree =
    instance && isStd(instance.namespace.file) && lowered.reachable.functions.get(instance);
  if (!tree) return false;
  return emitter.once("long function", tree, () => countNodes(tree) > LONG_FUNCTION);
}

/** `call` makes the plain call from its arguments. Null where that is as good. */
export function callWithFlatArguments(
  body: Body,
  node: Call,
  callee: FunctionInstance,
  values: readonly Code[],
  call: (values: readonly Code[]) => Code,
): Code | null {
  const { emitter } = body;
  if (node.type.kind !== "bool" || !isLongInStd(body)) return null;
  const reads = values.map((value, index) =>
    isFlat(emitter, node.arguments[index]!.type) ? elementRead(value) : null,
  );
  if (reads.every((read) => read === null)) return null;
  const forms = emitter.once("flat arguments", callee, () => new Map<string, Code>());
  const module = emitter.moduleOf(body.namespace.file);
  const key = JSON.stringify([module.path, reads.map((read) => read?.method)]);
  if (!forms.has(key)) {
    const parameters: Parameter[] = [];
    const take = (name: string, type: Parameter["type"]): Code => {
      parameters.push({ binding: js.temporary(name), type });
      return js.reference(parameters.at(-1)!.binding);
    };
    const given = node.arguments.map(({ type }, index) => {
      const [read, parameter] = [reads[index], callee.parameters[index]!];
      const own = typeOf(emitter, type, body.lowered.widths.ofLocal(parameter));
      if (!read) return take(identifier(parameter.name?.replace(/^_$/, "unused") ?? "value"), own);
      const run = take("items", js.preludeType("Slice", own));
      return js.method(run, read.method, take("index", js.preludeType("usize")));
    });
    const order = body.instance!.node.start - 0.5;
    const { binding, statements } = emitter.declare(
      `${identifier(callee.name)}At`,
      module,
      order,
      true,
    );
    const result = typeOf(emitter, node.type, false);
    const definition = { parameters, result, body: [js.returns(call(given))] };
    statements.push({ kind: "function", binding, definition });
    forms.set(key, js.reference(binding));
  }
  return js.call(
    forms.get(key)!,
    ...values.flatMap((value, index) => {
      const read = reads[index];
      return read ? [read.run, read.index] : [value];
    }),
  );
}
