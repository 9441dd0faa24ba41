/** Places: what an expression names before it is read, assigned to or has its address taken. */
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { declaredHere, fail, failExpected, failUndefined, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { constant, nothing, sequence, usizeConstant } from "../core/nodes.js";
import { referenceTarget } from "../declarations/references.js";
import { check, failNotKnown } from "../evaluate.js";
import { isUninstantiable } from "../layout.js";
import { failUnreadable, read, write } from "../memory/access.js";
import { constantTarget, variableOf } from "../memory/allocations.js";
import { isNullAddress, rootOf } from "../memory/targets.js";
import { pointerType, types } from "../model/intern.js";
import type { Constant, Expression } from "../model/nodes.js";
import { isComptimeOnly } from "../model/queries.js";
import type { ArrayType, Field, PointerType, Type } from "../model/types.js";
import type { Target } from "../model/values.js";
import { onlyValueOf } from "../types/properties.js";
import { explainComptimeOnly, isOpaque } from "../types/validity.js";
import { addressSyntaxOf } from "./branching.js";
import { checkElementPlace } from "./elements.js";
import { checkFieldPlace, checkNamedFieldPlace } from "./fields.js";
import { identifierPlace } from "./identifiers.js";
import { rejectComptimeFieldMismatch } from "./literals.js";
import { type Attributes, PLAIN, attributesOf } from "./pointer-attributes.js";
import { wholeArrayOf } from "../coercion/slices.js";

/** Either `target` is set, when the address is comptime-known, or `expression` is. */
export class Place {
  readonly type: Type;
  span: Span;
  readonly isConst: boolean;
  readonly target: Target | null;
  readonly expression: Expression | null;
  origin: Constant["origin"] = null;
  /** A pointer's type is worked out from these only when an address is taken. */
  attributes: Partial<Attributes> | null = null;
  parent: Place | null = null;
  /** The field or element of the parent; null when not known until run time. */
  index: number | null = null;
  comptimeField: Field | null = null;
  /** Set on a copy of what a branching expression chose among places. */
  choice: syntax.Node | null = null;

  constructor(type: Type, span: Span, isConst: boolean, where: Target | Expression) {
    this.type = type;
    this.span = span;
    this.isConst = isConst;
    this.target = "span" in where ? null : where;
    this.expression = "span" in where ? where : null;
  }

  part(type: Type, span: Span, index: number | null, where: Target | Expression): Place {
    const place = new Place(type, span, this.isConst, where);
    place.parent = this;
    place.index = index;
    return place;
  }
}

/** A value as a place that cannot be changed. */
export function valuePlace(expression: Expression): Place {
  const { type, span } = expression;
  if (expression.kind !== "constant") return new Place(type, span, true, expression);
  const place = new Place(type, span, true, constantTarget(expression.value));
  place.origin = expression.origin;
  return place;
}

export function checkPlace(frame: Frame, node: syntax.Node): Place {
  switch (node.kind) {
    case "identifier":
      return identifierPlace(frame, node);
    case "field":
      return checkFieldPlace(frame, node);
    case "index":
      return checkElementPlace(frame, node);
    case "dereference":
      return checkDereference(frame, node);
    case "unwrap":
      return unwrapPlace(frame, checkPlace(frame, node.operand), node);
    case "grouped":
      return checkPlace(frame, node.operand);
    case "builtin":
      if (node.name === "field") return checkNamedFieldPlace(frame, node);
  }
  const pointer = addressSyntaxOf(node);
  if (pointer !== null && frame.addressedChoice === node)
    return dereferencePlace(check(frame, pointer), node);
  const place = valuePlace(check(frame, node));
  if (pointer !== null) place.choice = node;
  return place;
}

/**
 * A branching expression is first checked for its value, which reads better and is nearly always
 * enough. If the place proves to lie in the chosen value, it is checked again for its address.
 */
export function recheckForAddress(
  frame: Frame,
  node: syntax.Node,
  place: Place,
  mark: number,
): Place {
  let root = place;
  while (root.parent !== null) root = root.parent;
  if (root.choice === null) return place;
  frame.trail.length = mark;
  frame.addressedChoice = root.choice;
  const addressed = checkPlace(frame, node);
  frame.addressedChoice = null;
  return addressed;
}

/** For a place that will be stored to or pointed at. */
export function checkAddressable(frame: Frame, node: syntax.Node): Place {
  const mark = frame.trail.length;
  return recheckForAddress(frame, node, checkPlace(frame, node), mark);
}

function checkDereference(frame: Frame, node: syntax.Dereference): Place {
  const pointer = check(frame, node.operand);
  const { type } = pointer;
  if (type.kind !== "pointer")
    fail(node, `cannot dereference non-pointer type ${quoted(type)}`, declaredHere(type));
  if (type.size === "many") {
    const first = frame.session.options.dialect?.firstOf(frame, pointer, node);
    if (first) return dereferencePlace(first, node);
    fail(node, `index syntax required for unknown-length pointer type ${quoted(type)}`);
  }
  if (type.size === "slice") {
    const whole = frame.session.release.rules.takesSlicesAsArrays ? wholeArrayOf(pointer) : null;
    return dereferencePlace(
      whole ?? fail(node, `index syntax required for slice type ${quoted(type)}`),
      node,
    );
  }
  return dereferencePlace(pointer, node);
}

export function dereferencePlace(pointer: Expression, span: Span): Place {
  const type = pointer.type as PointerType;
  let where: Target | Expression = { kind: "dereference", type: type.child, span, pointer };
  if (pointer.kind === "constant") {
    const { value } = pointer;
    if (value.kind === "pointer") where = value.target;
    else if (onlyValueOf(type.child) === null) fail(span, "cannot dereference undefined value");
  }
  const place = new Place(type.child, span, type.isConst, where);
  place.attributes = type;
  return place;
}

/** The payload of an optional, which is asserted to be there. */
export function unwrapPlace(frame: Frame, base: Place, span: Span): Place {
  const { type, target } = base;
  const isC = type.kind === "pointer" && type.size === "c";
  if (type.kind !== "optional" && !isC) failExpected(span, "optional type", type);
  const child = type.kind === "optional" ? type.child : type;
  const value = target && read(target, type, span);
  if (value && value.kind !== "unreadable") {
    if (value.kind === "null" || (value.kind === "pointer" && isNullAddress(value.target))) {
      fail(span, "unable to unwrap null");
    }
    return isC ? base : payloadPlace(base, child, span);
  }
  if (frame.comptime !== null) failNotKnown(base.span, frame.comptime);
  return base.part(child, span, 0, { kind: "unwrap", type: child, span, base: baseNode(base) });
}

/** For a comptime-known optional or error union that has its payload. */
export function payloadPlace(base: Place, type: Type, span: Span): Place {
  const parent = base.target!;
  if (parent.type.kind !== base.type.kind) return base.part(type, span, 0, parent);
  const own = "child" in parent.type ? parent.type.child : type;
  return base.part(type, span, 0, { kind: "payload", type: own, parent });
}

function globalPath(target: Target, span: Span): Expression | null {
  const { type } = target;
  if (target.kind === "global") return { kind: "global", type, span, global: target.global };
  if (!("parent" in target) || target.kind === "reinterpreted") return null;
  const base = globalPath(target.parent, span);
  if (base === null) return null;
  if (target.kind === "field") return { kind: "field", type, span, base, index: target.index };
  if (target.kind === "payload") {
    return base.type.kind === "optional" ? { kind: "unwrap", type, span, base } : null;
  }
  if (target.index < 0 || target.index >= (base.type as ArrayType).length) return null;
  return { kind: "element", type, span, base, index: usizeConstant(target.index, span) };
}

function pointerTo(place: Place): PointerType {
  const { isConst, type: child } = place;
  const attributes = attributesOf(place);
  if (attributes === PLAIN) return pointerType({ size: "one", child, isConst });
  return pointerType({ ...attributes, size: "one", child, isConst });
}

/** The place as a node of the typed tree. */
export function baseNode(place: Place): Expression {
  const { target, type, span, origin } = place;
  if (target === null) return place.expression!;
  if (target.kind === "allocation" && origin !== null && target.type === type) {
    return constant(target.allocation.value, span, origin);
  }
  const path = target.type === type ? globalPath(target, span) : null;
  if (path !== null) return path;
  const pointer = constant({ kind: "pointer", type: pointerTo(place), target }, span);
  return { kind: "dereference", type, span, pointer };
}

function isUndefinedPointer(base: Expression): boolean {
  return (
    base.kind === "constant" && base.value.kind === "undefined" && base.type.kind === "pointer"
  );
}

function hasSafetyCheck(place: Expression): boolean {
  switch (place.kind) {
    case "unwrap":
      return true;
    case "field":
      return place.base.type.kind === "union" || hasSafetyCheck(place.base);
    case "element":
      return (
        place.index.kind !== "constant" ||
        place.base.type.kind === "pointer" ||
        hasSafetyCheck(place.base)
      );
    default:
      return false;
  }
}

/** What is known of a place from its type alone still waits for the checks on the way to it. */
export function afterChecks(frame: Frame, place: Place, known: Expression): Expression {
  const { expression } = place;
  const isChecked = expression !== null && frame.comptime === null && hasSafetyCheck(expression);
  return isChecked ? sequence([expression], known) : known;
}

export function load(frame: Frame, place: Place): Expression {
  const { target, type, span } = place;
  if (target !== null && !isOpaque(type)) {
    const value = read(target, type, span);
    if (value.kind !== "unreadable") return constant(value, span, place.origin);
    if (
      value.cause !== null &&
      (frame.comptime !== null || value.cause.startsWith("deref") || variableOf(target) !== null)
    ) {
      failUnreadable(value, span);
    }
  }
  if (isOpaque(type)) fail(span, `cannot load opaque type ${quoted(type)}`);
  const only = onlyValueOf(type);
  if (only !== null)
    return place.expression?.kind === "sequence"
      ? place.expression
      : afterChecks(frame, place, constant(only, span));
  const node = baseNode(place);
  if (node.kind === "dereference" || node.kind === "element" || node.kind === "field") {
    if (node.kind === "element" && isUndefinedPointer(node.base)) {
      failUndefined(span);
    }
    if (node.kind === "element" && node.index.kind !== "constant" && isComptimeOnly(type)) {
      const message = `values of type ${quoted(type)} must be comptime-known, but index value is runtime-known`;
      fail(node.index.span, message, explainComptimeOnly(type, node.index.span));
    }
    if (isComptimeOnly(type)) {
      const cause = note(span, `pointer of type ${quoted(pointerTo(place))} is runtime-known`);
      fail(span, `cannot load comptime-only type ${quoted(type)}`, [cause]);
    }
    if (type.kind === "union" && isUninstantiable(type)) {
      fail(span, `cannot load uninstantiable type ${quoted(type)}`);
    }
  }
  return node;
}

export function addressOf(frame: Frame, place: Place, span: Span): Expression {
  let { target } = place;
  let type = pointerTo(place);
  if (target === null) {
    const { expression } = place;
    if (expression!.kind === "dereference" && expression!.pointer.type === type) {
      return expression!.pointer;
    }
    return { kind: "address", type, span, place: expression! };
  }
  if (place.type.kind === "function" && variableOf(target) === null) {
    const value = read(target, place.type, span);
    if (value.kind === "function") {
      const { declaration } = value;
      target = { kind: "function", type: value.type, declaration };
      const { alignment } = declaration as { alignment?: number | null };
      type = pointerType({ ...type, alignment: alignment ?? null });
    }
  }
  if (rootOf(target).kind !== "allocation") {
    referenceTarget(frame.session, frame.unit, target, span);
  }
  const root = rootOf(target);
  // Each thread has its own copy, so the address is not known until run time.
  const isThreadLocal = root.kind === "global" && root.global.node.isThreadLocal;
  if (isThreadLocal) return { kind: "address", type, span, place: baseNode(place) };
  return constant({ kind: "pointer", type, target }, span);
}

export function rejectConstantTarget(place: Place, span: Span): void {
  if (place.isConst && place.comptimeField === null) fail(span, "cannot assign to constant");
}

/** `span` is the assignment's. The result is an `assign` node, or nothing for a comptime store. */
export function store(frame: Frame, place: Place, operand: Expression, span: Span): Expression {
  rejectConstantTarget(place, place.span);
  const value = coerce(frame, operand, place.type);
  if (place.comptimeField !== null) {
    rejectComptimeFieldMismatch(place.comptimeField, value, span);
    return nothing(span);
  }
  const variable = place.target && variableOf(place.target);
  if (variable === null) {
    const { expression } = place;
    if (expression?.kind === "element" && isUndefinedPointer(expression.base))
      failUndefined(place.span);
    if (isComptimeOnly(place.type)) {
      const notes = explainComptimeOnly(place.type, span);
      fail(span, `cannot store comptime-only type ${quoted(place.type)} at runtime`, notes);
    }
    if (frame.comptime !== null && onlyValueOf(place.type) !== null) return nothing(span);
    return {
      kind: "assign",
      type: types.void,
      span,
      operator: null,
      target: baseNode(place),
      value,
    };
  }
  const { region } = frame;
  if (region !== null && region.depth > variable.depth) {
    if (region.loop === region.span) {
      const cause = note(region.span, "non-inline loop here");
      fail(span, "cannot store to comptime variable in non-inline loop", [cause]);
    }
    const cause = note(region.span, "runtime condition here");
    fail(span, "store to comptime variable depends on runtime condition", [cause]);
  }
  if (value.kind !== "constant") fail(span, "cannot store runtime value in compile time variable");
  write(place.target!, value.value, span);
  variable.storeCount++;
  return nothing(span);
}
