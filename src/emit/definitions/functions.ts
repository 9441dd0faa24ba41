/** The parameters and the body of a function. */
import type { FunctionInstance } from "../../check/model/program.js";
import { annotateCycles } from "../../output/annotate.js";
import * as js from "../../output/build.js";
import { seemsToGoOn, tidy } from "../../output/tidy.js";
import type * as output from "../../output/tree.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { decodeByteString } from "../../syntax/source.js";
import { emitFunctionBody } from "../body/blocks.js";
import { Body } from "../body/body.js";
import { bindLocal } from "../body/locals.js";
import { argumentChecks } from "../declarations/arguments.js";
import {
  functionValue,
  hasTailCall,
  parameterName,
  parameterType,
  resultType,
} from "../declarations/functions.js";
import type { Emitter } from "../emitter.js";
import { asUnsigned } from "../numeric/signed-words.js";
import { lenientForm, rounded } from "../support/boundary.js";
import { copyOf } from "../support/operations.js";

export function defineFunction(
  emitter: Emitter,
  instance: FunctionInstance,
  isMethod: boolean,
): output.FunctionBody {
  const { reachable, roots, plan, goal } = emitter.lowered;
  const { widths, signedWords } = plan;
  const tree = reachable.functions.get(instance);
  if (!tree)
    throw new CompileError(instance.node, `'${decodeByteString(instance.name)}' does not compile`);
  const body = new Body(emitter, instance.namespace, instance);
  const isPublic =
    emitter
      .once("public functions", null, () => new Set(goal === "library" ? roots.functions : []))
      .has(instance) && ![...roots.hooks.values()].includes(instance);
  const parameters: output.Parameter[] = [];
  instance.parameters.forEach((local, index) => {
    const wide = widths.ofLocal(local);
    const isUsed = plan.variables.of(local).uses > 0;
    const own = (code: output.Expression): output.Expression =>
      isUsed && plan.copiedParameters.has(local)
        ? copyOf(emitter, code, local.type, wide, true)
        : code;
    if (isMethod && index === 0) {
      const self = js.literal("this");
      return bindLocal(body, local, body.hold(own(self), parameterName(local), null));
    }
    const binding = js.binding(parameterName(local));
    const code = js.reference(binding);
    const lenient = isPublic ? lenientForm(emitter, local.type, wide) : null;
    const isSigned = signedWords.isSignedParameter(instance, local);
    const type = isSigned
      ? js.preludeType("i32")
      : (lenient?.type ?? parameterType(emitter, local));
    parameters.push({ binding, type });
    if (isSigned) body.push(js.run(js.assignment(code, asUnsigned(code))));
    body.fixed.add(binding);
    if (isPublic)
      body.push(
        ...argumentChecks(
          emitter,
          code,
          local.type,
          widths.ofLocal(local),
          `${decodeByteString(instance.name)}(${binding.name})`,
        ),
      );
    if (isUsed && plan.isCalledByJavaScript(instance)) {
      const received = lenient?.convert(code) ?? rounded(emitter, own(code), local.type);
      if (received !== code) body.push(js.run(js.assignment(code, received)));
    }
    bindLocal(body, local, code);
  });
  if (hasTailCall(tree))
    body.chained = body.hold(
      js.helper("isChained", functionValue(emitter, instance, instance.node)),
      "chained",
    );
  emitFunctionBody(body, tree);
  tidy(body.statements);
  annotateCycles(body.statements, body.narrowing.flowTyped, body.unwrittenTypes);
  const result = signedWords.isSignedResult(instance)
    ? js.preludeType("i32")
    : resultType(emitter, instance);
  const mayGiveNothing = (result.kind === "union" ? result.members : [result]).some(
    (member) => member.kind === "keyword" && member.text === "void",
  );
  // Zig may know that the end is never reached from a type such as `?noreturn`.
  if (!mayGiveNothing && seemsToGoOn(body.statements)) body.push(js.run(js.helper("unreachable")));
  return { parameters, result, body: body.statements };
}
