/**
 * Does without variables that only hand a value on.
 *
 *     let i = 0; for (; i < n; i++) …                    for (let i = 0; i < n; i++) …
 *     const a = value; const b = a;                      const b = value;
 *     const made = f(); …; const line = made;            const line = f(); …
 *     let x: T; x = value;                               const x: T = value;
 *     const n = v.value; return n;                       return v.value;
 *     const made = a < b; if (made) …                    if (a < b) …
 *     const r = f(); if (isError(r)) return r; return r; return f();
 */
import { preludeBinding } from "./build.js";
import type { Binding, Expression, Statement } from "./tree.js";
import {
  bodiesOf,
  forEachExpression,
  forEachExpressionIn,
  forEachStatement,
  ownExpressions,
} from "./walk.js";

type Variable = Extract<Statement, { kind: "variable" }>;

function isPlainConstant(node: Statement | undefined): node is Variable {
  return node?.kind === "variable" && node.keyword === "const" && node.type === null;
}

function isNameOf(binding: Binding, code: Expression | null | undefined): boolean {
  return code?.kind === "reference" && code.binding === binding;
}

export function countReads(list: readonly Statement[]): Map<Binding, number> {
  const reads = new Map<Binding, number>();
  const count = (binding: Binding, by: number): void =>
    void reads.set(binding, (reads.get(binding) ?? 0) + by);
  forEachStatement(list, (node) => {
    if (
      node.kind === "expression" &&
      node.expression.kind === "assignment" &&
      node.expression.target.kind === "reference"
    ) {
      count(node.expression.target.binding, -1);
    }
    for (const expression of ownExpressions(node)) {
      forEachExpression(expression, (each) => {
        if (each.kind === "reference") count(each.binding, 1);
      });
    }
  });
  return reads;
}

/** `next` with a payload or variable in place of its name, if all that it does is return or store that name. */
function handedOn(
  node: Statement,
  next: Statement,
  uses: ReadonlyMap<Binding, number>,
): Statement | null {
  if (!isPlainConstant(node)) return null;
  const { binding, value } = node;
  const isCheap =
    value?.kind === "reference" || (value?.kind === "member" && value.key === "value");
  if (!isCheap || uses.get(binding) !== 1) return null;
  if (next.kind === "return") return isNameOf(binding, next.value) ? { ...next, value } : null;
  if (next.kind !== "expression" || next.expression.kind !== "assignment") return null;
  const store = next.expression;
  return store.target.kind === "reference" && isNameOf(binding, store.value)
    ? { ...next, expression: { ...store, value } }
    : null;
}

function valueStoredIn(binding: Binding, node: Statement | undefined): Expression | null {
  if (node?.kind !== "expression" || node.expression.kind !== "assignment") return null;
  return isNameOf(binding, node.expression.target) ? node.expression.value : null;
}

function mergeIn(
  list: Statement[],
  uses: ReadonlyMap<Binding, number>,
  writes: ReadonlyMap<Binding, number>,
): void {
  for (let index = 0; index < list.length; index++) {
    const node = list[index]!;
    for (const body of bodiesOf(node)) mergeIn(body, uses, writes);
    const returned = returnedEitherWay(list.slice(index, index + 3));
    if (returned) {
      list.splice(index, 3, returned);
      continue;
    }
    const next = list[index + 1];
    const merged = next && (handedOn(node, next, uses) ?? testedOnce(node, next, uses));
    if (merged) {
      list.splice(index, 2, merged);
      continue;
    }
    if (
      node.kind === "variable" &&
      node.keyword === "const" &&
      next?.kind === "variable" &&
      next.keyword === "const"
    ) {
      const isRenamed =
        next.value?.kind === "reference" &&
        next.value.binding === node.binding &&
        uses.get(node.binding) === 1;
      if (isRenamed)
        list.splice(index--, 2, { ...node, binding: next.binding, type: node.type ?? next.type });
      continue;
    }
    if (node.kind !== "variable" || node.keyword !== "let") continue;
    const following = list.findIndex((each, at) => at > index && each.kind !== "comment");
    const first = node.value === null ? valueStoredIn(node.binding, list[following]) : null;
    if (first !== null && writes.get(node.binding) !== 1) {
      list[following] = { ...node, value: first, span: list[following]!.span };
      list.splice(index--, 1);
    } else if (
      node.value !== null &&
      next?.kind === "loop" &&
      next.start === null &&
      next.step !== null
    ) {
      if (
        countReads([next]).get(node.binding) === uses.get(node.binding) &&
        countWrites([next]).get(node.binding) === writes.get(node.binding)
      ) {
        list.splice(index--, 2, { ...next, start: node });
      }
    } else if (node.value === null && writes.get(node.binding) === 1) {
      const position = list.findIndex(
        (each, at) => at > index && valueStoredIn(node.binding, each) !== null,
      );
      const value = valueStoredIn(node.binding, list[position]);
      if (value === null) continue;
      list[position] = { ...node, keyword: "const", value };
      list.splice(index--, 1);
    }
  }
}

