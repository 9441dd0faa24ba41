/**
 * Flat structs are moved as words, where a read and a write would go field by field.
 *
 *     mem.swap(Point, &a[i], &a[j])         a.swap(i, j);
 *     a[i] = b[j];                          a.putFrom(i, b, j);
 *     var b: [512]Point = undefined;        const b = blankFlat(512, PointLayout);
 */
import { sizeOf } from "../../check/layout.js";
import type { Assign, Block, Expression } from "../../check/model/nodes.js";
import type { Type } from "../../check/model/types.js";
import { isUndefined } from "../../ir/build.js";
import { hasSentinel, isSlice } from "../../ir/forms.js";
import { hasEffects } from "../../ir/order.js";
import { assignedPlaces } from "../../ir/walk.js";
import * as js from "../../output/build.js";
import { layoutOf } from "../support/layouts.js";
import type { Body, Code } from "./body.js";
import { emitIndexed, ONCE } from "./places.js";

/** A shorter array is not worth a buffer of its own. */
const FEWEST_FLAT_LOCALS = 256;

function isMovedAsWords({ emitter }: Body, type: Type): boolean {
  const { plan } = emitter.lowered;
  if (!plan.types.isAllocatedInRuns(type) || !plan.isFlat(type)) return false;
  return sizeOf(type) >= 16 && sizeOf(type) % 8 === 0;
}

/** False if the block is no such swap. */
export function emitSwap(body: Body, block: Block): boolean {
  const isIntact = block.isSwap && block.statements.length === 3;
  const [first, second] = isIntact ? block.statements.flatMap(assignedPlaces) : [];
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

/** False if the assignment is not from one such element to another. */
export function emitFlatMove(body: Body, { target, value, span }: Assign): boolean {
  const source = value.kind === "copy" ? value.operand : value;
  if (target.kind !== "element" || source.kind !== "element" || !isMovedAsWords(body, target.type))
    return false;
  if (!target.isChecked !== !source.isChecked || hasEffects(target) || hasEffects(source))
    return false;
  if ([target, source].some((each) => hasSentinel(each.base.type))) return false;
  const [to, from] = [emitIndexed(body, target, ONCE), emitIndexed(body, source, ONCE)];
  const move = js.method(
    to.run,
    to.isChecked ? "setFrom" : "putFrom",
    to.index,
    from.run,
    from.index,
  );
  body.push({ ...js.run({ ...move, span }), span });
  return true;
}

/** The first value of a local, if it is a large buffer for such structs. */
export function flatBuffer(body: Body, value: Expression): Code | null {
  const { type } = value;
  if (type.kind !== "array" || type.sentinel !== null || !isUndefined(value)) return null;
  if (type.length < FEWEST_FLAT_LOCALS || !isMovedAsWords(body, type.child)) return null;
  return js.helper("blankFlat", js.number(type.length), layoutOf(body.emitter, type.child, false));
}
