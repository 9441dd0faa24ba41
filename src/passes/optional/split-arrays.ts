/** Cheaper homes for a function's own arrays of numbers. */
import { sizeOf } from "../../check/layout.js";
import { types } from "../../check/model/intern.js";
import type { Block, Declare, Expression, ForInput, Local } from "../../check/model/nodes.js";
import type { ArrayType } from "../../check/model/types.js";
import { assigns } from "../../analysis/effects.js";
import { constant, intrinsic, isUndefined, readLocal, usizeConstant } from "../../ir/build.js";
import { storageOf } from "../../ir/forms.js";
import { forEachNode, mapChildren, rootOf } from "../../ir/walk.js";

const LONGEST_SPLIT = 32;
/** Fewer uses than this are no unrolled kernel, and read better as the array that was written. */
const FEWEST_USES_TO_SPLIT = 48;
const LARGEST_POOLED = 4096;

export function numberArrayOf(node: Expression): (Declare & { local: { type: ArrayType } }) | null {
  if (node.kind !== "declare" || node.local.isConst) return null;
  const { type } = node.local;
  const isNumbers =
    type.kind === "array" && type.sentinel === null && storageOf(type.child) !== null;
  return isNumbers ? (node as Declare & { local: { type: ArrayType } }) : null;
}

/** The array and the position, of an element whose index is a constant. */
function fixedElement(node: Expression): { local: Local; position: number } | null {
  if (node.kind !== "element" || node.base.kind !== "local") return null;
  const value = node.index.kind === "constant" ? node.index.value : null;
  return value?.kind === "integer"
    ? { local: node.base.local, position: Number(value.value) }
    : null;
}

/**
 * An array that unrolled code only indexes by constants becomes one variable for each element.
 *
 *     var v = state; v[0] +%= v[7];      var v_0, …, var v_7 = state; v_0 +%= v_7;
 */
export function splitLocalArrays(body: Block): void {
  const uses = new Map<Local, number>();
  const reject = (place: Expression): void => {
    const root = rootOf(place);
    if (root.kind === "local") uses.delete(root.local);
  };
  const allowed = new Set<Expression>();
  forEachNode(body, (node) => {
    const declared = numberArrayOf(node)?.local;
    if (declared && declared.type.length <= LONGEST_SPLIT) uses.set(declared, 0);
    if (uses.size === 0) return;
    const { local } = fixedElement(node) ?? {};
    if (local && node.kind === "element" && uses.has(local)) {
      uses.set(local, uses.get(local)! + 1);
      allowed.add(node.base);
    } else if (node.kind === "address") reject(node.place);
    else if (node.kind === "local" && !allowed.has(node)) reject(node);
    else if (node.kind === "switch" && node.prongs.some((prong) => prong.capture?.byPointer)) {
      reject(node.operand);
    } else if (node.kind === "for") {
      // A loop that leaves the array alone can run over a copy.
      for (const input of node.inputs) {
        const operand = input.kind === "elements" ? input.operand : null;
        if (operand?.kind === "local" && !assigns([node], operand.local)) allowed.add(operand);
      }
    }
  });
  const parts = new Map<Local, Local[]>();
  for (const [local, count] of uses) {
    if (count < FEWEST_USES_TO_SPLIT) continue;
    const { length, child } = local.type as ArrayType;
    const part = (_: unknown, index: number): Local => ({
      ...local,
      name: `${local.name ?? "element"}_${index}`,
      type: child,
    });
    parts.set(local, Array.from({ length }, part));
  }
  if (parts.size > 0) replaceByParts(body, parts);
}

function replaceByParts(node: Expression, parts: ReadonlyMap<Local, Local[]>): Expression {
  const { type, span } = node;
  const element = fixedElement(node);
  const part = element && parts.get(element.local)?.[element.position];
  if (part) return readLocal(part, span);
  const gathered = node.kind === "for" ? node.inputs.flatMap((input) => gather(input, parts)) : [];
  mapChildren(node, (child) => replaceByParts(child, parts));
  if (gathered.length > 0) return { kind: "sequence", type, span, effects: gathered, result: node };
  const locals = node.kind === "declare" ? parts.get(node.local) : undefined;
  if (node.kind !== "declare" || !locals) return node;
  const targets = locals.map((local) => ({ kind: "declare" as const, local }));
  return { kind: "destructure", type: types.void, span, targets, value: node.value };
}

/** Puts the parts in an array again, and has the loop run over that. */
function gather(input: ForInput, parts: ReadonlyMap<Local, Local[]>): Expression[] {
  if (input.kind !== "elements" || input.operand.kind !== "local") return [];
  const { type, span, local } = input.operand;
  const whole = { ...local };
  const stores = (parts.get(local) ?? []).map((part, position): Expression => {
    const index = usizeConstant(position, span);
    const target = {
      kind: "element",
      type: part.type,
      span,
      base: readLocal(whole, span),
      index,
    } as const;
    return {
      kind: "assign",
      type: types.void,
      span,
      operator: null,
      target,
      value: readLocal(part, span),
    };
  });
  if (stores.length === 0) return [];
  Object.assign(input, { operand: readLocal(whole, span) });
  const value = constant({ kind: "undefined", type }, span);
  return [{ kind: "declare", type: types.void, span, local: whole, value }, ...stores];
}

/**
 * A scratch buffer that starts out undefined is carved from a pool. One that is used as a whole
 * value is not: it may be moved somewhere long-lived, and would keep the whole pool alive.
 */
export function poolLocalArrays(body: Block): void {
  const buffers = new Map<Local, Declare>();
  const usedInPlace = new Set<Expression>();
  forEachNode(body, (node) => {
    const declared = numberArrayOf(node);
    if (declared && isUndefined(declared.value)) {
      const size = sizeOf(declared.local.type);
      if (size > 0 && size <= LARGEST_POOLED) buffers.set(declared.local, declared);
    } else if (node.kind === "element") usedInPlace.add(node.base);
    else if (node.kind === "local" && !usedInPlace.has(node)) buffers.delete(node.local);
    else if (node.kind === "address") {
      usedInPlace.add(rootOf(node.place));
    }
  });
  for (const [{ type }, declared] of buffers) {
    Object.assign(declared, { value: intrinsic("pooled", type, declared.value.span, []) });
  }
}
