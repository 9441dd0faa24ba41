/**
 * Keeps run-time effects when values are folded. Every run-time operand is recorded on the frame's
 * trail while its parent is checked. If the parent turns out comptime-known, the operands stay
 * there as effects, and the next enclosing run-time expression runs them first. So the code for an
 * operation sees plain constants, and cannot lose a call by folding.
 */
import type { Expression } from "../model/nodes.js";
import type { Frame } from "./frame.js";
import { declareNode, isPure, localNode, rereader, sequence, temporary } from "./nodes.js";

export function addEffect(frame: Frame, expression: Expression): void {
  if (!isPure(expression)) frame.trail.push({ kind: "effect", expression });
}

function replaceOperand(frame: Frame, operand: Expression, effect: Expression): void {
  const position = frame.trail.lastIndexOf(operand);
  const entry = { kind: "effect", expression: effect } as const;
  if (position === -1) frame.trail.push(entry);
  else frame.trail[position] = entry;
}

/** For an operand that a run-time result does not contain. */
export function dropOperand(frame: Frame, operand: Expression): void {
  if (!isPure(operand)) replaceOperand(frame, operand, operand);
}

/** Evaluates an operand once, in its turn, for a result that reads it any number of times. */
export function holdOperand(frame: Frame, operand: Expression): () => Expression {
  const read = rereader(operand);
  if (read !== null) return read;
  const { type, span } = operand;
  const local = temporary(type, span);
  replaceOperand(frame, operand, declareNode(local, operand, span));
  return () => localNode(local, span);
}

/** Removes everything after `mark`, and gives what of it must still run. */
export function takeEffects(frame: Frame, mark: number): Expression[] {
  const effects: Expression[] = [];
  for (const entry of frame.trail.splice(mark)) {
    if (entry.kind === "effect") effects.push(entry.expression);
    else if (!isPure(entry)) effects.push(entry);
  }
  return effects;
}

/** Accounts for the entries after `mark`, which are the operands of `result`. */
export function settle(frame: Frame, mark: number, result: Expression): Expression {
  const { trail } = frame;
  if (result.kind === "constant") {
    for (const expression of takeEffects(frame, mark)) trail.push({ kind: "effect", expression });
    return result;
  }
  let last = trail.length - 1;
  while (last >= mark && trail[last]!.kind !== "effect") last--;
  const effects: Expression[] = [];
  for (let position = mark; position <= last; position++) {
    const entry = trail[position]!;
    if (entry.kind === "effect") effects.push(entry.expression);
    else if (rereader(entry) === null) {
      // The operand runs before a later effect, so its node in the result becomes a temporary.
      const local = temporary(entry.type, entry.span);
      effects.push(declareNode(local, { ...entry }, entry.span));
      Object.assign(entry, localNode(local, entry.span));
    }
  }
  trail.length = mark;
  return sequence(effects, result);
}
