/**
 * What a program that starts threads needs from the checker. Such a program is checked again from the
 * start with `hasThreads`, so that the output of all others stays free of this.
 */
import type { Span } from "../../syntax/source.js";
import { libraryFunction } from "../builtins/library-calls.js";
import { invoke } from "../calls/invoke.js";
import type { Frame } from "../core/frame.js";
import { asOperand } from "../evaluate.js";
import { memberPlace } from "../expressions/identifiers.js";
import { type Place, addressOf, dereferencePlace } from "../expressions/places.js";
import type { Expression } from "../model/nodes.js";
import type { Member } from "./namespace.js";

/** Never at comptime, though the pointer may be known then. */
function callScheduler(
  frame: Frame,
  name: "ownCopy" | "poll",
  pointer: Expression,
  span: Span,
): Expression {
  return invoke(frame, {
    callee: libraryFunction(frame, `Thread/scheduler.zig ${name}`, span),
    arguments: [{ written: null, value: pointer }],
    span,
    calleeSpan: span,
    modifier: "auto",
    isMethod: false,
  });
}

function runsAmongThreads(frame: Frame): boolean {
  return frame.session.options.hasThreads === true && frame.comptime === null;
}

/** As `memberPlace`, but for a `threadlocal` variable it is the running thread's own copy. */
export function ownPlace(frame: Frame, member: Member, span: Span): Place {
  const place = memberPlace(member, span);
  if (member.node.kind !== "variable" || !member.node.isThreadLocal || !runsAmongThreads(frame))
    return place;
  const copy = callScheduler(frame, "ownCopy", addressOf(frame, place, span), span);
  return dereferencePlace(asOperand(frame, copy), span);
}

/** A loop of atomic loads may be waiting for a thread that has not run yet. */
export function polled(frame: Frame, pointer: Expression, span: Span): Expression {
  return runsAmongThreads(frame)
    ? asOperand(frame, callScheduler(frame, "poll", pointer, span))
    : pointer;
}
