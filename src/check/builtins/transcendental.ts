/**
 * `@sin`, `@log` and their kin are calls of Zig's own run-time library, compiled from its source as
 * std is. JavaScript's functions differ from it in the last digit for up to one value in seven.
 */
import type { Span } from "../../syntax/source.js";
import { invoke } from "../calls/invoke.js";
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

const CIRCULAR = ["sin", "cos", "tan"];
const EXPONENTIAL = ["exp", "exp2", "log", "log2", "log10"];
const AT_COMPTIME = because("");
const SUFFIXES = { 16: "h", 32: "f", 64: "", 80: "x", 128: "q" } as const;

function symbolFor(name: string, bits: FloatBits): string {
  const isReserved = EXPONENTIAL.includes(name) && (bits === 16 || bits === 80);
  return (isReserved ? "__" : "") + name + SUFFIXES[bits];
}

/** Null for any other builtin, and where `--zig-lib-dir` names a folder without that library. */
export function callRuntimeLibrary(
  frame: Frame,
  name: string,
  operand: Expression,
  span: Span,
): Expression | null {
  const { files } = frame.session;
  const path = `compiler_rt/${name}.zig`;
  if (!CIRCULAR.includes(name) && !EXPONENTIAL.includes(name)) return null;
  if (!files.hasStandardFile(path)) return null;
  const bits = floatBitsOf(scalarOf(operand.type));
  const memberOf = (file: string, member: string): Expression =>
    constant(files.standardFile(file).member(member)!.value!, span);
  const callee = memberOf(path, symbolFor(name, bits));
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
      return call(frame, memberOf("compiler_rt.zig", "eachLane"), callee, operand);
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
