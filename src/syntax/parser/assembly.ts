/** Inline assembly. It is parsed so that code which only mentions it still compiles. */
import type * as syntax from "../tree.js";
import type { Cursor } from "./cursor.js";
import { parseExpression } from "./expressions.js";
import { parseIdentifier } from "./literals.js";
import { parseType } from "./types.js";

/** One colon-led section of `[name] "constraint" (operand)` items. */
function parseOperands<Operand>(
  cursor: Cursor,
  parseOperand: () => Operand,
): (Operand & syntax.Constrained)[] {
  const operands: (Operand & syntax.Constrained)[] = [];
  if (!cursor.eat(":")) return operands;
  while (cursor.eat("[")) {
    cursor.expect("an identifier");
    cursor.expect("]");
    const { start, end } = cursor.expect("a string literal");
    cursor.expect("(");
    operands.push({ ...parseOperand(), constraint: cursor.file.text.slice(start + 1, end - 1) });
    cursor.expect(")");
    if (!cursor.eat(",")) break;
  }
  return operands;
}

export function parseAssembly(cursor: Cursor): syntax.Assembly {
  const start = cursor.advance().start;
  const isVolatile = cursor.eat("volatile");
  cursor.expect("(");
  const template = parseExpression(cursor);
  const outputs = parseOperands(cursor, () =>
    cursor.eat("->")
      ? { variable: null, type: parseType(cursor) }
      : { variable: parseIdentifier(cursor), type: null },
  );
  const inputs = parseOperands(cursor, () => ({ value: parseExpression(cursor) }));
  const clobbers = cursor.eat(":") && !cursor.at(")") ? parseExpression(cursor) : null;
  cursor.expect(")");
  const span = { file: cursor.file, start, end: cursor.end, main: start };
  return { kind: "assembly", ...span, isVolatile, template, outputs, inputs, clobbers };
}
