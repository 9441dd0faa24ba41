/** `a, const b = value`. */
import type * as syntax from "../../syntax/tree.js";
import { partAt } from "../coercion/aggregates.js";
import { coerce } from "../coercion/coerce.js";
import { fail, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { declareNode, nothing } from "../core/nodes.js";
import { addEffect, holdOperand } from "../core/trail.js";
import { check, checkAs, evaluateType } from "../evaluate.js";
import { variableOf } from "../memory/allocations.js";
import { types } from "../model/intern.js";
import type { Destructure, Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import { isDiscard } from "./assign.js";
import { openTuple } from "./literals.js";
import { type Place, baseNode, checkAddressable, rejectConstantTarget, store } from "./places.js";
import { giveDestination } from "./result-locations.js";
import { COMPTIME_KEYWORD, bindVariable } from "./variables.js";

interface Destination {
  readonly node: syntax.Node;
  readonly place: Place | null;
  readonly type: Type | null;
}

function destinationOf(frame: Frame, node: syntax.Node): Destination {
  if (isDiscard(node)) return { node, place: null, type: null };
  if (node.kind === "variable") {
    return { node, place: null, type: node.type && evaluateType(frame, node.type) };
  }
  const place = checkAddressable(frame, node);
  rejectConstantTarget(place, node);
  return { node, place, type: place.type };
}

/** Every target is found before anything is stored, so in `i, a[i] = …` the old `i` counts. */
function pin(frame: Frame, place: Expression): void {
  const held = (operand: Expression): Expression => holdOperand(frame, operand)();
  if (place.kind === "dereference") Object.assign(place, { pointer: held(place.pointer) });
  else if (place.kind === "field" || place.kind === "unwrap") pin(frame, place.base);
  else if (place.kind === "element") {
    if (place.base.type.kind === "pointer") Object.assign(place, { base: held(place.base) });
    else pin(frame, place.base);
    Object.assign(place, { index: held(place.index) });
  }
}

function validateLength(found: number, node: syntax.Destructure): void {
  const wanted = node.targets.length;
  if (found === wanted) return;
  const message = `expected ${wanted} elements for destructure, found ${found}`;
  fail(node.value, message, [note(node, "result destructured here")]);
}

function partTypes(type: Type, node: syntax.Destructure): Type[] {
  if (type.kind === "struct" && type.isTuple) {
    validateLength(type.fields.length, node);
    return type.fields.map((field) => field.type);
  }
  if (type.kind !== "array" && type.kind !== "vector") {
    const notes = [note(node, "result destructured here")];
    if (type.kind === "error_union")
      notes.push(note(node.value, "consider using 'try', 'catch', or 'if'"));
    fail(node.value, `type ${quoted(type)} cannot be destructured`, notes);
  }
  validateLength(type.length, node);
  return node.targets.map(() => type.child);
}

/** Gives one part to its destination, as a statement of its own. */
function deliver(
  frame: Frame,
  { node, place, type }: Destination,
  part: Expression,
  isComptime: boolean,
): Expression {
  if (place !== null) return store(frame, place, part, node);
  if (node.kind !== "variable") return part;
  const value = type === null ? part : coerce(frame, part, type);
  const local = bindVariable(frame, node, value.type, value, isComptime || node.isComptime);
  return local === null ? nothing(node) : declareNode(local, value, node);
}

/** A literal's elements go straight to their destinations, each before the next is evaluated. */
function destructureLiteral(
  frame: Frame,
  node: syntax.Destructure,
  literal: syntax.ArrayLiteral,
  destinations: readonly Destination[],
): Expression {
  validateLength(literal.elements.length, node);
  destinations.forEach((destination, index) => {
    const element = literal.elements[index]!;
    const mark = frame.trail.length;
    const { type, place } = destination;
    if (place !== null) giveDestination(frame, element, place);
    const part = type === null ? check(frame, element) : checkAs(frame, element, type);
    // The part is used right here, so it is no operand of the whole statement.
    if (part.kind !== "constant") frame.trail.length = mark;
    addEffect(frame, deliver(frame, destination, part, node.isComptime));
  });
  return nothing(node);
}

function destructureValue(
  frame: Frame,
  node: syntax.Destructure,
  destinations: readonly Destination[],
): Expression {
  giveDestination(frame, node.value, null);
  const value = check(frame, node.value, openTuple(destinations.map(({ type }) => type)));
  const found = partTypes(value.type, node);
  const hasKnownParts =
    value.kind === "constant" ||
    (value.type.kind === "struct" && value.type.fields.some((field) => field.isComptime));
  const isPlain = destinations.every(
    ({ type, place, node: target }, index) =>
      (type === null || type === found[index]) &&
      !(place?.target && variableOf(place.target)) &&
      !(target.kind === "variable" && target.isComptime),
  );
  if (hasKnownParts || !isPlain) {
    const read = holdOperand(frame, value);
    destinations.forEach((destination, index) => {
      addEffect(
        frame,
        deliver(frame, destination, partAt(read(), index, node.value), node.isComptime),
      );
    });
    return nothing(node);
  }
  const targets = destinations.map(
    ({ node: target, place }, index): Destructure["targets"][number] => {
      if (place !== null) return { kind: "assign", place: baseNode(place) };
      if (target.kind !== "variable") return { kind: "discard" };
      return { kind: "declare", local: bindVariable(frame, target, found[index]!, null, false)! };
    },
  );
  return { kind: "destructure", type: types.void, span: node, targets, value };
}

export function checkDestructure(frame: Frame, node: syntax.Destructure): Expression {
  const outer = frame.comptime;
  if (node.isComptime) frame.comptime ??= because(COMPTIME_KEYWORD, node);
  const mark = frame.trail.length;
  const destinations = node.targets.map((target) => destinationOf(frame, target));
  // The places are evaluated where they are stored to, so they must not also run as effects.
  frame.trail.push(...frame.trail.splice(mark).filter((entry) => entry.kind === "effect"));
  for (const { place } of destinations) if (place?.expression) pin(frame, place.expression);
  const { value } = node;
  if (value.kind === "struct_literal" && value.type === null && value.fields.length > 0) {
    fail(value, "struct value cannot be destructured", [note(node, "result destructured here")]);
  }
  const result =
    value.kind === "array_literal" && value.type === null
      ? destructureLiteral(frame, node, value, destinations)
      : destructureValue(frame, node, destinations);
  frame.comptime = outer;
  return result;
}
