/**
 * `@sin`, `@log` and their kin are calls of Zig's own run-time library, compiled from its source as
 * std is. JavaScript's functions differ from it in the last digit for up to one value in seven.
 */
import { KNOWN, type KnownDeclaration } from "../../std/known.js";
import type { Span } from "../../syntax/source.js";
import type { Frame } from "../core/frame.js";
import { constant } from "../core/nodes.js";
import { mapLanes } from "../expressions/lanes.js";
import { floatType } from "../model/intern.js";
import type { Constant, Expression } from "../model/nodes.js";
import type { Value } from "../model/values.js";
import { floatBitsOf, type FloatBits } from "../numeric/index.js";
import { scalarOf } from "../types/properties.js";
import { callLibrary, libraryFunction } from "./library-calls.js";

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
  const known = FUNCTIONS.find((each) => each === name);
  if (known === undefined) return null;
  const path = `compiler_rt/${known}.zig` as const;
  if (!frame.session.files.hasStandardFile(path)) return null;
  const bits = floatBitsOf(scalarOf(operand.type));
  const declaration = `${path} ${KNOWN[path][WIDTHS.indexOf(bits)]}` as KnownDeclaration;
  const callee = libraryFunction(frame, declaration, span);
  if (operand.kind !== "constant") {
    if (operand.type.kind === "vector") {
      const eachLane = libraryFunction(frame, "compiler_rt.zig eachLane", span);
      return callLibrary(frame, eachLane, [callee, operand], span);
    }
    const result = callLibrary(frame, callee, [operand], span);
    // `c_longdouble` is a type of its own.
    return result.type === operand.type
      ? result
      : { kind: "coerce", type: operand.type, span, operand: result };
  }
  const fold = (lane: Value): Value => {
    if (lane.kind !== "float") return lane;
    const result = callLibrary(
      frame,
      callee,
      [constant({ ...lane, type: floatType(bits) }, span)],
      span,
    );
    return { ...(result as Constant).value, type: lane.type } as Value;
  };
  return constant(
    mapLanes(operand.type, [operand.value], ([lane]) => fold(lane!)),
    span,
  );
}
