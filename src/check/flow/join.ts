/** Where control flow meets: the targets of jumps, and the type of the values that arrive. */
import type { ByteString, Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { resolvePeers } from "../coercion/peers.js";
import { fail, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import {
  type Mutable,
  constant,
  diverges,
  effectsOf,
  isPure,
  nothing,
  resultOf,
  sequence,
} from "../core/nodes.js";
import type { Scope } from "../core/scope.js";
import { isPartialType } from "../expressions/literals.js";
import type { Place } from "../expressions/places.js";
import { types } from "../model/intern.js";
import type { Defer, Expression, Label } from "../model/nodes.js";
import { isComptimeOnly } from "../model/queries.js";
import type { ErrorSetType, Type } from "../model/types.js";
import { explainComptimeOnly, isOpaque } from "../types/validity.js";

/** The result type under `_ =`, where the values that arrive need no common type. */
export const DISCARDED = types.anyopaque;

/** A value on its way to a join. `replace` is null where the tree leaves the coercion implicit. */
export interface Arrival {
  readonly value: Expression;
  readonly replace: ((value: Expression) => void) | null;
}

/** A block, loop or switch that a jump may name. */
export class Join {
  readonly kind: "block" | "loop" | "switch";
  readonly parent: Flow | null;
  readonly label: Label;
  readonly expected: Type | null;
  readonly isComptime: boolean;
  readonly depth: number;
  readonly arrivals: Arrival[] = [];
  /** In an unrolled loop, the present iteration: `continue` is a break out of it. */
  iteration: Join | null = null;
  /** A loop's `else` may break to its label, but a plain `break` there belongs to the outer loop. */
  isInElse = false;
  /** Set for a labelled switch with a pointer capture: where `continue`'s operand is. */
  operandPlace: Place | null = null;
  /** What `continue` must give a labelled switch. */
  operandType: Type | null = null;

  constructor(frame: Frame, kind: Join["kind"], name: ByteString | null, expected: Type | null) {
    this.kind = kind;
    this.parent = frame.flow;
    this.label = { name };
    this.expected = expected;
    this.isComptime = frame.comptime !== null;
    this.depth = frame.depth;
  }

  checkElse<Result>(frame: Frame, checkBranch: () => Result): Result {
    this.isInElse = true;
    frame.flow = this;
    const result = checkBranch();
    frame.flow = this.parent;
    return result;
  }

  /** Makes the `break` that brings the value here. */
  leave(value: Expression, span: Span): Expression {
    const node: Mutable<Expression> = {
      kind: "break",
      type: types.noreturn,
      span,
      label: this.label,
      value,
    };
    if (this.isComptime) return node;
    const replace = (final: Expression): void => {
      node.value = isVoidConstant(final) ? null : final;
    };
    replace(value);
    this.arrivals.push({ value, replace });
    return node;
  }
}

export interface PendingDefer {
  readonly kind: "defer";
  readonly parent: Flow | null;
  readonly written: syntax.Defer;
  readonly scope: Scope;
  readonly node: Mutable<Defer>;
  /** At the first way out, how often the comptime variables that the body names had been stored to. */
  storesAtFirstExit: number | null;
  readonly errorSets: Set<ErrorSetType>;
}

export type Flow = Join | PendingDefer;

export function isVoidConstant(expression: Expression): boolean {
  return expression.kind === "constant" && expression.type === types.void;
}

/** A statement that does nothing unless another refers to it. */
export function isInert(statement: Expression): boolean {
  switch (statement.kind) {
    case "declare":
      return statement.local.isConst && statement.value.kind === "constant";
    case "defer":
      return statement.body === null;
    default:
      return statement.kind === "constant" || statement.kind === "set_safety";
  }
}

const openJoins = new WeakMap<Expression, Arrival[]>();

/** Leaves the node's arrivals to the join that the node itself arrives at, as peers of the others. */
export function leaveOpen(node: Mutable<Expression>, arrivals: readonly Arrival[]): Expression {
  node.type = arrivals.every((arrival) => diverges(arrival.value)) ? types.noreturn : types.void;
  const forward = ({ value, replace }: Arrival): Arrival => ({
    value,
    replace: (final) => {
      replace?.(final);
      node.type = final.type;
    },
  });
  openJoins.set(node, arrivals.map(forward));
  return node;
}

/** The prongs of `|err| switch (err) { … }` are peers of the value that had no error. */
export function noteErrorSwitch(
  frame: Frame,
  capture: syntax.Capture | null,
  handler: syntax.Node,
): void {
  if (handler.kind !== "switch" || handler.label !== null) return;
  const { operand } = handler;
  if (operand.kind === "identifier" && operand.name === capture?.name.text)
    frame.errorSwitch = handler;
}

/** Gives `node` its type, and coerces to it all that arrives. A lone constant stays known. */
export function finishJoin(
  frame: Frame,
  node: Mutable<Expression>,
  arrivals: readonly Arrival[],
  expected: Type | null,
): Expression {
  const live = arrivals
    .flatMap((arrival) => openJoins.get(arrival.value) ?? [arrival])
    .filter((arrival) => !diverges(arrival.value));
  if (live.length === 0) {
    node.type = types.noreturn;
    return node;
  }
  if (
    expected === DISCARDED &&
    live.every((arrival) => arrival.replace !== null || isVoidConstant(arrival.value))
  ) {
    for (const { value, replace } of live)
      replace?.(sequence(isPure(value) ? [] : [value], nothing(value.span)));
    node.type = types.void;
    return node;
  }
  const isBinding = expected !== null && !isPartialType(expected) && !isOpaque(expected);
  const type = isBinding
    ? expected
    : resolvePeers(
        live.map((arrival) => arrival.value),
        node.span,
      );
  const values = live.map((arrival) => coerce(frame, arrival.value, type));
  const result = resultOf(values[0]!);
  if (live.length === 1 && result.kind === "constant" && type !== types.void) {
    live[0]!.replace?.(sequence(effectsOf(values[0]!), nothing(result.span)));
    node.type = types.void;
    return sequence([node], constant(result.value, node.span));
  }
  if (isComptimeOnly(type)) {
    fail(
      node.span,
      `value with comptime-only type ${quoted(type)} depends on runtime control flow`,
      [
        note(controlSpan(node), "runtime control flow here"),
        ...explainComptimeOnly(type, node.span),
      ],
    );
  }
  live.forEach((arrival, index) => arrival.replace?.(values[index]!));
  node.type = type;
  return node;
}

function controlSpan(node: Expression): Span {
  if (node.kind === "if" || node.kind === "while") return node.condition.operand.span;
  return node.kind === "switch" ? node.operand.span : node.span;
}

/** The arrival of a branch that is stored in `holder[key]`; a missing branch is void. */
export function branchArrival<Key extends string>(
  holder: Record<Key, Expression | null>,
  key: Key,
  span: Span,
): Arrival {
  const value = holder[key];
  if (value === null) return { value: nothing(span), replace: null };
  return { value, replace: (final) => (holder[key] = final) };
}
