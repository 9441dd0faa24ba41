/** Local constants, variables, parameters and captures. */
import type { Declare, Expression, Local } from "../../check/model/nodes.js";
import type { Type } from "../../check/model/types.js";
import { carriesWord, elementOf, isObject, isWrapper, payloadOf } from "../../ir/forms.js";
import { someNode } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import type { Binding, TypeNode } from "../../output/tree.js";
import { identifier } from "../names.js";
import { typeOf } from "../types.js";
import type { Body, Code } from "./body.js";
import { emitInto, isBranching, variableDestination } from "./destinations.js";
import { flatBuffer } from "./flat-runs.js";
import { declareKept } from "./kept-arrays.js";
import { emitAs } from "./values.js";

export function isWideLocal(body: Body, local: Local): boolean {
  return carriesWord(local.type) && body.lowered.plan.widths.ofLocal(local);
}

export function localType(body: Body, local: Local): TypeNode {
  return typeOf(body.emitter, local.type, isWideLocal(body, local));
}

export function bindingFor(local: Local): Binding {
  return local.name === null || local.name === "_"
    ? js.temporary("target")
    : js.binding(identifier(local.name));
}

/** A constant whose address is taken once is boxed at that place instead. */
export function isBoxedLocal(body: Body, local: Local): boolean {
  const { needsCell, addresses } = body.lowered.plan.variables.of(local);
  return needsCell && (!local.isConst || addresses > 1);
}

/** Whether the JavaScript variable is itself assigned. An object that is pointed at stays put. */
function isRebound(body: Body, local: Local): boolean {
  const { isAssigned, addresses } = body.lowered.plan.variables.of(local);
  return isAssigned && !isBoxedLocal(body, local) && !(isObject(local.type) && addresses > 0);
}

/** Whether TypeScript narrows a place of this type by what is assigned to it. */
export function isUnionTyped(type: Type): boolean {
  return (
    isWrapper(type) ||
    ["enum", "bool", "error_set", "union"].includes(type.kind) ||
    (type.kind === "pointer" && type.size === "c")
  );
}

/** Whether the value's TypeScript type leaves out so much of its Zig type that a test may fail. */
export function isSpecific(value: Expression): boolean {
  if (!isUnionTyped(value.type)) return false;
  if (value.kind === "coerce" || (value.kind === "intrinsic" && value.name === "wrap")) {
    return (
      value.type.kind !== "optional" ||
      isUnionTyped(payloadOf(value.type)) ||
      (value.kind === "coerce" && value.operand.type.kind === "null")
    );
  }
  const isNarrowChoice = (branches: readonly (Expression | null)[]): boolean =>
    branches.every((each) => each === null || each.type.kind === "noreturn" || isSpecific(each));
  if (value.kind === "if")
    return value.type.kind !== "bool" && isNarrowChoice([value.then, value.otherwise]);
  if (value.kind === "switch")
    return value.type.kind !== "bool" && isNarrowChoice(value.prongs.map((prong) => prong.body));
  return (
    value.kind === "constant" ||
    (value.type.kind !== "bool" && (value.kind === "aggregate" || value.kind === "block"))
  );
}

/** Makes `code` stand for a local that already has its value. */
export function bindLocal(body: Body, local: Local, code: Code): void {
  if (!isBoxedLocal(body, local)) return void body.locals.set(local, { code, isBoxed: false });
  const box: Code = {
    kind: "new",
    callee: js.prelude("Box"),
    typeArguments: [localType(body, local)],
    arguments: [code],
  };
  const name =
    code.kind === "reference" || (code.kind === "literal" && code.text === "this")
      ? `${identifier(local.name ?? "value")}Box`
      : bindingFor(local);
  body.locals.set(local, { code: body.hold(box, name), isBoxed: true });
}

