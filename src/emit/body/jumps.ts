/** `return`, `break` and `continue`, the defers that run on their way out, and the error that leaves. */
import type { Block, Break, Continue, Expression, Return, Try } from "../../check/model/nodes.js";
import { carriesWord, isBoxed } from "../../ir/forms.js";
import { forEachNode } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import { effectsOf } from "../../output/tidy.js";
import { decodeByteString, positionOf, type Span } from "../../syntax/source.js";
import { isStd } from "../emitter.js";
import { asSigned } from "../numeric/signed-words.js";
import type { Statement, TypeNode } from "../../output/tree.js";
import { forEachUse } from "../../output/walk.js";
import { typeOf } from "../types.js";
import { DISCARD, type Body, type Code, type Destination, type PendingDefer } from "./body.js";
import { emitInto, emitVoidInto } from "./destinations.js";
import { bindLocal } from "./locals.js";

/** Whether a returned value is an error. */
export type Failure = "yes" | "no" | "maybe";

export function failureOf(node: Expression): Failure {
  if (node.kind === "coerce")
    return node.operand.type.kind === "error_union" || node.operand.type.kind === "error_set"
      ? failureOf(node.operand)
      : "no";
  if (node.type.kind === "error_set" || (node.kind === "constant" && node.value.kind === "error"))
    return "yes";
  if (
    node.type.kind !== "error_union" ||
    (node.kind === "intrinsic" && node.name === "wrap") ||
    node.kind === "constant"
  )
    return "no";
  return "maybe";
}

/** Emits a defer's body, in the state in which it was written. */
export function emitDeferred(body: Body, pending: PendingDefer, error: Code | null): void {
  const { node, safe } = pending;
  const [outerDefers, outerSafe] = [body.defers, body.safe];
  body.defers = outerDefers.slice(0, Math.max(0, outerDefers.indexOf(pending)));
  body.safe = safe;

  body.handlerDepth++;
  if (node.capture !== null && error !== null) bindLocal(body, node.capture, error);
  if (node.body !== null) emitInto(body, node.body, DISCARD);
  body.handlerDepth--;
  [body.defers, body.safe] = [outerDefers, outerSafe];
}

/** Runs the defers that an ordinary way out to `depth` passes. */
export function runDefers(body: Body, depth: number): void {
  for (const pending of body.defers.slice(depth).reverse()) {
    if (!pending.isFinally && !pending.node.onError) emitDeferred(body, pending, null);
  }
}

/** In Debug, notes the place in the error return trace. */
function traced(body: Body, code: Code, span: Span, isOrigin: boolean): Code {
  if (body.lowered.checked.mode !== "Debug" || body.instance === null) return code;
  const { file } = body.namespace;
  const { line, column } = positionOf(span.file, span.start);
  const name = body.instance.node.kind === "test" ? "test" : decodeByteString(body.instance.name);
  const site = `${isStd(file) ? "std/" : ""}${file.relativePath}:${line}:${column} in ${name}`;
  return js.helper(
    isOrigin && body.handlerDepth === 0 ? "raised" : "traced",
    code,
    js.string(site),
  );
}

/** Leaves the function with a value that is already emitted. */
export function emitExit(
  body: Body,
  code: Code,
  node: Expression,
  failure: Failure,
  deferDepth: number,
): void {
  const { span } = node;
  const canFail =
    body.instance?.returnType.kind === "error_union" ||
    body.instance?.returnType.kind === "error_set";
  const outcome = canFail ? failure : "no";
  const isOrigin =
    node.kind === "constant" || (node.kind === "coerce" && node.operand.kind === "constant");
  const passed = body.defers
    .filter(
      (pending, index) =>
        pending.node.body !== null &&
        (pending.node.onError ? outcome !== "no" && index < deferDepth : !pending.isFinally),
    )
    .reverse();
  const isVoid =
    body.instance?.returnType.kind === "void" || (outcome === "no" && code === js.UNDEFINED);
  if (isVoid) body.push(...effectsOf(code));
  // Deferred code has no `try`, so it leaves the function's own variable alone.
  const isOutcome = code === outcomeOf(body).code;
  const isFixed =
    isVoid || isOutcome || passed.length === 0 || (isOrigin && code.kind === "member");
  let result = isFixed ? code : body.hold(code, "result", node);
  // Several `finally` blocks may watch one variable, which may hold the error already.
  const steps = passed.filter(
    ({ failure }, index) =>
      failure === null ||
      (failure !== code && passed.findIndex((each) => each.failure === failure) === index),
  );
  for (const pending of steps) {
    const run = (): void => {
      if (pending.failure === null) emitDeferred(body, pending, result);
      else if (outcome === "yes" && pending === steps.at(-1))
        result = js.assignment(pending.failure, result);
      else body.push(js.run(js.assignment(pending.failure, result)));
    };
    if (pending.node.onError && outcome === "maybe")
      body.push(js.when(js.helper("isError", result), body.collect(run)));
    else run();
  }
  const isSigned =
    body.instance !== null && body.lowered.plan.signedWords.isSignedResult(body.instance);
  const success = isSigned ? asSigned(result) : result;
  body.push({
    ...js.returns(
      isVoid ? null : outcome === "no" ? success : traced(body, result, span, isOrigin),
    ),
    span,
  });
}

