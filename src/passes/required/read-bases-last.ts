/**
 * Zig reads a slice or a pointer after it has evaluated the index or the bounds. That shows when
 * they change it, as a call that grows a list does.
 *
 *     list.items[add(list)]   →   const index = add(list); list.items[index]
 */
import { findOrder } from "../../analysis/commuting.js";
import type { Element, Expression, Slicing } from "../../check/model/nodes.js";
import { hasEffects, type Order } from "../../ir/order.js";
import { Pins } from "../../ir/pins.js";
import { forEachNode, isPlace, update } from "../../ir/walk.js";
import { reanalyse, type Lowering } from "../pass.js";

/** Zig takes `a[from..][0..length]` as one operation. */
function startOf(node: Slicing): Slicing | null {
  const { base, from, to } = node;
  const isFromZero =
    from.kind === "constant" && from.value.kind === "integer" && from.value.value === 0n;
  return isFromZero && to !== null && base.kind === "slice" && base.to === null ? base : null;
}

/** `end` is the node that holds the last bound. */
function delayBase(node: Element | Slicing, end: Element | Slicing, order: Order): boolean {
  const { base } = node;
  const isArray = base.type.kind !== "pointer";
  const pointer = isArray ? (base.kind === "dereference" ? base.pointer : null) : base;
  if (pointer === null || !isPlace(pointer)) return false;
  const last = end.kind === "slice" && end.to !== null ? [end.to] : [];
  const operands = [node.kind === "element" ? node.index : node.from, ...last];
  if (!operands.some(hasEffects) || order.commutes(pointer, operands)) return false;
  const pins = new Pins();
  const result = pins.place(pointer);
  const [first, to] = operands.map((operand) => pins.value(operand));
  const { type, span } = pointer;
  const late: Expression = { kind: "sequence", type, span, effects: pins.declarations, result };
  update(node, {
    base: base.kind === "dereference" && isArray ? { ...base, pointer: late } : late,
  });
  if (node.kind === "element") update(node, { index: first! });
  else update(node, { from: first! });
  if (to && end.kind === "slice") update(end, { to });
  return true;
}

export function readBasesLast(program: Lowering): void {
  const { reachable, analyses } = program;
  const order = findOrder(analyses.effects());
  let hasChanged = false;
  for (const tree of reachable.trees()) {
    forEachNode(tree, (node) => {
      if (node.kind !== "element" && node.kind !== "slice") return;
      const start = (node.kind === "slice" && startOf(node)) || node;
      if (start.isBaseReadLast && delayBase(start, node, order)) hasChanged = true;
    });
  }
  if (hasChanged) reanalyse(program);
}
