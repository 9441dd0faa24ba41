/**
 * std's ciphers and hashes read one element several times in a statement, and the engine checks and
 * loads it every time. Here it is read once.
 *
 *     w[i] = rotr(w[i - 2], 17) ^ (w[i - 2] >> 10);     const element = w[i - 2]; w[i] = …
 */
import { types } from "../../check/model/intern.js";
import type { Block, Expression, Local } from "../../check/model/nodes.js";
import { readLocal } from "../../ir/build.js";
import { forEachChild, forEachNode, mapChildren, someNode } from "../../ir/walk.js";

const FEWEST_READS = 3;
/** Nodes that have no effects, and all of whose parts are always evaluated. */
const PLAIN = new Set(["constant", "local", "element", "binary", "unary", "coerce"]);

/** Equal for plain expressions that give the same value. Null where that is not known. */
function keyOf(node: Expression, names: Map<Local, number>): string | null {
  if (node.kind === "constant") return node.value.kind === "integer" ? `${node.value.value}` : null;
  if (node.kind === "local") {
    if (!names.has(node.local)) names.set(node.local, names.size);
    return `#${names.get(node.local)}`;
  }
  const parts: (string | null)[] = [];
  forEachChild(node, (child) => parts.push(keyOf(child, names)));
  const operator = "operator" in node ? node.operator : node.kind;
  return parts.includes(null) ? null : `(${operator} ${node.type.id} ${parts.join(" ")})`;
}

function withSharedReads(value: Expression): Expression {
  if (value.kind !== "binary" || someNode(value, (node) => !PLAIN.has(node.kind))) return value;
  const names = new Map<Local, number>();
  const reads = new Map<string, Expression[]>();
  const collect = (node: Expression): void => {
    if (node.kind !== "element") return forEachChild(node, collect);
    const key = node.type.kind === "integer" ? keyOf(node, names) : null;
    if (key !== null) reads.set(key, [...(reads.get(key) ?? []), node]);
  };
  collect(value);
  const locals = new Map<Expression, Local>();
  const effects: Expression[] = [];
  for (const same of reads.values()) {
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
    if (node.kind === "assign") Object.assign(node, { value: withSharedReads(node.value) });
  });
}
