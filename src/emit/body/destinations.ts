/** Emits an expression knowing where its value goes, so that branches can deliver it themselves. */
import { types } from "../../check/model/intern.js";
import type { Expression } from "../../check/model/nodes.js";
import type { Type } from "../../check/model/types.js";
import { coerce, constant, isUndefined } from "../../ir/build.js";
import { isBoxed, isExternUnion, isWrapper, payloadOf } from "../../ir/forms.js";
import { isGuard } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import { effectsOf } from "../../output/tidy.js";
import type { Binding, Statement } from "../../output/tree.js";
import type { Span } from "../../syntax/source.js";
import { storeOver, watchedPayloads } from "../support/operations.js";
import { emitAssign, emitDestructure } from "./assignments.js";
import { emitBlock } from "./blocks.js";
import { DISCARD, variablePlace, type Body, type Code, type Destination } from "./body.js";
import { emitIf } from "./conditions.js";
import { emitFor } from "./for-loops.js";
import { emitChoice } from "./guards.js";
import { emitBreak, emitContinue, emitExit, emitReturn, failureOf } from "./jumps.js";
import { refillLanes } from "./lanes.js";
import { emitDeclare } from "./locals.js";
import { emitSwitch, isSmallChoice } from "./switch.js";
import { emitAs, emitValue, isHeldAlike, looksPlain, nameFor } from "./values.js";
import { emitWhile } from "./while-loops.js";

/** Whether the node chooses its value with statements. */
export function isBranching(node: Expression): boolean {
  if (node.kind === "coerce")
    return isTransparent(node.operand.type, node.type) && isBranching(node.operand);
  if (node.kind === "catch" || node.kind === "orelse") return !isGuard(node) && !looksPlain(node);
  if (node.kind === "switch") return !isSmallChoice(node);
  return node.kind === "if" ? !looksPlain(node) : ["block", "while", "for"].includes(node.kind);
}

/** Whether the coercion leaves the value as it is. */
function isTransparent(from: Type, to: Type): boolean {
  if (isHeldAlike(from, to) || (from.kind === "error_set" && to.kind === "error_union"))
    return true;
  return isWrapper(to) && !isBoxed(to) && !isWrapper(from) && isTransparent(from, payloadOf(to));
}

/** Sends a value that is already emitted, and owned, to its destination. */
export function deliver(body: Body, code: Code, node: Expression, destination: Destination): void {
  if (destination.kind === "discard")
    return body.push(...effectsOf(code).map((each) => ({ ...each, span: node.span })));
  if (destination.kind === "return")
    return emitExit(body, code, node, failureOf(node), destination.deferDepth);
  const { place, inPlace, wide, reusesLanes } = destination;
  const { type } = node;
  const current = (): Code => place.slot?.() ?? place.read();
  const refilled = reusesLanes && !inPlace ? refillLanes(body, node, code, place.read()) : null;
  let stored: Code;
  if (!inPlace) stored = refilled ?? place.write(code);
  else if (
    type.kind === "union" &&
    node.kind === "aggregate" &&
    !isExternUnion(type) &&
    watchedPayloads(body.emitter, type).length === 0
  )
    stored = js.helper("setVariant", place.read(), code);
  else if (!isWrapper(type)) stored = storeOver(body.emitter, current(), code, type, wide);
  else
    stored = place.write(
      code === js.NULL ? code : storeOver(body.emitter, current(), code, type, wide),
    );
  body.push({ ...js.run(stored), span: node.span });
}

function emitLeaf(body: Body, node: Expression, destination: Destination): void {
  if (node.type.kind === "noreturn") {
    const code = emitValue(body, node);
    const isKnownToEnd =
      code.kind === "call" &&
      code.callee.kind === "reference" &&
      code.callee.binding === js.preludeBinding("panic");
    // TypeScript sees that a call never returns only for some kinds of callee.
    if (code.kind === "call")
      body.push({ ...(isKnownToEnd ? js.run(code) : js.returns(code)), span: node.span });
    else body.push(...effectsOf(code));
    return;
  }
  if (destination.kind === "discard")
    return deliver(body, emitValue(body, node), node, destination);
  if (destination.kind === "store" && destination.inPlace && isUndefined(node)) return;
  deliver(body, emitAs(body, node, destination.wide), node, destination);
}

