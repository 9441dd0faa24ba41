/**
 * Ciphers and hashes read one element several times in a statement, and the engine checks and
 * loads it every time. Here it is read once.
 *
 *     w[i] = rotr(w[i - 2], 17) ^ (w[i - 2] >> 10);     const element = w[i - 2]; w[i] = …
 */
import { types } from "../../check/model/intern.js";
import type { Block, Expression, Local } from "../../check/model/nodes.js";
import { readLocal } from "../../ir/build.js";
import {
  forEachChild,
  forEachNode,
  isSameTree,
  mapChildren,
  someNode,
  update,
} from "../../ir/walk.js";

const FEWEST_READS = 3;
/** Nodes that have no effects, and all of whose parts are always evaluated. */
const PLAIN = new Set(["constant", "local", "element", "binary", "unary", "coerce"]);

function withSharedReads(value: Expression): Expression {
  if (value.kind !== "binary" || someNode(value, (node) => !PLAIN.has(node.kind))) return value;
  const reads: Expression[][] = [];
  const collect = (node: Expression): void => {
    if (node.kind !== "element") return forEachChild(node, collect);
    if (node.type.kind !== "integer") return;
    if (!reads.find(([first]) => isSameTree(first!, node))?.push(node)) reads.push([node]);
  };
  collect(value);
  const locals = new Map<Expression, Local>();
  const effects: Expression[] = [];
  for (const same of reads) {
    if (same.length < FEWEST_READS) continue;
    const { type, span } = same[0]!;
    const local: Local = { name: "element", type, isConst: true, span };
    effects.push({ kind: "declare", type: types.void, span, local, value: same[0]! });
    for (const read of same) locals.set(read, local);
  }
  if (effects.length === 0) return value;
  const replace = (node: Expression): Expression => {
    if (locals.has(node)) return readLocal(locals.get(node)!, node.span);
    mapChildren(node, replace);
    return node;
  };
  return { kind: "sequence", type: value.type, span: value.span, effects, result: replace(value) };
}

export function shareReads(body: Block): void {
  forEachNode(body, (node) => {
    if (node.kind === "assign") update(node, { value: withSharedReads(node.value) });
  });
}