function countWrites(list: readonly Statement[]): Map<Binding, number> {
  const writes = new Map<Binding, number>();
  forEachStatement(list, (node) => {
    for (const expression of ownExpressions(node)) {
      forEachExpression(expression, (each) => {
        if (each.kind === "assignment" && each.target.kind === "reference")
          writes.set(each.target.binding, (writes.get(each.target.binding) ?? 0) + 1);
      });
    }
  });
  return writes;
}

/** `next` with its test written out. TypeScript narrows by other tests, where the emitter would not expect it. */
function testedOnce(
  node: Statement,
  next: Statement,
  uses: ReadonlyMap<Binding, number>,
): Statement | null {
  if (!isPlainConstant(node) || !node.binding.generated || next.kind !== "if") return null;
  const { binding, value } = node;
  const isOrdering = value?.kind === "binary" && ["<", "<=", ">", ">="].includes(value.operator);
  return isOrdering && isNameOf(binding, next.test) && uses.get(binding) === 1
    ? { ...next, test: value }
    : null;
}

/** The one statement for a result that is returned whether or not it is an error. */
function returnedEitherWay([node, test, last]: readonly Statement[]): Statement | null {
  if (!isPlainConstant(node) || test?.kind !== "if" || last?.kind !== "return") return null;
  const { binding, value } = node;
  const [exit, ...others] = [...test.then, ...test.otherwise];
  const isSame =
    test.test.kind === "call" &&
    isNameOf(preludeBinding("isError"), test.test.callee) &&
    isNameOf(binding, test.test.arguments[0]) &&
    exit?.kind === "return" &&
    others.length === 0 &&
    isNameOf(binding, exit.value) &&
    isNameOf(binding, last.value);
  return isSame ? { ...last, value, span: node.span ?? last.span } : null;
}

/** Gives a constant of the compiler's own the name of the author's constant that copies it. */
function dropSecondNames(list: Statement[], renamed: Map<Binding, Binding>): void {
  const unnamed = new Set<Binding>();
  for (let index = 0; index < list.length; index++) {
    const node = list[index]!;
    for (const body of bodiesOf(node)) dropSecondNames(body, renamed);
    if (!isPlainConstant(node)) continue;
    const first = node.value?.kind === "reference" ? node.value.binding : null;
    if (node.binding.generated) unnamed.add(node.binding);
    else if (first !== null && unnamed.delete(first) && list[index - 1]?.kind !== "comment") {
      list.splice(index--, 1);
      renamed.set(first, node.binding);
    }
  }
}

function rebind(list: readonly Statement[], renamed: ReadonlyMap<Binding, Binding>): void {
  const visit = (node: Statement | Expression): void => {
    const binding = "binding" in node && renamed.get(node.binding);
    if (binding) Object.assign(node, { binding });
  };
  forEachStatement(list, visit);
  forEachExpressionIn(list, visit);
}

export function mergeDeclarations(body: Statement[]): void {
  mergeIn(body, countReads(body), countWrites(body));
  const renamed = new Map<Binding, Binding>();
  dropSecondNames(body, renamed);
  if (renamed.size > 0) rebind(body, renamed);
}
