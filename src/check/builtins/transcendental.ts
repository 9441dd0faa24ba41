/**
 * `@sin`, `@log` and their kin are calls of Zig's own run-time library, compiled from its source as
 * std is. JavaScript's functions differ from it in the last digit for up to one value in seven.
 */
import { KNOWN, splitKnown, type KnownDeclaration } from "../../std/known.js";
import type { Span } from "../../syntax/source.js";
import { invoke } from "../calls/invoke.js";
import { fail } from "../core/errors.js";
import { Frame, because } from "../core/frame.js";
import { constant } from "../core/nodes.js";
import { Unit } from "../core/unit.js";
import { knownValue } from "../evaluate.js";
import { mapLanes } from "../expressions/lanes.js";
import { floatType } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { Value } from "../model/values.js";
import { floatBitsOf, type FloatBits } from "../numeric/index.js";
import { scalarOf } from "../types/properties.js";

const AT_COMPTIME = because("");
const FUNCTIONS = ["sin", "cos", "tan", "exp", "exp2", "log", "log2", "log10"] as const;
/** The order in which the table of known declarations has each file's functions. */
const WIDTHS: readonly FloatBits[] = [16, 32, 64, 80, 128];

/** Null for any other builtin, and where `--zig-lib-dir` names a folder without that library. */
export function callRuntimeLibrary(
  frame: Frame,
  name: string,
  operand: Expression,
  span: Span,
): Expression | null {
  const { files, release } = frame.session;
  const known = FUNCTIONS.find((each) => each === name);
  if (known === undefined) return null;
  const path = `compiler_rt/${known}.zig` as const;
  if (!files.hasStandardFile(path)) return null;
  const bits = floatBitsOf(scalarOf(operand.type));
  const memberOf = (declaration: KnownDeclaration): Expression => {
    const [file, [member]] = splitKnown(release.locate(declaration));
    const found =
      files.standardFile(file).member(member!) ?? fail(span, `std lacks ${declaration}`);
    return constant(found.value!, span);
  };
  const callee = memberOf(`${path} ${KNOWN[path][WIDTHS.indexOf(bits)]}` as KnownDeclaration);
  const call = (caller: Frame, target: Expression, ...values: Expression[]): Expression =>
    invoke(caller, {
      callee: target,
      arguments: values.map((value) => ({ written: null, value })),
      span,
      calleeSpan: span,
      modifier: "auto",
      isMethod: false,
    });
  if (operand.kind !== "constant") {
    if (operand.type.kind === "vector") {
      return call(frame, memberOf("compiler_rt.zig eachLane"), callee, operand);
    }
    const result = call(frame, callee, operand);
    // `c_longdouble` is a type of its own.
    return result.type === operand.type
      ? result
      : { kind: "coerce", type: operand.type, span, operand: result };
  }
  // In Zig the builtin takes none of the caller's branch quota.
  const unit = new Unit(frame.unit.name);
  unit.branchQuota = Infinity;
  const caller = new Frame(frame.session, unit, frame.ownerName, frame.scope, AT_COMPTIME);
  const fold = (lane: Value): Value => {
    if (lane.kind !== "float") return lane;
    const result = call(caller, callee, constant({ ...lane, type: floatType(bits) }, span));
    return { ...knownValue(result, AT_COMPTIME), type: lane.type };
  };
  return constant(
    mapLanes(operand.type, [operand.value], ([lane]) => fold(lane!)),
    span,
  );
}
