/** Symbols made by `export` and `@export`. */
import type { ByteString, Span } from "../../syntax/source.js";
import { fail, quoted } from "../core/errors.js";
import type { Unit } from "../core/unit.js";
import { pointerType } from "../model/intern.js";
import { targetKey } from "../model/queries.js";
import type { Target, Value } from "../model/values.js";
import type { Session } from "../session.js";
import { explainNotExtern } from "../types/validity.js";
import type { DeclaredFunction } from "./function.js";
import type { Member } from "./namespace.js";
import { referenceValue } from "./references.js";

export function exportMember(unit: Unit, member: Member): void {
  const { node, namespace } = member;
  exportTarget(namespace.session, unit, member.name, member.targetAt(null), node, false);
}

/** A function is exported as itself, and anything else as a pointer to it. */
export function exportTarget(
  session: Session,
  unit: Unit,
  name: ByteString,
  target: Target,
  span: Span,
  isWeak: boolean,
): void {
  const { type } = target;
  const notes = explainNotExtern(type, span, "other");
  if (notes !== null) fail(span, `unable to export type ${quoted(type)}`, notes);
  const value: Value =
    target.kind === "function"
      ? (target.declaration as DeclaredFunction).value
      : { kind: "pointer", type: pointerType({ size: "one", child: type }), target };
  const earlier = session.exportedSymbols.get(name);
  if (earlier === undefined) session.exportedSymbols.set(name, value);
  else if (!isWeak && earlier !== value) {
    const isSame = earlier.kind === "pointer" && targetKey(earlier.target) === targetKey(target);
    if (!isSame) fail(span, `exported symbol collision: ${name}`);
  }
  referenceValue(session, unit, value, span);
}
