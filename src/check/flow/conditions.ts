/** `if`, and the head that it shares with `while`: a bool, an optional or an error union. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { fail, failExpected, failUndefined, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { type Mutable, constant, nothing, unreachableNode } from "../core/nodes.js";
import { retype } from "../core/values.js";
import { check, checkAs, checkFlow, checkSealed, failNotKnown } from "../evaluate.js";
import {
  type Place,
  addressOf,
  baseNode,
  checkAddressable,
  load,
  payloadPlace,
} from "../expressions/places.js";
import { attributesOf } from "../expressions/pointer-attributes.js";
import { bindCapture, bindLocal } from "../expressions/variables.js";
import { isUninstantiable } from "../layout.js";
import { isNullAddress } from "../memory/targets.js";
import { errorUnionType, pointerType, types } from "../model/intern.js";
import type { Condition, Expression, If } from "../model/nodes.js";
import type { ErrorUnionType, Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { isEmptySet } from "../types/error-sets.js";
import { branchArrival, finishJoin, noteErrorSwitch } from "./join.js";

type HeadSyntax = syntax.If | syntax.While;

export interface Head {
  readonly operand: Expression;
  /** Set when the payload is captured by pointer. */
  readonly place: Place | null;
  readonly payload: Type;
  /** Which way a constant operand goes; null at run time. */
  readonly outcome: boolean | null;
}

export function payloadTypeOf(type: Type, wantsError: boolean, span: Span): Type {
  if (wantsError)
    return type.kind === "error_union"
      ? type.payload
      : failUnwrapping("error union type", type, span);
  if (type.kind === "optional") return type.child;
  if (type.kind === "null") return types.noreturn;
  return type.kind === "pointer" && type.size === "c"
    ? type
    : failUnwrapping("optional type", type, span);
}

function failUnwrapping(what: string, type: Type, span: Span): never {
  if (type.kind !== "error_union") failExpected(span, what, type);
  fail(span, `expected ${what}, found ${quoted(type)}`, [
    note(span, "consider using 'try', 'catch', or 'if'"),
  ]);
}

/** A bare error may be caught too: it is an error union that never succeeds. */
export function asErrorUnion(frame: Frame, operand: Expression): Expression {
  const { type } = operand;
  return type.kind === "error_set"
    ? coerce(frame, operand, errorUnionType(type, types.noreturn))
    : operand;
}

/** Whether a constant optional, C pointer or error union has its payload. */
export function hasPayload(value: Value, span: Span): boolean {
  if (value.kind === "undefined") failUndefined(span);
  return value.kind === "payload" || (value.kind === "pointer" && !isNullAddress(value.target));
}

export function payloadOf(value: Value): Value {
  return value.kind === "payload" ? value.payload : value;
}

export function errorOf(value: Value): Value {
  return retype(value, (value.type as ErrorUnionType).errorSet);
}

export function checkHead(frame: Frame, node: HeadSyntax): Head {
  const { condition, capture, errorCapture } = node;
  if (capture === null && errorCapture === null) {
    const operand = checkAs(frame, condition, types.bool);
    if (operand.kind !== "constant")
      return { operand, place: null, payload: types.void, outcome: null };
    if (operand.value.kind !== "bool") failUndefined(condition);
    return { operand, place: null, payload: types.void, outcome: operand.value.value };
  }
  const mark = frame.trail.length;
  const place = capture?.byPointer ? checkAddressable(frame, condition) : null;
  const operand = place === null ? check(frame, condition) : load(frame, place);
  if (place !== null)
    frame.trail.push(...frame.trail.splice(mark).filter((entry) => entry.kind === "effect"));
  const payload = payloadTypeOf(operand.type, errorCapture !== null, condition);
  if (capture === null && payload.kind !== "void" && payload.kind !== "noreturn") {
    fail(condition, "error union payload is ignored", [
      note(condition, "payload value can be explicitly ignored with '|_|'"),
    ]);
  }
  const outcome = operand.kind === "constant" ? hasPayload(operand.value, condition) : null;
  return { operand, place, payload, outcome };
}

