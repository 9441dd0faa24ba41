/** The initial values of container-level constants and variables. */
import type { Global } from "../../check/model/program.js";
import { isObject } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import { lazyForm } from "../../output/order.js";
import type * as output from "../../output/tree.js";
import { Body } from "../body/body.js";
import { emitAs } from "../body/values.js";
import { enumLiteral } from "../declarations/aliases.js";
import { initialOf } from "../declarations/globals.js";
import type { Emitter } from "../emitter.js";
import { blankOf, storeOver } from "../support/operations.js";
import { typeOf } from "../types.js";

/** Under `isolatedDeclarations`, any other value that a module exports needs its type written. */
function hasEvidentType(value: output.Expression): boolean {
  return value.kind === "literal" && /^(?:-?\d|"|true$|false$)/.test(value.text);
}

export function defineGlobal(
  emitter: Emitter,
  global: Global,
  declaration: output.Declaration,
  isBoxed: boolean,
): void {
  const { binding } = declaration;
  const wide = emitter.lowered.plan.widths.ofGlobal(global);
  const initial = initialOf(emitter, global);
  const body = new Body(emitter, global.namespace, null);
  const own = typeOf(emitter, global.type, wide);
  const type = isBoxed ? js.preludeType("Box", own) : own;
  const box = (value: output.Expression): output.Expression =>
    isBoxed
      ? { kind: "new", callee: js.prelude("Box"), typeArguments: [own], arguments: [value] }
      : value;
  const isVariable = !global.node.isConst && !isBoxed && !isObject(global.type);
  const isEnum =
    isVariable &&
    initial.kind === "constant" &&
    initial.value.kind === "enum" &&
    initial.type.kind === "enum";
  const value = isEnum
    ? enumLiteral(initial.type, initial.value.value)
    : emitAs(body, initial, wide);
  if (!binding.lazy && body.statements.length === 0) {
    const isComptimeNumber =
      global.type.kind === "comptime_int" || global.type.kind === "comptime_float";
    const isUntyped = isComptimeNumber || (global.node.isConst && global.node.type === null);
    const isPlain = isUntyped && hasEvidentType(value);
    declaration.statements.push({
      ...js.variable(
        isVariable ? "let" : "const",
        binding,
        box(value),
        isPlain && !isBoxed ? null : type,
      ),
      span: global.node,
    });
    return;
  }
  // The global exists before its value does, so that the value can point at it.
  binding.lazy = true;
  const cache = js.binding(`${binding.name}Cache`, binding.module, true);
  const cached = js.reference(cache);
  const fill =
    isBoxed || isObject(global.type)
      ? [
          js.run(js.assignment(cached, box(blankOf(emitter, global.type, wide)))),
          ...body.statements,
          js.run(
            isBoxed
              ? js.assignment(js.member(cached, "value"), value)
              : storeOver(emitter, cached, value, global.type, wide),
          ),
        ]
      : [...body.statements, js.run(js.assignment(cached, value))];
  declaration.statements = lazyForm(binding, cache, type, [
    js.when(js.binary(cached, "===", js.UNDEFINED), fill),
    js.returns(cached),
  ]).map((each) => ({ ...each, span: global.node }));
}

/** A number is a static constant, and an object a static getter that makes it anew. */
export function defineStaticMember(
  emitter: Emitter,
  global: Global,
  key: string,
  comments: readonly output.Statement[],
): output.ClassMember {
  const wide = emitter.lowered.plan.widths.ofGlobal(global);
  const body = new Body(emitter, global.namespace, null);
  const value = emitAs(body, initialOf(emitter, global), wide);
  const { node: span, type } = global;
  if (!isObject(type)) {
    const written = hasEvidentType(value) ? null : typeOf(emitter, type, wide);
    return { kind: "constant", key, type: written, value, comments, order: -1.5, span };
  }
  const definition = {
    parameters: [],
    result: typeOf(emitter, type, wide),
    body: [...body.statements, js.returns(value)],
  };
  return {
    kind: "method",
    key,
    modifier: "static get",
    definition,
    comments,
    order: span.start,
    span,
  };
}