export function emitInto(body: Body, node: Expression, destination: Destination): void {
  const isValueWanted = destination.kind !== "discard" && node.type.kind !== "void";
  switch (node.kind) {
    case "block":
      return emitBlock(body, node, destination);
    case "if":
      return isValueWanted && looksPlain(node)
        ? emitLeaf(body, node, destination)
        : emitIf(body, node, destination);
    case "while":
      return emitWhile(body, node, destination);
    case "for":
      return emitFor(body, node, destination);
    case "switch":
      return destination.kind === "store" && isSmallChoice(node)
        ? emitLeaf(body, node, destination)
        : emitSwitch(body, node, destination);
    case "catch":
    case "orelse":
      return isValueWanted && !isBranching(node)
        ? emitLeaf(body, node, destination)
        : emitChoice(body, node, destination);
    case "sequence":
      for (const effect of node.effects) emitInto(body, effect, DISCARD);
      return emitInto(body, node.result, destination);
    case "coerce": {
      const { operand } = node;
      if (destination.kind === "discard" || operand.type.kind === "noreturn")
        return emitInto(body, operand, destination);
      const keepsType =
        destination.kind === "return" ||
        !destination.inPlace ||
        isHeldAlike(operand.type, node.type);
      if (keepsType && isBranching(node)) return emitInto(body, operand, destination);
      // `return try f()` is `return f()`.
      const isForwarded =
        destination.kind === "return" &&
        operand.kind === "try" &&
        isHeldAlike(operand.operand.type, node.type);
      return emitLeaf(body, isForwarded ? operand.operand : node, destination);
    }
    case "break":
      return emitBreak(body, node);
    case "continue":
      return emitContinue(body, node);
    case "return":
      return emitReturn(body, node);
    case "unreachable":
      return body.push({
        ...js.run({ ...js.helper("unreachable"), span: node.span }),
        span: node.span,
      });
    case "declare":
      emitDeclare(body, node, []);
      break;
    case "assign":
      emitAssign(body, node);
      break;
    case "destructure":
      emitDestructure(body, node);
      break;
    case "defer":
    case "set_safety":
      break;
    default:
      return emitLeaf(body, node, destination);
  }
  emitVoidInto(body, types.void, node.span, destination);
}

/** Delivers the value of a construct that ends without giving one. */
export function emitVoidInto(body: Body, type: Type, span: Span, destination: Destination): void {
  if (destination.kind === "discard" || type.kind === "noreturn") return;
  emitLeaf(body, coerce(constant({ kind: "void", type: types.void }, span), type), destination);
}

export function variableDestination(binding: Binding, wide: boolean): Destination {
  return { kind: "store", wide, place: variablePlace(js.reference(binding)), inPlace: false };
}

/** The one expression that the statements assign to `binding`, if that is all they do. */
function asExpression(statements: readonly Statement[], binding: Binding): Code | null {
  const [only] = statements;
  if (only === undefined || statements.length > 1) return null;
  if (only.kind === "block" && only.label === null) return asExpression(only.body, binding);
  if (only.kind === "expression" && only.expression.kind === "assignment") {
    const { target, value } = only.expression;
    return target.kind === "reference" && target.binding === binding ? value : null;
  }
  if (only.kind !== "if") return null;
  const then = asExpression(only.then, binding);
  const otherwise = asExpression(only.otherwise, binding);
  return then && otherwise && js.conditional(only.test, then, otherwise);
}

/** The value of a construct that has branches: `a ? b : c` if it can be, or else a variable. */
export function emitThroughVariable(body: Body, node: Expression): Code {
  const binding = js.temporary(nameFor(body, node) === "value" ? "chosen" : nameFor(body, node));
  const destination = variableDestination(binding, body.isWide(node));
  const statements = body.collect(() => {
    if (node.kind === "if") emitIf(body, node, destination);
    else if (node.kind === "switch") emitSwitch(body, node, destination);
    else if (node.kind === "catch" || node.kind === "orelse") emitChoice(body, node, destination);
    else emitInto(body, node, destination);
  });
  const last = asExpression(statements.slice(-1), binding);
  const before = statements.slice(0, -1);
  if (last !== null && before.every((each) => each.kind === "variable")) {
    body.push(...before);
    return last;
  }
  body.push(js.variable("let", binding, null, body.typeOf(node)), ...statements);
  body.narrowing.assigned(js.reference(binding), true);
  // It is not assigned again, so it can stand for the value.
  body.fixed.add(binding);
  return js.reference(binding);
}
