/**
 * The row of a table that an inner loop keeps to is looked up once, before the loop.
 *
 *     for (0..n) |k| sum += a[i][k];      const aRow = a.get(i); for (…) sum += aRow.get(k);
 */
import type { Element, Expression, For, While } from "../../check/model/nodes.js";
import { assigns } from "../../analysis/effects.js";
import { elementOf, storageOf } from "../../ir/forms.js";
import { forEachChild, forEachNode, someNode } from "../../ir/walk.js";
import { isSameExpression, someExpression, subexpressions } from "../../output/walk.js";
import type { Body, Code } from "./body.js";
import { emitPlace } from "./places.js";
import { nameFor } from "./values.js";

const STEADY = new Set(["constant", "local", "global", "field", "dereference", "binary", "coerce"]);
const LOOPS_AND_CALLS = new Set(["for", "while", "call", "intrinsic", "destructure", "defer"]);

/** Whether the loop is an innermost one, and changes nothing but numbers. */
function storesOnlyNumbers(loop: For | While): boolean {
  let isPlain = true;
  forEachChild(loop, (part) => {
    isPlain &&= !someNode(
      part,
      (node) =>
        LOOPS_AND_CALLS.has(node.kind) ||
        (node.kind === "builtin" && /^(mem|atomic|cmpxchg)/.test(node.name)) ||
        (node.kind === "assign" &&
          (storageOf(node.target.type) === null ||
            (node.target.kind === "field" && node.target.base.type.kind !== "struct"))),
    );
  });
  return isPlain;
}

function isSteady(body: Body, row: Element, loop: For | While): boolean {
  const varies = (node: Expression): boolean => {
    if (!STEADY.has(node.kind)) return true;
    if (node.kind === "binary") return !["+", "-"].includes(node.operator);
    // The row is looked up even if the loop never comes to it, so the way there must not fail.
    if (node.kind === "field" && node.base.type.kind !== "struct") return true;
    if (node.kind === "dereference" && node.pointer.kind !== "local") return true;
    if (node.kind !== "local")
      return node.kind !== "constant" && node.kind !== "coerce" && storageOf(node.type) !== null;
    const { local } = node;
    const isOutside = body.locals.has(local) && local.span.start < loop.span.start;
    const isPrivate = local.isConst || body.lowered.usage.of(local).addresses === 0;
    return !isOutside || (storageOf(local.type) !== null && (!isPrivate || assigns([loop], local)));
  };
  return !someNode(row.base, varies) && !someNode(row.index, varies);
}

/** A look-up with no check in it, which therefore cannot panic. */
function isUnchecked(code: Code): boolean {
  if (code.kind !== "call" || code.callee.kind !== "member" || code.callee.key !== "get")
    return false;
  return !subexpressions(code).some((part) => someExpression(part, ({ kind }) => kind === "call"));
}

function textOf({ span }: Expression): string {
  return span.file.text.slice(span.start, span.end);
}

export function holdRows(body: Body, loop: For | While): void {
  const rows: Element[] = [];
  if (!storesOnlyNumbers(loop)) return;
  forEachNode(loop.body, (node) => {
    const row = node.kind === "element" && node.base.kind === "element" ? node.base : null;
    if (row !== null && elementOf(row.type) !== null && isSteady(body, row, loop)) rows.push(row);
  });
  const held: { code: Code; name: Code }[] = [];
  for (const row of rows) {
    body.heldRows.delete(row);
    let code!: Code;
    if (body.collect(() => (code = emitPlace(body, row).read())).length > 0 || !isUnchecked(code))
      continue;
    const same = held.find((each) => isSameExpression(each.code, code));
    const name = same?.name ?? body.hold(code, nameOfRow(row));
    if (same === undefined) held.push({ code, name });
    body.heldRows.set(row, name);
  }
}

function nameOfRow({ base, index }: Element): string {
  const table = base.kind === "dereference" ? base.pointer : base;
  const row = `${nameFor(table).replace(/Value$/, "")}Row`;
  if (index.kind === "constant" && index.value.kind === "integer")
    return `${row}${index.value.value}`;
  if (index.kind !== "binary" || textOf(index.right) !== "1") return row;
  return row + (index.operator === "-" ? "Above" : "Below");
}