/** Binds the captures of the branch that a constant operand takes. */
export function bindKnown(
  frame: Frame,
  node: HeadSyntax,
  { operand, place, payload, outcome }: Head,
): void {
  const capture = outcome === true ? node.capture : node.errorCapture;
  if (capture === null || operand.kind !== "constant") return;
  const { name } = capture;
  if (outcome === false) bindCapture(frame, name, constant(errorOf(operand.value), name));
  else if (place === null) bindCapture(frame, name, constant(payloadOf(operand.value), name));
  else bindCapture(frame, name, addressOf(frame, payloadPlace(place, payload, name), name));
}

/** Checks the two ways out of a run-time head, each with its capture in scope. */
export class RuntimeBranches {
  readonly condition: Mutable<Condition>;
  private readonly frame: Frame;
  private readonly node: HeadSyntax;
  private readonly head: Head;

  constructor(frame: Frame, node: HeadSyntax, head: Head) {
    if (frame.comptime !== null) failNotKnown(node.condition, frame.comptime);
    this.frame = frame;
    this.node = node;
    this.head = head;
    const operand = head.place === null ? head.operand : baseNode(head.place);
    this.condition = { operand, capture: null, errorCapture: null };
  }

  success(checkBranch: () => Expression): Expression {
    const { frame, node, head } = this;
    const { payload, place } = head;
    if (isUninstantiable(payload)) return unreachableNode(node);
    const { scope } = frame;
    if (node.capture !== null) {
      const type =
        place === null
          ? payload
          : pointerType({
              ...attributesOf(place),
              size: "one",
              child: payload,
              isConst: place.isConst,
            });
      const local = bindLocal(frame, node.capture.name, type);
      this.condition.capture = local && { local, byPointer: place !== null };
    }
    const result = checkBranch();
    frame.scope = scope;
    return result;
  }

  failure(expected: Type | null): Expression | null {
    const { frame, node, head } = this;
    const { type } = head.operand;
    const cannotFail =
      head.outcome === true ||
      (type.kind === "error_union" && isEmptySet(type.errorSet, node.condition));
    if (cannotFail) return unreachableNode(node);
    if (node.otherwise === null) return null;
    const { scope } = frame;
    if (node.errorCapture !== null && type.kind === "error_union") {
      this.condition.errorCapture = bindLocal(frame, node.errorCapture.name, type.errorSet);
    }
    if (node.kind === "if") noteErrorSwitch(frame, node.errorCapture, node.otherwise);
    const result = checkSealed(frame, node.otherwise, expected);
    frame.scope = scope;
    return result;
  }
}

export function checkIf(frame: Frame, node: syntax.If, expected: Type | null): Expression {
  const { naming, scope } = frame;
  const head = checkHead(frame, node);
  if (head.outcome !== null) {
    const branch = head.outcome ? node.then : node.otherwise;
    if (branch === null) return nothing(node);
    bindKnown(frame, node, head);
    if (naming?.node === node) frame.naming = { node: branch, name: naming.name };
    const result = checkFlow(frame, branch, expected);
    frame.scope = scope;
    return result;
  }
  const branches = new RuntimeBranches(frame, node, head);
  const outer = frame.enterRegion(node.condition, false);
  const then = branches.success(() => checkSealed(frame, node.then, expected));
  const otherwise = branches.failure(expected);
  frame.region = outer;
  const { condition } = branches;
  const result: Mutable<If> = {
    kind: "if",
    type: types.void,
    span: node,
    condition,
    then,
    otherwise,
  };
  const arrivals = [branchArrival(result, "then", node), branchArrival(result, "otherwise", node)];
  return finishJoin(frame, result, arrivals, expected);
}
