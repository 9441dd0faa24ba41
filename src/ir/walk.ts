/** Walks over the typed tree, in order of evaluation. */
import { directCallee, forEachChild, mapChildren } from "../check/model/children.js";
import type {
  Call,
  Capture,
  Catch,
  Declare,
  Expression,
  If,
  Local,
  OrElse,
  Switch,
  While,
} from "../check/model/nodes.js";
import type { FunctionInstance } from "../check/model/program.js";
import { valueKey } from "../check/model/queries.js";
import type { ArrayType, Field, Type } from "../check/model/types.js";
import { pointerIn } from "./casts.js";
import { isSlice, pointerForm, storageOf } from "./forms.js";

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

/** Gives each node to `replace`, parents first. What it returns takes the node's place, and is offered again. */
export function rewriteTree(
  node: Expression,
  replace: (node: Expression) => Expression | null,
): Expression {
  const step = (each: Expression): Expression => {
    const replacement = replace(each);
    if (replacement !== null) return step(replacement);
    mapChildren(each, step);
    return each;
  };
  return step(node);
}

/** Sets properties of a node, or of a part of one, where it stands. Only passes may do this. */
export function update<Owner extends object>(owner: Owner, changes: Partial<Owner>): void {
  Object.assign(owner, changes);
}

const NO_PLACES: readonly Expression[] = [];

/** The places that the node itself assigns to. */
export function assignedPlaces(node: Expression): readonly Expression[] {
  if (node.kind === "assign") return [node.target];
  if (node.kind !== "destructure") return NO_PLACES;
  return node.targets.flatMap((target) => (target.kind === "assign" ? [target.place] : []));
}

/** Whether any of the nodes assigns to the local or to a part of it. */
export function assigns(nodes: readonly Expression[], local: Local): boolean {
  const isIn = (place: Expression): boolean => localAt(rootOf(place)) === local;
  return nodes.some((node) => someNode(node, (each) => assignedPlaces(each).some(isIn)));
}

export function mentions(node: Expression, local: Local): boolean {
  return someNode(node, (each) => localAt(each) === local);
}

/** The local that the node names, if it is just that. */
export function localAt(node: Expression): Local | null {
  return node.kind === "local" ? node.local : null;
}

/** The captures of an `if`, `while` or `switch`, each of which looks into the one operand. */
export function capturesOf(node: If | While | Switch): Capture[] {
  const captures =
    node.kind === "switch" ? node.prongs.map((prong) => prong.capture) : [node.condition.capture];
  return captures.filter((capture) => capture !== null);
}

export function testedBy(node: If | While | Switch): Expression {
  return node.kind === "switch" ? node.operand : node.condition.operand;
}

/** What each `continue :label` gives a switch to go round with. */
function laterOperands(node: If | While | Switch): Expression[] {
  const operands: Expression[] = [];
  if (node.kind !== "switch" || node.label === null) return operands;
  forEachNode(node, (each) => {
    if (each.kind === "continue" && each.label === node.label && each.value !== null)
      operands.push(each.value);
  });
  return operands;
}

/** Reports each place whose address the node itself takes: by `&`, or by a capture such as `|*x|`. */
export function forEachAddress(
  node: Expression,
  report: (place: Expression, isMutable: boolean) => void,
): void {
  if (node.kind === "address")
    report(node.place, node.type.kind === "pointer" && !node.type.isConst);
  if (node.kind !== "if" && node.kind !== "while" && node.kind !== "switch") return;
  for (const { local, byPointer } of capturesOf(node)) {
    if (!byPointer || local.type.kind !== "pointer") continue;
    const { child: type, isConst } = local.type;
    for (const base of [testedBy(node), ...laterOperands(node)])
      report({ kind: "unwrap", type, span: base.span, base }, !isConst);
  }
}

/** The function type behind the callee of an indirect call. */
export function calleeType(callee: Expression): Type {
  return pointerIn(callee.type)?.child ?? callee.type;
}

