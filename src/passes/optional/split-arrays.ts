/**
 * Scalar replacement: an array that unrolled code only indexes by constants becomes one variable for
 * each element. One whose address is taken, or that is indexed at run time, stays an array.
 *
 *     var v = state; v[0] +%= v[7];      var v_0, …, var v_7 = state; v_0 +%= v_7;
 */
import { types } from "../../check/model/intern.js";
import type { Block, Expression, ForInput, Local } from "../../check/model/nodes.js";
import type { ArrayType } from "../../check/model/types.js";
import { constant, readLocal, usizeConstant } from "../../ir/build.js";
import { Variables } from "../../ir/variables.js";
import {
  assigns,
  forEachNode,
  localAt,
  mapChildren,
  numberArrayOf,
  update,
} from "../../ir/walk.js";

const LONGEST_SPLIT = 32;
/** Fewer uses than this are no unrolled kernel, and read better as the array that was written. */
const FEWEST_USES_TO_SPLIT = 48;
/** The array and the position, of an element whose index is a constant. */
function fixedElement(node: Expression): { local: Local; position: number } | null {
  if (node.kind !== "element" || node.base.kind !== "local") return null;
  const value = node.index.kind === "constant" ? node.index.value : null;
  return value?.kind === "integer"
    ? { local: node.base.local, position: Number(value.value) }
    : null;
}

export function splitArrays(body: Block): void {
  const arrays: Local[] = [];
  // A loop that leaves the array alone can run over a copy.
  const looped: Local[] = [];
  forEachNode(body, (node) => {
    const declared = numberArrayOf(node)?.local;
    if (declared && declared.type.length <= LONGEST_SPLIT) arrays.push(declared);
    for (const input of node.kind === "for" ? node.inputs : []) {
      const local = input.kind === "elements" ? localAt(input.operand) : null;
      if (local !== null && arrays.includes(local) && !assigns([node], local)) looped.push(local);
    }
  });
  if (arrays.length === 0) return;
  const variables = Variables.of([body]);
  const parts = new Map<Local, Local[]>();
  for (const local of arrays) {
    const { uses, constantIndexes, addresses } = variables.of(local);
    const loops = looped.filter((each) => each === local).length;
    if (addresses > 0 || constantIndexes < FEWEST_USES_TO_SPLIT || uses > constantIndexes + loops)
      continue;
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
  update(input, { operand: readLocal(whole, span) });
  const value = constant({ kind: "undefined", type }, span);
  return [{ kind: "declare", type: types.void, span, local: whole, value }, ...stores];
}