/** Declares a local with a value that is already emitted. */
export function declareLocal(
  body: Body,
  local: Local,
  code: Code,

  binding: Binding = bindingFor(local),
): void {
  if (isBoxedLocal(body, local)) {
    const box: Code = {
      kind: "new",
      callee: js.prelude("Box"),
      typeArguments: [localType(body, local)],
      arguments: [code],
    };
    return void body.locals.set(local, { code: body.hold(box, binding), isBoxed: true });
  }
  const type = (): TypeNode => localType(body, local);
  if (isRebound(body, local)) {
    const isWide = isWideLocal(body, local);
    const isInferred =
      !isWide &&
      ((code.kind === "new" && !isUnionTyped(local.type)) ||
        (local.type.kind === "pointer" &&
          elementOf(local.type) !== null &&
          !isUnionTyped(local.type) &&
          code.kind !== "present") ||
        ["integer", "float", "bool"].includes(local.type.kind) ||
        (code.kind === "call" && !isUnionTyped(local.type)));
    body.push(js.variable("let", binding, code, isInferred ? null : type()));
    if (body.loopDepth > 0) body.unwrittenTypes.set(binding, type);
    if (isWide || isUnionTyped(local.type)) body.narrowing.markFlowTyped(binding);
  } else {
    const isComptimeKnown = local.isConst && code.kind === "literal" && code !== js.NULL;
    const isChoice = code.kind === "conditional" && code.then.kind === "literal";
    const statement = body.constant(binding, code, isComptimeKnown ? null : type);
    body.push(isChoice ? { ...statement, type: type() } : statement);
  }
  body.locals.set(local, { code: js.reference(binding), isBoxed: false });
}

function isUnwrappedInLoop(body: Body, local: Local, rest: readonly Expression[]): boolean {
  const isUnwrap = (node: Expression): boolean =>
    node.kind === "unwrap" && node.base.kind === "local" && node.base.local === local;
  const { isUsedRepeatedly } = body.lowered.plan.variables.of(local);
  return isUsedRepeatedly && rest.some((statement) => someNode(statement, isUnwrap));
}

export function emitDeclare(body: Body, node: Declare, rest: readonly Expression[]): void {
  const { local, value } = node;
  if (value.kind === "intrinsic" && value.name === "kept") return declareKept(body, local, value);
  const wide = isWideLocal(body, local);
  const binding = bindingFor(local);
  const isBoxed = isBoxedLocal(body, local);
  if (isBranching(value) && !isBoxed && local.type.kind !== "void") {
    body.push(js.variable("let", binding, null, localType(body, local)));
    emitInto(body, value, variableDestination(binding, wide));
    if (!isRebound(body, local)) body.fixed.add(binding);
    else if (isUnionTyped(local.type) || wide) body.narrowing.markFlowTyped(binding);
    body.locals.set(local, { code: js.reference(binding), isBoxed: false });
    return body.narrowing.assigned(js.reference(binding), isSpecific(value));
  }
  const isDirect =
    !isBoxed &&
    !isRebound(body, local) &&
    (!wide || body.isWide(value)) &&
    (wide || !body.isWide(value));
  let code = flatBuffer(body, value) ?? emitAs(body, value, wide, isDirect ? binding : null);
  if (code.kind === "reference" && code.binding === binding) {
    return void body.locals.set(local, { code, isBoxed: false });
  }
  if (isUnionTyped(local.type)) code = body.narrowing.widen(code, () => localType(body, local));
  // In a loop, TypeScript would have to infer the variable's type from its own uses.
  if (code === js.NULL && !isBoxed && isUnwrappedInLoop(body, local, rest))
    code = js.cast(code, localType(body, local));
  const first = body.statements.length;
  // A guard may have used the name for a value that is then converted.
  declareLocal(body, local, code, body.fixed.has(binding) ? bindingFor(local) : binding);
  body.statements[first]!.span = node.span;
  if (!isBoxed) body.narrowing.assigned(body.locals.get(local)!.code, isSpecific(value));
}
