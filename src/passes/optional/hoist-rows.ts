/**
 * The row of a table that an inner loop keeps to is looked up once, before the loop. The look-up runs
 * even if the loop never comes to it, so it must have no check that could fail.
 *
 *     for (0..n) |k| sum += a[i][k];      const aRow = a.get(i); for (…) sum += aRow.get(k);
 */
import type { Element, Expression, For, Local, While } from "../../check/model/nodes.js";
import { elementOf, storageOf } from "../../ir/forms.js";
import { combineRanges, isWithin, rangeOfType, type Range } from "../../ir/intervals.js";
import { bodiesOf } from "../../ir/program.js";
import {
  assigns,
  forEachNode,
  forEachWithSafety,
  isSameTree,
  localsDeclaredBy,
  someNode,
  update,
} from "../../ir/walk.js";
import type { PlannedLowering } from "../pass.js";
import { isSafeMode } from "../required/insert-checks.js";

const STEADY = new Set(["constant", "local", "global", "field", "dereference", "binary", "coerce"]);
const LOOPS_AND_CALLS = new Set(["for", "while", "call", "intrinsic", "destructure", "defer"]);

/** Whether the loop is an innermost one, and changes nothing but numbers. */
function storesOnlyNumbers(loop: For | While): boolean {
  const changesMore = (node: Expression): boolean => {
    if (node.kind === "builtin") return /^(mem|atomic|cmpxchg)/.test(node.name);
    if (node.kind !== "assign") return node !== loop && LOOPS_AND_CALLS.has(node.kind);
    const { target } = node;
    return (
      storageOf(target.type) === null ||
      (target.kind === "field" && target.base.type.kind !== "struct")
    );
  };
  return !someNode(loop, changesMore);
}

function declaredIn(loop: For | While): Set<Local> {
  const locals = new Set<Local>();
  forEachNode(loop, (node) => {
    for (const local of localsDeclaredBy(node)) locals.add(local);
  });
  return locals;
}

function findRows(
  loop: For | While,
  isSafe: boolean,
  { plan, ranges }: PlannedLowering,
): Element[][] {
  const inner = declaredIn(loop);
  const rangeOf = (node: Expression): Range => ranges.of(node) ?? rangeOfType(node.type);
  const varies = (node: Expression): boolean => {
    if (!STEADY.has(node.kind)) return true;
    if (node.kind === "binary") {
      const { operator, left, right, type } = node;
      if ((operator !== "+" && operator !== "-") || type.kind !== "integer") return true;
      return (
        isSafe &&
        !isWithin(combineRanges(operator, rangeOf(left), rangeOf(right)), rangeOfType(type))
      );
    }
    if (node.kind === "field" && node.base.type.kind !== "struct") return true;
    if (node.kind === "dereference" && node.pointer.kind !== "local") return true;
    if (node.kind !== "local")
      return node.kind !== "constant" && node.kind !== "coerce" && storageOf(node.type) !== null;
    const { local } = node;
    const isPrivate = local.isConst || plan.variables.of(local).addresses === 0;
    return (
      inner.has(local) || (storageOf(local.type) !== null && (!isPrivate || assigns([loop], local)))
    );
  };
  const groups: Element[][] = [];
  forEachNode(loop.body, (node) => {
    const row = node.kind === "element" && node.base.kind === "element" ? node.base : null;
    if (row === null || row.isChecked || elementOf(row.type) === null) return;
    if (someNode(row.base, varies) || someNode(row.index, varies)) return;
    const group = groups.find(([first]) => isSameTree(first!, row));
    if (group === undefined) groups.push([row]);
    else group.push(row);
  });
  return groups;
}

export function hoistRows(program: PlannedLowering): void {
  for (const [, body] of bodiesOf(program.reachable)) {
    forEachWithSafety(body, isSafeMode(program.checked), (node, isSafe) => {
      if ((node.kind !== "for" && node.kind !== "while") || !storesOnlyNumbers(node)) return;
      const hoistedRows = findRows(node, isSafe, program);
      if (hoistedRows.length > 0) update(node, { hoistedRows });
    });
  }
}
