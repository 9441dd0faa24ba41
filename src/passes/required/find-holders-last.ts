/**
 * A store replaces an object that nothing points at. JavaScript finds the object that holds a field
 * before it evaluates what is stored there, so a call in between could leave it with the old one.
 *
 *     a.b.c = replaceB();   →   const value = replaceB(); a.b.c = value;
 *
 * A packed struct or a slice is one value, so a store to its field reads the whole and writes it
 * back. That read must also come after the call, or the store would undo what the call changed.
 */
import { types } from "../../check/model/intern.js";
import type { Assign, Element, Expression } from "../../check/model/nodes.js";
import { addressOf } from "../../ir/build.js";
import { isObject, isPacked, isSlice } from "../../ir/forms.js";
import { duplicate, Pins } from "../../ir/pins.js";
import { enclosingPlace, forEachNode, isPlace } from "../../ir/walk.js";
import { reanalyse, type Lowering } from "../pass.js";

function storeLast(node: Assign): void {
  const { operator, span } = node;
  const pins = new Pins(false);
  const target = pins.place(node.target);
  const left = operator === null ? null : pins.value(duplicate(target)!);
  const right = pins.value(node.value);
  const value: Expression =
    left && operator ? { kind: "binary", type: target.type, span, operator, left, right } : right;
  const store: Assign = { kind: "assign", type: types.void, span, operator: null, target, value };
  Object.assign(node, { kind: "block", label: null, statements: [...pins.declarations, store] });
}

function findArrayLast(node: Element): void {
  const pins = new Pins(false);
  const result = addressOf(pins.place(node.base), false);
  const index = pins.value(node.index);
  const { type, span } = node.base;
  const pointer = { kind: "sequence", type: result.type, span, effects: pins.declarations, result };
  Object.assign(node, { base: { kind: "dereference", type, span, pointer }, index });
}

/** Nested packed structs share one integer, which is read and written whole. */
function outermostPacked(place: Expression): Expression {
  return place.kind === "field" && isPacked(place.base.type) ? outermostPacked(place.base) : place;
}

export function findHoldersLast(program: Lowering): void {
  const { reachable, analyses } = program;
  const [usage, effects] = [analyses.types(), analyses.effects()];
  const mayBeReplaced = (place: Expression, operand: Expression): boolean => {
    const holder = enclosingPlace(place);
    if (holder === null || holder.kind === "dereference" || !isPlace(holder)) return false;
    const isReplaceable = isObject(holder.type) && !usage.storesInPlace(holder.type);
    return (
      (isReplaceable && effects.mayChange(holder, [operand])) || mayBeReplaced(holder, operand)
    );
  };
  const mayUndoChange = ({ target, value }: Assign): boolean =>
    target.kind === "field" &&
    (isPacked(target.base.type) || isSlice(target.base.type)) &&
    effects.mayChange(outermostPacked(target.base), [value]);
  const found: (Assign | Element)[] = [];
  for (const tree of reachable.trees()) {
    forEachNode(tree, (node) => {
      if (node.kind === "assign" && (mayBeReplaced(node.target, node.value) || mayUndoChange(node)))
        found.push(node);
      if (node.kind === "element" && mayBeReplaced(node, node.index)) found.push(node);
    });
  }
  // A target is pinned before its own elements are rewritten, which pinning makes needless.
  const stores = found.filter((node) => node.kind === "assign");
  const pinned = new Set<Expression>();
  for (const store of stores) {
    for (let place: Expression | null = store.target; place; place = enclosingPlace(place))
      pinned.add(place);
    storeLast(store);
  }
  for (const node of found) if (node.kind === "element" && !pinned.has(node)) findArrayLast(node);
  if (found.length > 0) reanalyse(program);
}