/** What a call runs: a function, or else the type of the functions that its pointer may name. */
export function calleeOf(call: Call): FunctionInstance | Type {
  return directCallee(call) ?? calleeType(call.callee as Expression);
}

/** Visits each node with whether safety checks are on there, which `@setRuntimeSafety` may change. */
export function forEachWithSafety(
  tree: Expression,
  isSafeAtFirst: boolean,
  visit: (node: Expression, isSafe: boolean) => void,
): void {
  let isSafe = isSafeAtFirst;
  const step = (node: Expression): void => {
    const outer = isSafe;
    visit(node, isSafe);
    if (node.kind === "set_safety") isSafe = node.enabled;
    else forEachChild(node, step);
    if (node.kind === "block") isSafe = outer;
  };
  step(tree);
}

/** Whether the place is an element of an array or a slice, however it is reached. */
export function isElement(place: Expression): boolean {
  if (place.kind !== "dereference") return place.kind === "element";
  const { type } = place.pointer;
  return type.kind === "pointer" && pointerForm(type) === "elements";
}

/** The local that the node names, if it is a slice whose length can never change. */
export function constantSlice(node: Expression): Local | null {
  return node.kind === "local" && node.local.isConst && isSlice(node.type) ? node.local : null;
}

export function alternativeOf(node: Catch | OrElse): Expression {
  return node.kind === "catch" ? node.handler : node.fallback;
}

/** The other way leaves, so the value is the operand's payload. */
export function isGuard(node: Catch | OrElse): boolean {
  return alternativeOf(node).type.kind === "noreturn";
}

/** Whether the node is a switch that `continue` starts again with another operand. */
export function isDispatchLoop(node: Expression): boolean {
  if (node.kind !== "switch" || node.label === null) return false;
  return someNode(node, (each) => each.kind === "continue" && each.label === node.label);
}

/** The locals that the node itself brings into scope. */
export function localsDeclaredBy(node: Expression): Local[] {
  const present = (...locals: (Local | null | undefined)[]): Local[] =>
    locals.filter((local) => local !== null && local !== undefined);
  switch (node.kind) {
    case "declare":
      return [node.local];
    case "destructure":
      return node.targets.flatMap((target) => (target.kind === "declare" ? [target.local] : []));
    case "if":
    case "while":
      return present(node.condition.capture?.local, node.condition.errorCapture);
    case "for":
      return present(...node.inputs.map((input) => input.capture?.local));
    case "switch":
      return node.prongs.flatMap((prong) => present(prong.capture?.local, prong.tagCapture));
    case "catch":
    case "defer":
      return present(node.capture);
    default:
      return [];
  }
}

export function childrenOf(node: Expression): Expression[] {
  const children: Expression[] = [];
  forEachChild(node, (child) => children.push(child));
  return children;
}

/** What tells a plain node from others of its kind and type. Null for a node that is not plain. */
function identityOf(node: Expression): unknown {
  switch (node.kind) {
    case "constant":
      return valueKey(node.value);
    case "local":
      return node.local;
    case "global":
      return node.global;
    case "field":
      return node.index;
    case "unary":
    case "binary":
      return node.operator;
    default:
      return ["element", "dereference", "unwrap", "coerce"].includes(node.kind) ? node.kind : null;
  }
}

/** Whether two trees of reads and arithmetic are written alike. */
export function isSameTree(left: Expression, right: Expression): boolean {
  if (left.kind !== right.kind || left.type !== right.type) return false;
  const identity = identityOf(left);
  if (identity === null || identity !== identityOf(right)) return false;
  const others = childrenOf(right);
  return childrenOf(left).every((child, index) => isSameTree(child, others[index]!));
}

/** The declaration, if the node is that of a variable which is an array of numbers. */
export function numberArrayOf(node: Expression): (Declare & { local: { type: ArrayType } }) | null {
  if (node.kind !== "declare" || node.local.isConst) return null;
  const { type } = node.local;
  const isNumbers =
    type.kind === "array" && type.sentinel === null && storageOf(type.child) !== null;
  return isNumbers ? (node as Declare & { local: { type: ArrayType } }) : null;
}
