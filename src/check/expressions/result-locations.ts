/**
 * Zig builds `.{ … }` in its destination, so each part sees the parts stored before it. The
 * destination reaches a literal through branches and breaks, and not through `@as` or `T{ … }`.
 */
import type * as syntax from "../../syntax/tree.js";
import { forEachChild } from "../../syntax/walk.js";
import type { Frame } from "../core/frame.js";
import { sequence, usizeConstant } from "../core/nodes.js";
import { takeEffects } from "../core/trail.js";
import { asOperand } from "../evaluate.js";
import { variableOf } from "../memory/allocations.js";
import type { Expression } from "../model/nodes.js";
import { isComptimeOnly } from "../model/queries.js";
import type { Type } from "../model/types.js";
import { elementPlace } from "./elements.js";
import { fieldPlace } from "./fields.js";
import { type Place, store } from "./places.js";

type Breakable = syntax.Block | syntax.While | syntax.For | syntax.Switch;

const breakValues = new WeakMap<Breakable, syntax.Node[]>();

function valuesOfBreaks(target: Breakable): syntax.Node[] {
  let values = breakValues.get(target);
  if (values !== undefined) return values;
  breakValues.set(target, (values = []));
  const visit = (node: syntax.Node, isInnermostLoop: boolean): void => {
    if (node.kind === "container") return;
    if (node.kind === "break" && node.value !== null) {
      const isOurs = node.label === null ? isInnermostLoop : node.label.text === target.label?.text;
      if (isOurs) values.push(node.value);
    }
    const body = node.kind === "while" || node.kind === "for" ? node.body : null;
    forEachChild(node, (child) => visit(child, child === body ? node === target : isInnermostLoop));
  };
  if (target.label !== null || target.kind === "while" || target.kind === "for")
    visit(target, false);
  return values;
}

/** The expressions that a node hands its own destination to. */
function forwardedTo(node: syntax.Node): readonly (syntax.Node | null)[] {
  switch (node.kind) {
    case "grouped":
      return [node.operand];
    case "if":
      return [node.then, node.otherwise];
    case "catch":
      return [node.handler];
    case "binary":
      return node.operator === "orelse" ? [node.right] : [];
    case "switch":
      return [...node.prongs.map((prong) => prong.body), ...valuesOfBreaks(node)];
    case "while":
    case "for":
      return [node.otherwise, ...valuesOfBreaks(node)];
    case "block":
      return valuesOfBreaks(node);
    default:
      return [];
  }
}

/** Notes, before a stored value is checked, where its literals are built. True if it has any. */
export function giveDestination(frame: Frame, value: syntax.Node, place: Place | null): boolean {
  if (value.kind !== "struct_literal" && value.kind !== "array_literal") {
    let hasLiteral = false;
    for (const each of forwardedTo(value)) {
      if (each !== null && giveDestination(frame, each, place)) hasLiteral = true;
    }
    return hasLiteral;
  }
  if (value.type !== null) return false;
  const isComptime = place !== null && place.target !== null && variableOf(place.target) !== null;
  (frame.destinations ??= new Map()).set(value, isComptime ? place : null);
  return true;
}

/** Where a part goes in a comptime variable. A payload there starts afresh, so its order cannot show. */
function comptimePart(frame: Frame, literal: syntax.Node, type: Type, index: number): Place | null {
  const whole = frame.destinations?.get(literal) ?? null;
  if (whole?.type !== type || type.kind === "union") return null;
  if (type.kind !== "struct") return elementPlace(whole, usizeConstant(index, literal), literal);
  return type.fields[index]!.isComptime ? null : fieldPlace(whole, index, literal);
}

export function isBuiltInPlace(frame: Frame, literal: syntax.Node): boolean {
  return frame.destinations?.has(literal) === true;
}

/** Checks one part of a literal by `check`. In a comptime variable, it is stored at once. */
export function buildPart(
  frame: Frame,
  literal: syntax.Node,
  type: Type,
  index: number,
  node: syntax.Node,
  check: () => Expression,
): Expression {
  if (!isBuiltInPlace(frame, literal)) return check();
  const place = comptimePart(frame, literal, type, index);
  giveDestination(frame, node, place);
  const mark = frame.trail.length;
  const value = check();
  if (value.kind !== "constant") return value;
  if (place !== null) store(frame, place, value, literal);
  const mustBeKnown =
    frame.destinations!.get(literal) !== null ||
    isComptimeOnly(type) ||
    (type.kind === "struct" && type.fields[index]!.isComptime);
  if (mustBeKnown || frame.trail.length === mark) return value;
  // The effects of a comptime-known part run in its turn, after the earlier parts are stored.
  return asOperand(frame, sequence(takeEffects(frame, mark), value));
}
