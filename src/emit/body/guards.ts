/** `try`, `catch` and `orelse`. */
import type { Catch, OrElse, Try } from "../../check/model/nodes.js";
import type { ErrorUnionType, Type } from "../../check/model/types.js";
import { isBoxed, isWrapper, payloadOf } from "../../ir/forms.js";
import { alternativeOf, isGuard } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import { effectsOf } from "../../output/tidy.js";
import type { Binding } from "../../output/tree.js";
import { isStd } from "../emitter.js";
import { isAbsent, payloadIn } from "../support/operations.js";
import { DISCARD, type Body, type Code, type Destination } from "./body.js";
import {
  bindError,
  continuesAfter,
  emitBranches,
  emitTested,
  inHandler,
  isUsed,
} from "./conditions.js";
import { convert, convertForm } from "./convert.js";
import { deliver, emitInto, emitThroughVariable } from "./destinations.js";
import { emitExit, hasNoPayload, outcomeOf } from "./jumps.js";
import { bindingFor } from "./locals.js";
import { presentValue } from "./places.js";
import { emitAs, emitValue, isHeldAlike, nameFor } from "./values.js";

function payloadType(type: Type): Type {
  return isWrapper(type) ? payloadOf(type) : type;
}

function payloadFrom(body: Body, held: Code, node: Try | Catch | OrElse): Code {
  const { operand } = node;
  const type = payloadType(operand.type);
  if (type.kind === "void" && node.type.kind === "void" && body.isSettled(held))
    return js.UNDEFINED;
  return convert(
    body,
    { code: payloadIn(held, operand.type), type, wide: body.isWide(operand), node: null },
    node.type,
    body.isWide(node),
  );
}

/** Holds the operand, under the name of the constant that is being declared if it can. */
function holdOperand(body: Body, node: Try | Catch | OrElse, name: Binding | null): Code {
  const { operand } = node;
  const isSame =
    !isBoxed(operand.type) &&
    isHeldAlike(payloadType(operand.type), node.type) &&
    body.isWide(operand) === body.isWide(node);
  const code = emitTested(body, operand);
  if (name !== null && isSame) return body.hold(code, name, operand);
  if (
    node.kind === "catch" &&
    payloadType(operand.type).kind === "void" &&
    isUsed(body, node.capture)
  )
    return body.hold(code, bindingFor(node.capture), operand);
  return body.hold(
    code,
    code.kind === "cast" ? js.temporary(nameFor(body, operand)) : nameFor(body, operand),
    operand,
  );
}

export function emitTry(body: Body, node: Try, name: Binding | null): Code {
  const { operand } = node;
  const { errorSet } = operand.type as ErrorUnionType;
  if (errorSet.names?.length === 0) return payloadFrom(body, emitValue(body, operand, name), node);
  const outcome = outcomeOf(body);
  const isShared = hasNoPayload(node) && (outcome.isWorthSharing || outcome.isWatched);
  if (isShared) {
    const store = js.run(js.assignment(outcome.code, emitTested(body, operand)));
    body.push({ ...store, span: node.span });
    outcome.isStored = true;
  }
  const held = isShared ? outcome.code : holdOperand(body, node, name);
  const exit = body.collect(() =>
    emitExit(body, held, { ...node, type: errorSet }, "yes", body.defers.length),
  );
  // std's writers and containers are full of these, and the plain test is the cheaper one.
  const failed =
    node.type.kind === "void" && isStd(body.namespace.file)
      ? js.binary(held, "!==", js.UNDEFINED)
      : js.helper("isError", held);
  body.push({ ...js.when(failed, exit), span: node.span });
  return isShared ? js.UNDEFINED : payloadFrom(body, held, node);
}

function emitAlternative(
  body: Body,
  node: Catch | OrElse,
  held: Code,
  destination: Destination,
): void {
  if (node.kind === "catch") bindError(body, node.capture, held);
  inHandler(body, node.kind === "catch" ? node.handler : null, () =>
    emitInto(body, alternativeOf(node), destination),
  );
}

