/** Declares the rows that `hoist-rows` has moved out of a loop. */
import type { Element, Expression, For, While } from "../../check/model/nodes.js";
import type { Body } from "./body.js";
import { emitPlace } from "./places.js";
import { nameFor } from "./values.js";

function textOf({ span }: Expression): string {
  return span.file.text.slice(span.start, span.end);
}

export function holdRows(body: Body, loop: For | While): void {
  for (const rows of loop.hoistedRows ?? []) {
    const row = rows[0]!;
    // Deferred code is emitted more than once.
    body.heldRows.delete(row);
    const held = body.hold(emitPlace(body, row).read(), nameOfRow(body, row));
    for (const each of rows) body.heldRows.set(each, held);
  }
}

function nameOfRow(body: Body, { base, index }: Element): string {
  const table = base.kind === "dereference" ? base.pointer : base;
  const row = `${nameFor(body, table).replace(/Value$/, "")}Row`;
  if (index.kind === "constant" && index.value.kind === "integer")
    return `${row}${index.value.value}`;
  if (index.kind !== "binary" || textOf(index.right) !== "1") return row;
  return row + (index.operator === "-" ? "Above" : "Below");
}
