/** Making arrays and vectors. */
import type { ArrayType, Type, VectorType } from "../../check/model/types.js";
import { carriesWord, isWord, storageOf } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type { Expression } from "../../output/tree.js";
import type { Emitter } from "../emitter.js";
import { typeOf } from "../types.js";
import { layoutOf } from "./layouts.js";

/** An array of arrays of numbers, whose rows share one buffer. */
export function isRow(element: Type): boolean {
  return element.kind === "array" && (storageOf(element.child) !== null || isRow(element.child));
}

/** The element's layout, typed for the form of its `usize`. */
function elementLayout(emitter: Emitter, element: Type, wide: boolean): Expression {
  const layout = layoutOf(emitter, element, isRow(element));
  return wide && carriesWord(element)
    ? js.cast(layout, js.preludeType("Layout", typeOf(emitter, element, true)))
    : layout;
}

function staticCall(
  emitter: Emitter,
  name: string,
  argument: Expression,
  element: Type,
  wide: boolean,
): Expression {
  const storage = storageOf(element);
  if (storage === null)
    return js.method(js.prelude("Slice"), name, argument, elementLayout(emitter, element, wide));
  const typeArguments = isWord(element) && wide ? [typeOf(emitter, element, true)] : undefined;
  return {
    kind: "call",
    callee: js.member(js.prelude(storage.run), name),
    arguments: [argument],
    typeArguments,
  };
}

/** A run over a JavaScript array or typed array. */
export function runFrom(
  emitter: Emitter,
  values: Expression,
  element: Type,
  wide: boolean,
): Expression {
  return staticCall(emitter, "from", values, element, wide);
}

export function blankRun(
  emitter: Emitter,
  element: Type,
  length: number,
  wide: boolean,
): Expression {
  if (isRow(element) && length > 0)
    return js.helper("blankObjects", js.number(length), elementLayout(emitter, element, wide));
  return staticCall(emitter, "blank", js.number(length), element, wide);
}

/** What an undefined slice holds. Those of bytes and of objects are common enough to be shared. */
export function emptyRun(emitter: Emitter, element: Type, wide: boolean): Expression {
  const storage = storageOf(element);
  if (storage === null) return js.helper("emptySlice", elementLayout(emitter, element, wide));
  return storage.run === "Bytes" ? js.prelude("NO_BYTES") : blankRun(emitter, element, 0, wide);
}

export function sentinelCount(type: ArrayType | VectorType): number {
  return type.kind === "array" && type.sentinel !== null ? 1 : 0;
}

export function blankArray(
  emitter: Emitter,
  type: ArrayType | VectorType,
  wide: boolean,
): Expression {
  const run = blankRun(emitter, type.child, type.length + sentinelCount(type), wide);
  if (type.kind === "vector" || type.sentinel === null) return run;
  return js.helper("terminate", run, emitter.define.constant(emitter, type.sentinel, wide));
}

/** The runs in which programs keep points and colours, and so make by the million. */
const POINT_KINDS = ["F32Slice", "F64Slice", "I32Slice"];

export function arrayFrom(
  emitter: Emitter,
  type: ArrayType | VectorType,
  elements: readonly Expression[],
  wide: boolean,
): Expression {
  const sentinel =
    type.kind === "array" && type.sentinel !== null
      ? [emitter.define.constant(emitter, type.sentinel, wide)]
      : [];
  const name = storageOf(type.child)?.run ?? "Slice";
  if (
    POINT_KINDS.includes(name) &&
    sentinel.length === 0 &&
    elements.length >= 2 &&
    elements.length <= 4
  )
    return js.method(js.prelude(name), "of", ...elements);
  const values = js.array([...elements, ...sentinel]);
  const run = isRow(type.child)
    ? js.helper("rows", values, elementLayout(emitter, type.child, wide))
    : runFrom(emitter, values, type.child, wide);
  return sentinel.length === 0 ? run : js.method(run, "view", js.number(0), js.number(type.length));
}
