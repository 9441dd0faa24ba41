/** Operators, by precedence, down to literals with braces. */
import type { Token, TokenKind } from "../tokenizer.js";
import type * as syntax from "../tree.js";
import { parseAssembly } from "./assembly.js";
import { EXPRESSION_BODIES, parseCapture, parseIf, parseJump, parseLoop } from "./control.js";
import type { Cursor } from "./cursor.js";
import { parseName } from "./literals.js";
import { parseBlock } from "./statements.js";
import { tryType } from "./types.js";

const COMPARISON = 3;
const LEVELS: readonly (readonly (syntax.BinaryOperator | "catch")[])[] = [
  ["or"],
  ["and"],
  ["==", "!=", "<", "<=", ">", ">="],
  ["&", "^", "|", "orelse", "catch"],
  ["<<", "<<|", ">>"],
  ["+", "-", "++", "+%", "-%", "+|", "-|"],
  ["||", "*", "/", "%", "**", "*%", "*|"],
];
const precedence = new Map<TokenKind, number>(
  LEVELS.flatMap((operators, index) => operators.map((operator) => [operator, index + 1] as const)),
);

export function parseExpression(cursor: Cursor): syntax.Node {
  return tryExpression(cursor) ?? cursor.expected("expression");
}

export function parseParenthesized(cursor: Cursor): syntax.Node {
  cursor.expect("(");
  const node = parseExpression(cursor);
  cursor.expect(")");
  return node;
}

/** `keyword(expression)`, as in `align(4)`; null when the keyword is absent. */
export function parseAttribute(cursor: Cursor, keyword: TokenKind): syntax.Node | null {
  return cursor.eat(keyword) ? parseParenthesized(cursor) : null;
}

/** Null, with nothing consumed, when no expression starts here. */
export function tryExpression(cursor: Cursor, lowest = 1): syntax.Node | null {
  const { file } = cursor;
  const start = cursor.token.start;
  let left = tryPrefixed(cursor);
  if (left === null) return null;
  let compared = false;
  for (;;) {
    const level = precedence.get(cursor.token.kind);
    if (level === undefined || level < lowest) return left;
    if (level === COMPARISON && compared) cursor.fail("comparison operators cannot be chained");
    if (level === COMPARISON) compared = true;
    else if (level < COMPARISON) compared = false;

    const token = cursor.advance();
    const main = token.start;
    const capture = token.kind === "catch" ? parseCapture(cursor, false) : null;
    const right: syntax.Node = tryExpression(cursor, level + 1) ?? cursor.expected("expression");
    if (cursor.checksSpacing) checkSpacing(cursor, token);
    const end = cursor.end;
    if (token.kind === "catch") {
      left = { kind: "catch", file, start, end, main, operand: left, capture, handler: right };
    } else {
      const operator = token.kind as syntax.BinaryOperator;
      left = { kind: "binary", file, start, end, main, operator, left, right };
    }
  }
}

function checkSpacing(cursor: Cursor, operator: Token): void {
  const text = cursor.file.text;
  if (operator.kind === "&" && text[operator.end] === "&") {
    cursor.fail(
      "ambiguous use of '&&'; use 'and' for logical AND, or change whitespace to ' & &' for bitwise AND",
      operator,
    );
  }
  if (text.charCodeAt(operator.start - 1) <= 32 !== text.charCodeAt(operator.end) <= 32) {
    cursor.fail(
      `binary operator '${operator.kind}' has whitespace on one side, but not the other`,
      operator,
    );
  }
}

