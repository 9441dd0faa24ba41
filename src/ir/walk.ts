/** Walks over the typed tree, in order of evaluation. */
import { mapChildren } from "../check/model/children.js";
import type { Expression } from "../check/model/nodes.js";
import type { Field } from "../check/model/types.js";

export { directCallee, forEachChild, mapChildren } from "../check/model/children.js";

/** Visits the node and then all that is under it. */
export function forEachNode(node: Expression, visit: (node: Expression) => void): void {
  const step = (each: Expression): Expression => {
    visit(each);
    mapChildren(each, step);
    return each;
  };
  step(node);
}

export function someNode(node: Expression, test: (node: Expression) => boolean): boolean {
  let found = false;
  const step = (each: Expression): Expression => {
    if (found) return each;
    if (test(each)) found = true;
    else mapChildren(each, step);
    return each;
  };
  step(node);
  return found;
}

/** The place that holds this one by value, if there is one. */
export function enclosingPlace(place: Expression): Expression | null {
  if (place.kind === "field") return place.base;
  if (place.kind === "unwrap" || place.kind === "element") {
    return place.base.type.kind === "pointer" ? null : place.base;
  }
  return null;
}

/** The outermost place: a local, a global, something behind a pointer, or a temporary. */
export function rootOf(place: Expression): Expression {
  const enclosing = enclosingPlace(place);
  return enclosing === null ? place : rootOf(enclosing);
}

export function isPlace(node: Expression): boolean {
  const { kind } = rootOf(node);
  return kind === "local" || kind === "global" || kind === "dereference" || kind === "element";
}

/** The field of a struct that the place is. */
export function fieldAt(place: Expression): Field | null {
  return place.kind === "field" && place.base.type.kind === "struct"
    ? place.base.type.fields[place.index]!
    : null;
}

export function countNodes(
  tree: Expression,
  isCounted: (node: Expression) => boolean = () => true,
): number {
  let count = 0;
  forEachNode(tree, (node) => (count += isCounted(node) ? 1 : 0));
  return count;
}
