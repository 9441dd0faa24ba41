/** `if`, and the test with captures that it shares with `while`. */
import type { Capture, Condition, Expression, If, Local } from "../../check/model/nodes.js";
import type { Type } from "../../check/model/types.js";
import { isBoxed, isObject, isWrapper, payloadOf } from "../../ir/forms.js";
import { someNode } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import type { Statement } from "../../output/tree.js";
import { copyOf, isAbsent, payloadIn } from "../support/operations.js";
import { emitAddress, hasLinkedPayload, linkedPayload } from "./addresses.js";
import type { Body, Code, Destination } from "./body.js";
import { convert } from "./convert.js";
import { emitInto, emitVoidInto } from "./destinations.js";
import {
  bindingFor,
  bindLocal,
  declareLocal,
  isBoxedLocal,
  isWideLocal,
  localType,
} from "./locals.js";
import type { Facts } from "./narrowing.js";
import { emitValue, isHeldAlike, nameFor } from "./values.js";

export interface Test {
  readonly code: Code;
  /** Each declares the capture of one branch, at the start of that branch. */
  readonly enterThen: () => void;
  readonly enterOtherwise: () => void;
}

export function isUsed(body: Body, local: Local | null | undefined): local is Local {
  return !!local && body.lowered.plan.variables.of(local).uses > 0;
}

/** Declares a capture of a value that lies in some other object. */
export function captureValue(
  body: Body,
  { local, isCopied }: Capture,
  code: Code,
  type: Type,
  wide: boolean,
): void {
  const own = isCopied ? copyOf(body.emitter, code, type, wide) : code;
  declareLocal(
    body,
    local,
    convert(body, { code: own, type, wide, node: null }, local.type, isWideLocal(body, local)),
  );
}

/** The value of an optional or error union that is about to be tested. */
export function emitTested(body: Body, operand: Expression): Code {
  return body.narrowing.widen(emitValue(body, operand), () => body.typeOf(operand));
}

export function bindError(body: Body, local: Local | null, held: Code): void {
  if (!isUsed(body, local)) return;
  const isNamedSo = held.kind === "reference" && held.binding.name === local.name;
  if (isNamedSo) bindLocal(body, local, held);
  else declareLocal(body, local, held);
}

/** Whether the capture can be the very constant that is tested. */
export function isDirectCapture(body: Body, operand: Expression, capture: Capture): boolean {
  const { local, byPointer } = capture;
  const payload = isWrapper(operand.type) ? payloadOf(operand.type) : operand.type;
  if (
    isBoxed(operand.type) ||
    isBoxedLocal(body, local) ||
    isWideLocal(body, local) !== body.isWide(operand)
  )
    return false;
  if (byPointer) return isObject(payload);
  return isHeldAlike(payload, local.type) && !capture.isCopied;
}

export function emitTest(body: Body, condition: Condition): Test {
  const { operand, errorCapture } = condition;
  const { type } = operand;
  const nothing = (): void => undefined;
  if (type.kind === "bool")
    return { code: emitValue(body, operand), enterThen: nothing, enterOtherwise: nothing };
  const capture = isUsed(body, condition.capture?.local) ? condition.capture : null;
  const payload = isWrapper(type) ? payloadOf(type) : type;
  const finish = (held: Code, enterThen: () => void): Test => ({
    code: js.not(isAbsent(held, type)),
    enterThen,
    enterOtherwise: () => bindError(body, errorCapture, held),
  });
  if (capture === null) {
    const code = emitTested(body, operand);
    return finish(
      isUsed(body, errorCapture) ? body.hold(code, bindingFor(errorCapture), operand) : code,
      nothing,
    );
  }
  const { local } = capture;
  if (isDirectCapture(body, operand, capture)) {
    const tested =
      capture.byPointer && hasLinkedPayload(body, operand)
        ? linkedPayload(body, operand)
        : emitTested(body, operand);
    // A constant needs no second name for its payload.
    const held =
      tested.kind === "reference" && body.isSettled(tested)
        ? tested
        : body.hold(tested, bindingFor(local), operand);
    return finish(held, () => bindLocal(body, local, held));
  }
  if (capture.byPointer && !isBoxed(type) && !isObject(payload)) {
    const pointer = body.hold(
      emitAddress(body, operand, body.isWide(operand)),
      nameFor(body, operand),
    );
    return finish(js.member(pointer, "value"), () =>
      declareLocal(body, local, js.cast(pointer, localType(body, local))),
    );
  }
  const held = body.hold(emitTested(body, operand), nameFor(body, operand), operand);
  return finish(held, () => {
    if (capture.byPointer)
      declareLocal(body, local, isObject(payload) ? payloadIn(held, type) : held);
    else captureValue(body, capture, payloadIn(held, type), payload, body.isWide(operand));
  });
}

export interface Branch {
  readonly emit: () => void;
  /** Control can reach its end. */
  readonly continues: boolean;
}

export function continuesAfter(node: Expression | null, destination: Destination): boolean {
  return node?.type.kind !== "noreturn" && destination.kind !== "return";
}

export function emitBranches(body: Body, test: Code, then: Branch, otherwise: Branch): void {
  const ends: Facts[] = [];
  const [first, second] = [then, otherwise].map((branch): Statement[] =>
    body.collect(() => {
      const facts = body.narrowing.branch(() => {
        body.narrowing.assume(test, branch === then);
        branch.emit();
      });
      if (branch.continues) ends.push(facts);
    }),
  );
  body.narrowing.join(ends);
  body.push(js.when(test, first!, second));
}

/** Emits the code that handles an error. In Debug, errors from its calls extend that error's trace. */
export function inHandler(body: Body, handler: Expression | null, emit: () => void): void {
  if (handler === null) return emit();
  body.handlerDepth++;
  const mayFail = (node: Expression): boolean =>
    node.kind === "call" && node.type.kind === "error_union";
  if (body.lowered.checked.mode !== "Debug" || !someNode(handler, mayFail)) emit();
  else {
    const kept = body.hold(js.helper("keepTrace"), "kept");
    body.push({
      kind: "try",
      body: body.collect(emit),
      cleanup: [js.run(js.helper("releaseTrace", kept))],
    });
  }
  body.handlerDepth--;
}

export function emitIf(body: Body, node: If, destination: Destination): void {
  const { condition, then, otherwise } = node;
  const test = emitTest(body, condition);
  emitBranches(
    body,
    test.code,
    {
      continues: continuesAfter(then, destination),
      emit() {
        test.enterThen();
        emitInto(body, then, destination);
      },
    },
    {
      continues: continuesAfter(otherwise, destination),
      emit() {
        test.enterOtherwise();
        if (otherwise === null) emitVoidInto(body, node.type, node.span, destination);
        else
          inHandler(body, condition.operand.type.kind === "error_union" ? otherwise : null, () =>
            emitInto(body, otherwise, destination),
          );
      },
    },
  );
  body.statements.at(-1)!.span = node.span;
}
