/** From Zig 0.17 on, a slice whose length is comptime-known counts as a pointer to an array. */
import type { Span } from "../../syntax/source.js";
import { fail, note, quoted } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import { constant } from "../core/nodes.js";
import { viewAs } from "../memory/targets.js";
import { arrayType, pointerType } from "../model/intern.js";
import type { Expression } from "../model/nodes.js";
import type { ArrayType, PointerType } from "../model/types.js";
import { type Outcome, tryCoerce } from "./coerce.js";
import { childMismatch } from "./in-memory.js";

/** Null unless the slice is comptime-known. */
export function wholeArrayOf(slice: Expression): Expression | null {
  if (slice.kind !== "constant" || slice.value.kind !== "slice") return null;
  const source = slice.type as PointerType;
  const array = arrayType(slice.value.length, source.child, source.sentinel);
  const type = pointerType({ ...source, size: "one", child: array, sentinel: null });
  return constant({ kind: "pointer", type, target: viewAs(slice.value.target, array) }, slice.span);
}

export function coerceSliceToArray(
  frame: Frame,
  slice: Expression,
  type: PointerType,
  array: ArrayType,
  span: Span,
): Outcome {
  const mismatch = childMismatch(
    { ...type, child: array.child },
    (slice.type as PointerType).child,
  );
  if (mismatch !== null) return mismatch;
  const into = `array pointer type ${quoted(type)}`;
  if (slice.kind !== "constant")
    fail(span, `coercion from slice to ${into} requires length to be known at compile-time`);
  const length = slice.value.kind === "slice" ? slice.value.length : null;
  if (length !== array.length) {
    const what = length === null ? "with undefined length" : `of length ${length}`;
    fail(span, `slice ${what} cannot cast into ${into}`, [
      note(span, "length of slice must match length of array type"),
    ]);
  }
  return tryCoerce(frame, wholeArrayOf(slice)!, type, span);
}
