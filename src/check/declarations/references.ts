/** Finds what finished run-time code refers to, queues it, and rejects what cannot exist then. */
import type { Span } from "../../syntax/source.js";
import { fail, note } from "../core/errors.js";
import { enforce } from "../core/limits.js";
import type { Unit } from "../core/unit.js";
import { forEachChild } from "../model/children.js";
import { sizeOf } from "../layout.js";
import { Variable, findEscapingMemory, mayHoldPointers } from "../memory/allocations.js";
import { rootOf } from "../memory/targets.js";
import type { Expression } from "../model/nodes.js";
import type { FunctionDeclaration } from "../model/program.js";
import { isComptimeOnly } from "../model/queries.js";
import type { Type } from "../model/types.js";
import type { Target, Value } from "../model/values.js";
import type { Session } from "../session.js";
import type { DeclaredFunction } from "./function.js";
import type { DeclaredGlobal } from "./global.js";
import type { Instance } from "./instance.js";

/** A repeated value costs nothing at comptime, but run time has to store every element. */
function rejectHuge(type: Type, span: Span): void {
  if (type.kind === "array" && !isComptimeOnly(type)) enforce("variableBytes", sizeOf(type), span);
}

export function referenceBody(session: Session, unit: Unit, body: Expression): void {
  const visit = (node: Expression): void => {
    if (node.kind === "constant" || node.kind === "global") rejectHuge(node.type, node.span);
    if (node.kind === "constant") {
      if (!mayHoldPointers(node.value)) return;
      rejectMutableMemory(node.value, node.span);
      referenceValue(session, unit, node.value, node.span);
    } else if (node.kind === "global") {
      session.reference(unit, (node.global as DeclaredGlobal).unit, node.span);
    } else {
      if (node.kind === "call" && !("kind" in node.callee)) {
        session.reference(unit, (node.callee as Instance).unit, node.span);
      }
      forEachChild(node, visit);
    }
  };
  visit(body);
}

export function rejectMutableMemory(value: Value, span: Span): void {
  const mutable = findEscapingMemory(value);
  if (mutable === null) return;
  fail(span, "runtime value contains reference to comptime var", [
    note(span, "comptime var pointers are not available at runtime"),
    note(mutable.span, "'runtime_value' points to comptime var declared here"),
  ]);
}

function referenceFunction(
  session: Session,
  unit: Unit,
  declaration: FunctionDeclaration,
  span: Span,
): void {
  if (declaration.type.callingConvention === "inline") return;
  const { instance } = declaration as DeclaredFunction;
  // A function that gives a comptime-only value has no run-time form to check.
  if (instance !== null && !isComptimeOnly(instance.returnType))
    session.reference(unit, instance.unit, span);
}

/** Taking the address of a function or a global is what makes Zig analyse it. */
export function referenceTarget(session: Session, unit: Unit, target: Target, span: Span): void {
  const root = rootOf(target);
  if (root.kind === "function") referenceFunction(session, unit, root.declaration, span);
  if (root.kind === "global") session.reference(unit, (root.global as DeclaredGlobal).unit, span);
}

/** A function counts only when it is the whole value: as a part, it is a comptime-only detail. */
export function referenceValue(session: Session, unit: Unit, whole: Value, span: Span): void {
  if (whole.kind === "function") return referenceFunction(session, unit, whole.declaration, span);
  const visit = (value: Value): void => {
    if (!mayHoldPointers(value)) return;
    switch (value.kind) {
      case "pointer":
      case "slice": {
        const root = rootOf(value.target);
        if (root.kind !== "address") rejectHuge(root.type, span);
        if (root.kind !== "allocation") return referenceTarget(session, unit, root, span);
        if (!(root.allocation instanceof Variable)) visit(root.allocation.value);
        return;
      }
      case "payload":
      case "union":
        return visit(value.payload);
      case "repeated":
        return visit(value.element);
      case "aggregate":
        return value.elements.forEach(visit);
    }
  };
  visit(whole);
}
