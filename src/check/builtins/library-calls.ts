/** Builtins whose work is done by a function that is written in Zig. */
import { splitKnown, type KnownDeclaration } from "../../std/known.js";
import type { Span } from "../../syntax/source.js";
import { invoke } from "../calls/invoke.js";
import { fail } from "../core/errors.js";
import { Frame, because } from "../core/frame.js";
import { constant } from "../core/nodes.js";
import { Unit } from "../core/unit.js";
import { knownValue } from "../evaluate.js";
import type { Expression } from "../model/nodes.js";

const AT_COMPTIME = because("");

export function libraryFunction(
  { session }: Frame,
  declaration: KnownDeclaration,
  span: Span,
): Expression {
  const [file, [name]] = splitKnown(session.release.locate(declaration));
  const member = session.files.standardFile(file).member(name!);
  return constant(member?.value ?? fail(span, `std's ${file} has no '${name}'`), span);
}

/** As for any builtin, the result is comptime-known if all the operands are. */
export function callLibrary(
  frame: Frame,
  callee: Expression,
  operands: readonly Expression[],
  span: Span,
): Expression {
  const call = (caller: Frame): Expression =>
    invoke(caller, {
      callee,
      arguments: operands.map((value) => ({ written: null, value })),
      span,
      calleeSpan: span,
      modifier: "auto",
      isMethod: false,
    });
  if (operands.some(({ kind }) => kind !== "constant")) return call(frame);
  // In Zig a builtin takes none of the caller's branch quota.
  const unit = new Unit(frame.unit.name);
  unit.branchQuota = Infinity;
  const caller = new Frame(frame.session, unit, frame.ownerName, frame.scope, AT_COMPTIME);
  return constant(knownValue(call(caller), AT_COMPTIME), span);
}