function emitGuard(body: Body, node: Catch | OrElse, name: Binding | null): Code {
  const { operand } = node;
  if (alternativeOf(node).kind === "unreachable") {
    const code = emitValue(body, operand);
    const checked =
      node.kind === "catch" ? js.helper("succeeded", code) : presentValue(body, code, operand);
    return payloadFrom(body, { ...checked, span: alternativeOf(node).span }, node);
  }
  const held = holdOperand(body, node, name);
  const leave = body.collect(() =>
    body.narrowing.branch(() => emitAlternative(body, node, held, DISCARD)),
  );
  body.push(js.when(isAbsent(held, operand.type), leave));
  return payloadFrom(body, held, node);
}

export function emitChoice(body: Body, node: Catch | OrElse, destination: Destination): void {
  const { operand } = node;
  const alternative = alternativeOf(node);
  const isNeeded =
    destination.kind !== "discard" || (node.kind === "catch" && isUsed(body, node.capture));
  if (isGuard(node) && (isNeeded || alternative.kind === "unreachable")) {
    const code = emitGuard(body, node, null);
    if (node.type.kind === "noreturn") return body.push(...effectsOf(code));
    return deliver(body, code, node, destination);
  }
  const held = isNeeded ? holdOperand(body, node, null) : emitTested(body, operand);
  emitBranches(
    body,
    isAbsent(held, operand.type),
    {
      continues: continuesAfter(alternative, destination),
      emit: () => emitAlternative(body, node, held, destination),
    },
    {
      continues: continuesAfter(null, destination),
      emit() {
        if (destination.kind === "discard") return;
        if (payloadType(operand.type).kind === "noreturn")
          return body.push(js.run(js.helper("unreachable")));
        const value = convertForm(
          body,
          payloadFrom(body, held, node),
          node.type,
          body.isWide(node),
          destination.wide,
        );
        deliver(
          body,
          value,
          {
            kind: "coerce",
            type: node.type,
            span: node.span,
            operand: {
              kind: "unwrap",
              type: payloadType(operand.type),
              span: node.span,
              base: operand,
            },
          },
          destination,
        );
      },
    },
  );
}

/** Whether the operand, when it is present, is the result as it stands. */
function passesThrough(body: Body, node: Catch | OrElse): boolean {
  const { operand } = node;
  const payload = payloadType(operand.type);
  const isSame =
    isHeldAlike(payload, node.type) ||
    (node.type.kind === "optional" && isHeldAlike(operand.type, node.type));
  return !isBoxed(operand.type) && isSame && (body.isWide(node) || !body.isWide(operand));
}

export function emitCatch(body: Body, node: Catch, name: Binding | null): Code {
  if (isGuard(node)) return emitGuard(body, node, name);
  const { handler } = node;
  const isInert =
    handler.kind === "constant" &&
    ["integer", "float", "bool", "null", "enum", "void"].includes(handler.value.kind);
  if (!isInert || !passesThrough(body, node)) return emitThroughVariable(body, node);
  return js.helper(
    "recover",
    emitValue(body, node.operand),
    emitAs(body, handler, body.isWide(node)),
  );
}

export function emitOrElse(body: Body, node: OrElse, name: Binding | null): Code {
  if (isGuard(node)) return emitGuard(body, node, name);
  if (!passesThrough(body, node)) return emitThroughVariable(body, node);
  const present = emitTested(body, node.operand);
  let fallback = present;
  const statements = body.collect(() =>
    body.narrowing.branch(() => (fallback = emitAs(body, node.fallback, body.isWide(node)))),
  );
  if (statements.length === 0)
    return js.binary(
      present.kind === "conditional" || present.kind === "literal"
        ? body.hold(present, js.temporary("optional"), node.operand)
        : present,
      "??",
      fallback,
    );
  const chosen = js.temporary(nameFor(body, node));
  const result = js.reference(chosen);
  body.push(
    js.variable("let", chosen, present, js.unionType(body.typeOf(node), js.keywordType("null"))),
  );
  body.push(
    js.when(js.binary(result, "===", js.NULL), [
      ...statements,
      js.run(js.assignment(result, fallback)),
    ]),
  );
  body.fixed.add(chosen);
  return result;
}