function tryPrefixed(cursor: Cursor): syntax.Node | null {
  const { file } = cursor;
  const { kind, start } = cursor.token;
  switch (kind) {
    case "!":
    case "-":
    case "~":
    case "-%":
    case "&":
    case "try": {
      cursor.advance();
      const operand = tryPrefixed(cursor) ?? cursor.expected("prefix expression");
      const end = cursor.end;
      if (kind === "try") return { kind, file, start, end, main: start, operand };
      return { kind: "unary", file, start, end, main: start, operator: kind, operand };
    }
    case "an identifier":
      if (!atLabel(cursor, LOOP_KEYWORDS)) break;
      return parseLoop(cursor, parseLabel(cursor), EXPRESSION_BODIES);
    case "inline":
    case "for":
    case "while":
      return parseLoop(cursor, null, EXPRESSION_BODIES);
    case "if":
      return parseIf(cursor, EXPRESSION_BODIES);
    case "{":
      return parseBlock(cursor, null);
    case "break":
    case "continue":
      return parseJump(cursor, kind);
    case "return": {
      cursor.advance();
      const value = tryExpression(cursor);
      return { kind, file, start, end: cursor.end, main: start, value };
    }
    case "comptime": {
      cursor.advance();
      const operand = parseExpression(cursor);
      return { kind, file, start, end: cursor.end, main: start, operand };
    }
    case "nosuspend":
    case "resume": {
      cursor.advance();
      const operand = parseExpression(cursor);
      const end = cursor.end;
      return { kind: "suspension", file, start, end, main: start, keyword: kind, operand };
    }
    case "asm":
      return parseAssembly(cursor);
  }
  const type = tryType(cursor);
  return type !== null && cursor.at("{") ? parseInitializer(cursor, start, type) : type;
}

const LOOP_KEYWORDS: readonly TokenKind[] = ["inline", "for", "while"];

/** Whether an identifier and a colon come next. */
export function atNameAndColon(cursor: Cursor): boolean {
  if (!cursor.at("an identifier")) return false;
  // Most identifiers are settled by one character, which saves scanning a token twice.
  const next = cursor.file.text.charCodeAt(cursor.token.end);
  return next === 58 || ((next <= 32 || next === 47) && cursor.after(cursor.token).kind === ":");
}

/** Whether `name:` comes next, and then one of the given tokens. */
export function atLabel(cursor: Cursor, followers: readonly TokenKind[]): boolean {
  return (
    atNameAndColon(cursor) && followers.includes(cursor.after(cursor.after(cursor.token)).kind)
  );
}

export function parseLabel(cursor: Cursor): syntax.Name {
  const label = parseName(cursor);
  cursor.advance();
  return label;
}

/** Consumes the comma after a list's item, or the closing token; says whether the list goes on. */
export function continuesList(cursor: Cursor, closing: TokenKind, item: string): boolean {
  if (cursor.eat(",")) return !cursor.eat(closing);
  if (cursor.eat(closing)) return false;
  if ([":", ")", "}", "]"].includes(cursor.token.kind)) cursor.expect(closing);
  return cursor.missing(`expected ',' after ${item}`);
}

export function parseArguments(cursor: Cursor): syntax.Node[] {
  cursor.expect("(");
  const list: syntax.Node[] = [];
  if (cursor.eat(")")) return list;
  do list.push(parseExpression(cursor));
  while (continuesList(cursor, ")", "argument"));
  return list;
}

function atFieldInitializer(cursor: Cursor): boolean {
  if (!cursor.at(".")) return false;
  const name = cursor.after(cursor.token);
  return name.kind === "an identifier" && cursor.after(name).kind === "=";
}

/** The braces of `T{…}` or `.{…}`. */
export function parseInitializer(
  cursor: Cursor,
  start: number,
  type: syntax.Node | null,
): syntax.Node {
  const { file } = cursor;
  const main = cursor.advance().start;
  const fields: syntax.FieldInitializer[] = [];
  if (atFieldInitializer(cursor)) {
    do {
      if (fields.length > 0 && !atFieldInitializer(cursor))
        cursor.fail("expected field initializer");
      cursor.advance();
      const name = parseName(cursor);
      cursor.advance();
      fields.push({ name, value: parseExpression(cursor) });
    } while (continuesList(cursor, "}", "initializer"));
  } else if (!cursor.eat("}")) {
    const elements: syntax.Node[] = [];
    do elements.push(parseExpression(cursor));
    while (continuesList(cursor, "}", "initializer"));
    return { kind: "array_literal", file, start, end: cursor.end, main, type, elements };
  }
  return { kind: "struct_literal", file, start, end: cursor.end, main, type, fields };
}
