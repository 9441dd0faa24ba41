/** `while`, and what it shares with `for`. */
import type { Expression, For, While } from "../../check/model/nodes.js";
import { mentions, someNode } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import type { JumpLabel, Statement, VariableStatement } from "../../output/tree.js";
import { jumpLabel } from "./blocks.js";
import { DISCARD, type Body, type Code, type Destination } from "./body.js";
import { emitTest, inHandler, type Test } from "./conditions.js";
import { emitInto, emitVoidInto } from "./destinations.js";
import { holdRows } from "./hoisted-rows.js";

export interface LoopFrame {
  readonly label: JumpLabel;
  /** Adds the loop, and then what happens when it ends by itself. */
  readonly close: (loop: Statement) => void;
}

function isBrokenOutOf(node: While | For): boolean {
  return someNode(node, (each) => each.kind === "break" && each.label === node.label);
}

function emitOtherwise(body: Body, node: While | For, destination: Destination): void {
  if (node.otherwise === null) emitVoidInto(body, node.type, node.span, destination);
  else emitInto(body, node.otherwise, destination);
}

/** Sets up a loop whose `else` comes after it, where a `break` must skip it. */
export function openLoop(
  body: Body,
  node: While | For,
  destination: Destination,
  repeat?: Statement,
  hasElse = true,
): LoopFrame {
  const label = jumpLabel(node.label, "loop");
  const hasEnding = hasElse && (node.otherwise !== null || destination.kind !== "discard");
  const outer =
    hasEnding && destination.kind !== "return" && isBrokenOutOf(node)
      ? jumpLabel(node.label, "search")
      : null;
  const target = {
    destination,
    type: node.type,
    deferDepth: body.defers.length,
    exit: outer ?? label,
    repeat: repeat ?? { kind: "continue", label },
    restart: null,
  };
  body.targets.set(node.label, target);
  return {
    label,
    close(loop) {
      const ending = hasEnding ? body.collect(() => emitOtherwise(body, node, destination)) : [];
      body.push({ kind: "block", label: outer, body: [{ ...loop, span: node.span }, ...ending] });
    },
  };
}

/** Emits what runs once for each round. */
export function inLoop(body: Body, emit: () => void): Statement[] {
  body.loopDepth++;
  const statements = body.collect(() => body.narrowing.branch(emit));
  body.loopDepth--;
  return statements;
}

/** The statements as one comma expression, if they are no more than expressions. */
function asSequence(statements: readonly Statement[]): Code | null | undefined {
  const codes: Code[] = [];
  for (const statement of statements) {
    const code =
      statement.kind === "expression"
        ? statement.expression
        : statement.kind === "block" && statement.label === null
          ? asSequence(statement.body)
          : statement.kind === "blank" || statement.kind === "comment"
            ? null
            : undefined;
    if (code === undefined) return undefined;
    if (code !== null) codes.push({ ...code, span: code.span ?? statement.span });
  }
  return codes.length === 0 ? null : codes.reduce((left, right) => js.binary(left, ",", right));
}

/** What a loop assigns is not narrowed inside it by what was assigned before it. */
function forgetAssigned(body: Body, node: Expression): void {
  someNode(node, (each) => {
    if (each.kind !== "assign" || each.target.kind !== "local" || each.value.kind === "constant")
      return false;
    const storage = body.locals.get(each.target.local);
    if (storage !== undefined && !storage.isBoxed) body.narrowing.assigned(storage.code, false);
    return false;
  });
}

export function emitWhile(body: Body, node: While, destination: Destination): void {
  const { condition, step } = node;
  const { operand, capture, errorCapture } = condition;
  const isEndless =
    operand.kind === "constant" && operand.value.kind === "bool" && operand.value.value;
  const isElseInside = operand.type.kind === "error_union" && node.otherwise !== null;
  holdRows(body, node);
  forgetAssigned(body, node);
  // The kind of jump that starts the next round is known only once the step has been emitted.
  const repeat: { kind: "break" | "continue"; label: JumpLabel } = {
    kind: "continue",
    label: js.label(""),
  };
  const { label, close } = openLoop(body, node, destination, repeat, !isEndless && !isElseInside);
  repeat.label = label;
  let test: Test | undefined;
  let head: Statement[] = [];
  let start: VariableStatement | null = null;
  let stepCode: Code | null = null;
  const rounds = inLoop(body, () => {
    head = body.collect(() => (test = emitTest(body, condition)));
    const entered = body.collect(test!.enterThen);
    body.narrowing.assume(test!.code, true);
    const stepped =
      step === null
        ? []
        : body.collect(() => body.narrowing.branch(() => emitInto(body, step, DISCARD)));
    const [only] = head;
    // `while (next()) |item|` is `for (let item = next(); item !== null; item = next())`.
    const isCounted =
      head.length === 1 &&
      only?.kind === "variable" &&
      entered.length === 0 &&
      errorCapture === null &&
      !isElseInside &&
      operand.type.kind === "optional";
    const seesCapture = step !== null && capture !== null && mentions(step, capture.local);
    const sequence = seesCapture && !isCounted ? undefined : asSequence(stepped);
    if (sequence !== undefined) stepCode = sequence;
    if (isCounted && sequence !== undefined) {
      start = {
        ...only,
        keyword: "let",
        type: only.value?.kind === "call" ? only.type : body.typeOf(operand),
      };
      const again = js.assignment(js.reference(only.binding), only.value!);
      stepCode = sequence === null ? again : js.binary(sequence, ",", again);
      body.narrowing.markFlowTyped(only.binding);
      body.unwrittenTypes.delete(only.binding);
      head = [];
    } else if (seesCapture) stepCode = null;
    const isStepInside = step !== null && start === null && (sequence === undefined || seesCapture);
    if (isStepInside) Object.assign(repeat, { kind: "break", label: js.label("round") });
    body.push(...entered);
    body.push({
      kind: "block",
      label: isStepInside ? repeat.label : null,
      body: body.collect(() => emitInto(body, node.body, DISCARD)),
    });
    if (isStepInside) body.push(...stepped);
  });
  const isTestInside = head.length > 0 || isElseInside;
  if (isTestInside) {
    const leave = body.collect(() => {
      if (isElseInside) {
        test!.enterOtherwise();
        inHandler(body, node.otherwise, () => emitOtherwise(body, node, destination));
      }
      if (
        !isElseInside ||
        (destination.kind !== "return" && node.otherwise?.type.kind !== "noreturn")
      )
        body.push({ kind: "break", label });
    });
    rounds.unshift(...head, js.when(js.not(test!.code), leave));
  }
  close({
    kind: "loop",
    label,
    start,
    test: isEndless || isTestInside ? null : test!.code,
    step: stepCode,
    body: rounds,
  });
}
