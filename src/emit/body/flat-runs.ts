/**
 * Flat structs are moved as words, where a read and a write would go field by field.
 *
 *     mem.swap(Point, &a[i], &a[j])         a.swap(i, j);
 *     a[i] = b[j];                          a.putFrom(i, b, j);
 *     var b: [512]Point = undefined;        const b = blankFlat(512, PointLayout);
 */
import { sizeOf } from "../../check/layout.js";
import type { Block, Expression } from "../../check/model/nodes.js";
import type { Type } from "../../check/model/types.js";
import { swappedPlaces } from "../../passes/optional/inline-known-calls.js";
import { isUndefined } from "../../ir/build.js";
import { isSlice } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import { isFlat } from "../support/flat.js";
import { layoutOf } from "../support/layouts.js";
import { elementRead } from "../support/operations.js";
import type { Body, Code } from "./body.js";
import { emitIndexed, ONCE, type Indexed } from "./places.js";

/** A shorter array is not worth a buffer of its own. */
const FEWEST_FLAT_LOCALS = 256;

function isMovedAsWords({ emitter }: Body, type: Type): boolean {
  const { usage } = emitter.lowered;
  if (!usage.isAllocatedInRuns(type) || !isFlat(emitter, type)) return false;
  return sizeOf(type) >= 16 && sizeOf(type) % 8 === 0;
}

/** False if the block is no such swap. */
export function emitSwap(body: Body, block: Block): boolean {
  const [first, second] = swappedPlaces(block) ?? [];
  if (first?.kind !== "element" || second?.kind !== "element") return false;
  const [{ base }, { base: otherBase }] = [first, second];
  const isOneSlice =
    base.kind === "local" && otherBase.kind === "local" && base.local === otherBase.local;
  if (!isOneSlice || !isSlice(base.type) || base.type.sentinel !== null) return false;
  if (!isMovedAsWords(body, first.type)) return false;
  const [one, other] = [emitIndexed(body, first, ONCE), emitIndexed(body, second, ONCE)];
  body.push(js.run({ ...js.method(one.run, "swap", one.index, other.index), span: block.span }));
  return true;
}

/** The store of `value`, if that is the read of an element which can be moved. */
export function flatMove(body: Body, target: Indexed, type: Type, value: Code): Code | null {
  const read = elementRead(value);
  if (read === null || target.isChecked !== (read.method === "at") || !isMovedAsWords(body, type))
    return null;
  const method = target.isChecked ? "setFrom" : "putFrom";
  return js.method(target.run, method, target.index, read.run, read.index);
}

/** The first value of a local, if it is a large buffer for such structs. */
export function flatBuffer(body: Body, value: Expression): Code | null {
  const { type } = value;
  if (type.kind !== "array" || type.sentinel !== null || !isUndefined(value)) return null;
  if (type.length < FEWEST_FLAT_LOCALS || !isMovedAsWords(body, type.child)) return null;
  return js.helper("blankFlat", js.number(type.length), layoutOf(body.emitter, type.child, false));
}
