/** `switch`: folded to one prong when the operand is known, and otherwise kept whole. */
import type * as syntax from "../../syntax/tree.js";
import { forEachChild } from "../../syntax/walk.js";
import { fail, failUndefined, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { type Mutable } from "../core/nodes.js";
import { check, checkFlow, checkSealed, failNotKnown } from "../evaluate.js";
import { type Place, baseNode, checkAddressable, load } from "../expressions/places.js";
import { types } from "../model/intern.js";
import type { Constant, Expression, Switch } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import type { Value } from "../model/values.js";
import { tagIndexOf } from "../types/container-types.js";
import { tagOfUnion } from "../types/properties.js";
import { closeBlock, valueOfJump } from "./blocks.js";
import { Join, branchArrival, finishJoin, leaveOpen } from "./join.js";
import { type Case, type CaseTable, caseTableOf } from "./switch-cases.js";
import { bindKnownCaptures, runtimeProngs } from "./switch-prongs.js";

function itemTypeOf(type: Type, node: syntax.Switch): Type {
  switch (type.kind) {
    case "union":
      if (type.layout === "packed") return type;
      if (type.tagType !== null) return type.tagType;
      return fail(node.operand, "switch on union with no attached enum", [
        note(type.namespace.span, "consider 'union(enum)' here"),
      ]);
    case "struct":
      if (type.layout === "packed") return type;
      return fail(node.operand, `switch on struct with ${type.layout} layout`, [
        note(type.namespace?.span ?? node.operand, "consider 'packed struct' here"),
      ]);
    case "pointer":
      if (type.size === "slice") break;
      return type;
    case "type":
    case "void":
    case "bool":
    case "integer":
    case "comptime_int":
    case "enum":
    case "enum_literal":
    case "error_set":
    case "function":
      return type;
  }
  const advice = { optional: "'.?', 'orelse', or 'if'", error_union: "'try', 'catch', or 'if'" }[
    type.kind as string
  ];
  const notes = advice === undefined ? [] : [note(node.operand, `consider using ${advice}`)];
  return fail(node.operand, `switch on type ${quoted(type)}`, notes);
}

const continued = new WeakMap<syntax.Switch, boolean>();

function isContinued(node: syntax.Switch): boolean {
  let found = continued.get(node);
  if (found !== undefined) return found;
  found = false;
  const visit = (inner: syntax.Node): void => {
    if (inner.kind === "continue" && inner.label?.text === node.label!.text) found = true;
    forEachChild(inner, visit);
  };
  visit(node);
  continued.set(node, found);
  return found;
}

function chooseCase(table: CaseTable, value: Value, node: syntax.Switch): Case {
  const tag =
    value.type.kind === "union" && value.type.tagType !== null ? tagOfUnion(value) : value;
  if (tag.kind === "undefined") failUndefined(node.operand);
  const isUnnamed =
    tag.kind === "enum" && tag.type.kind === "enum" && tagIndexOf(tag.type, tag.value) === -1;
  const chosen = table.explicitCase(tag) ?? (isUnnamed ? table.unnamed : null) ?? table.otherwise;
  return chosen ?? fail(node.operand, "switch on corrupt value");
}

function foldSwitch(
  frame: Frame,
  node: syntax.Switch,
  table: CaseTable,
  start: Constant,
  place: Place | null,
  expected: Type | null,
): Expression {
  const { scope, flow, naming } = frame;
  const join = node.label && new Join(frame, "switch", node.label.text, expected);
  if (join !== null) [join.operandType, join.operandPlace] = [start.type, place];
  for (let operand = start; ; frame.countBranch(node)) {
    const chosen = chooseCase(table, operand.value, node);
    const { body } = chosen.prong;
    if (body.kind === "unreachable" && operand.value.kind === "error" && frame.comptime !== null) {
      fail(body, `caught unexpected error '${operand.value.name}'`);
    }
    bindKnownCaptures(frame, table, chosen, operand, place);
    if (naming?.node === node) frame.naming = { node: body, name: naming.name };
    frame.flow = join ?? flow;
    const result = (join === null ? checkFlow : checkSealed)(frame, body, expected);
    frame.flow = flow;
    frame.scope = scope;
    if (join === null) return result;
    if (!join.isComptime) return closeBlock(frame, [], join, result, node);
    if (result.kind !== "continue" || result.label !== join.label)
      return valueOfJump(result, join) ?? result;
    operand = result.value as Constant;
    place = join.operandPlace;
  }
}

export function checkSwitch(frame: Frame, node: syntax.Switch, expected: Type | null): Expression {
  const { naming, errorSwitch } = frame;
  frame.errorSwitch = null;
  const mark = frame.trail.length;
  const place = node.prongs.some((prong) => prong.capture?.byPointer)
    ? checkAddressable(frame, node.operand)
    : null;
  const operand = place === null ? check(frame, node.operand) : load(frame, place);
  const { type } = operand;
  const table = caseTableOf(frame, node, itemTypeOf(type, node), type);
  const isLoop = node.label !== null && isContinued(node);
  if (operand.kind === "constant" && (!isLoop || frame.comptime !== null)) {
    frame.naming = naming;
    return foldSwitch(frame, node, table, operand, place, expected);
  }
  if (frame.comptime !== null) failNotKnown(node.operand, frame.comptime);
  // A place is named rather than read, so no part of it may be moved into a temporary.
  if (place !== null)
    frame.trail.push(...frame.trail.splice(mark).filter((entry) => entry.kind === "effect"));
  const join = node.label && new Join(frame, "switch", node.label.text, expected);
  const { flow } = frame;
  if (join !== null) {
    join.operandType = type;
    join.operandPlace = place;
    frame.flow = join;
  }
  const outer = frame.enterRegion(node.operand, isLoop);
  const prongs = runtimeProngs(frame, table, type, place, expected);
  frame.region = outer;
  frame.flow = flow;
  const result: Mutable<Switch> = {
    kind: "switch",
    type: types.void,
    span: node,
    label: join?.label ?? null,
    operand: place === null ? operand : baseNode(place),
    prongs,
  };
  const arrivals = prongs.map((prong) => branchArrival(prong, "body", node));
  if (errorSwitch === node) return leaveOpen(result, arrivals);
  return finishJoin(frame, result, [...arrivals, ...(join?.arrivals ?? [])], expected);
}