export function returnDestination(body: Body): Destination {
  const instance = body.instance!;
  return {
    kind: "return",
    wide: carriesWord(instance.returnType) && body.lowered.plan.widths.ofResult(instance),
    deferDepth: body.defers.length,
  };
}

export function emitReturn(body: Body, node: Return): void {
  if (node.value === null)
    emitVoidInto(body, body.instance!.returnType, node.span, returnDestination(body));
  else emitInto(body, node.value, returnDestination(body));
}

export function emitBreak(body: Body, node: Break): void {
  const { destination, type, deferDepth, exit } = body.targets.get(node.label)!;
  if (node.value === null) emitVoidInto(body, type, node.span, destination);
  else emitInto(body, node.value, destination);
  if (destination.kind === "return" || node.value?.type.kind === "noreturn") return;
  runDefers(body, deferDepth);
  body.push({ kind: "break", label: exit, span: node.span });
}

export function emitContinue(body: Body, node: Continue): void {
  const { deferDepth, repeat, restart } = body.targets.get(node.label)!;
  if (node.value !== null) restart!(node.value);
  if (node.value?.type.kind === "noreturn") return;
  runDefers(body, deferDepth);
  body.push({ ...repeat!, span: node.span });
}

/**
 * A function's one variable for the error that is on its way out. Each `try` without a payload stores
 * its result there, where it would otherwise need a name of its own, and the `finally` block of an
 * `errdefer` reads it:
 *
 *     let outcome: void | WriteError = writer.writeAll(name);
 *     if (isError(outcome)) return outcome;
 *     outcome = writer.flush();
 *
 * It holds an error only from the moment that the function begins to leave with that error.
 */
class Outcome {
  readonly binding = js.temporary("outcome");
  readonly code: Code = js.reference(this.binding);
  /** The function has more than one `try` that could use it. */
  isWorthSharing = false;
  /** A `finally` block reads it, perhaps before any store. */
  isWatched = false;
  isStored = false;
}

export function outcomeOf(body: Body): Outcome {
  return body.emitter.once("outcome", body, () => new Outcome());
}

export function outcomeType({ emitter, instance }: Body): TypeNode {
  const { returnType } = instance!;
  const errors = returnType.kind === "error_union" ? returnType.errorSet : returnType;
  return js.unionType(js.keywordType("void"), typeOf(emitter, errors, false));
}

export function hasNoPayload({ type, operand }: Try): boolean {
  return (
    type.kind === "void" &&
    operand.type.kind === "error_union" &&
    operand.type.payload.kind === "void" &&
    !isBoxed(operand.type)
  );
}

/** Puts the declaration just before the first statement that mentions the variable. */
function declare(
  statements: Statement[],
  declaration: Extract<Statement, { kind: "variable" }>,
): void {
  const { binding } = declaration;
  const mentions = (node: Statement): boolean => {
    let isMentioned = false;
    forEachUse([node], (used) => (isMentioned ||= used === binding));
    return isMentioned;
  };
  const users = statements.filter(mentions);
  const [first] = users;
  if (first === undefined) return;
  if (users.length === 1 && first.kind === "block") return declare(first.body, declaration);
  let position = statements.indexOf(first);
  // A comment stays with the statement that it is about.
  const isLeading = (node?: Statement): boolean =>
    node?.kind === "comment" && node.style !== "trailing";
  while (isLeading(statements[position - 1])) position--;
  statements.splice(position, 0, declaration);
}

/** Emits a function's body, with the variable declared if it turns out to be used. */
export function withOutcome(body: Body, tree: Block, emit: () => void): Statement[] {
  const outcome = outcomeOf(body);
  let count = 0;
  forEachNode(tree, (node) => (count += Number(node.kind === "try" && hasNoPayload(node))));
  outcome.isWorthSharing = count > 1;
  const statements = body.collect(emit);
  if (!outcome.isStored && !outcome.isWatched) return statements;
  declare(
    statements,
    js.variable("let", outcome.binding, outcome.isWatched ? js.UNDEFINED : null, outcomeType(body)),
  );
  return statements;
}
