/** Type expressions, which in Zig's grammar include calls, field accesses and every primary. */
import type { TokenKind } from "../tokenizer.js";
import type * as syntax from "../tree.js";
import { parseIf, parseLoop, parseSwitch, TYPE_BODIES } from "./control.js";
import type { Cursor } from "./cursor.js";
import { parseContainer, parseDocComments, parseFunction, PRIVATE } from "./declarations.js";
import {
  atLabel,
  continuesList,
  parseArguments,
  parseExpression,
  parseInitializer,
  parseLabel,
  parseParenthesized,
  tryExpression,
} from "./expressions.js";
import {
  parseCharacter,
  parseIdentifier,
  parseMultilineString,
  parseName,
  parseNumber,
  parseString,
} from "./literals.js";
import { parseBlock } from "./statements.js";

export function parseType(cursor: Cursor): syntax.Node {
  return tryType(cursor) ?? cursor.expected("type expression");
}

/** Null, with nothing consumed, when no type expression starts here. */
export function tryType(cursor: Cursor): syntax.Node | null {
  const { file } = cursor;
  const { kind, start } = cursor.token;
  if (kind === "?") {
    cursor.advance();
    const child = parseType(cursor);
    return { kind: "optional_type", file, start, end: cursor.end, main: start, child };
  }
  if (kind === "*" || kind === "**") {
    // Stepping over one character leaves the second star of `**` for the inner pointer.
    cursor.moveTo(start + 1);
    return parsePointer(cursor, start, "one", null);
  }
  if (kind === "[") return parseBracketed(cursor);

  const primary = tryPrimary(cursor);
  if (primary === null) return null;
  const errorSet = parseSuffixes(cursor, start, primary);
  if (!cursor.at("!")) return errorSet;
  const main = cursor.advance().start;
  const payload = parseType(cursor);
  return { kind: "error_union_type", file, start, end: cursor.end, main, errorSet, payload };
}

const POINTER_QUALIFIERS: readonly TokenKind[] = [
  "const",
  "volatile",
  "allowzero",
  "align",
  "addrspace",
];

function parseBracketed(cursor: Cursor): syntax.Node {
  const start = cursor.advance().start;
  let size: syntax.PointerType["size"] = "slice";
  let length: syntax.Node | null = null;
  if (cursor.eat("*")) {
    size = cursor.token.text === "c" && cursor.eat("an identifier") ? "c" : "many";
  } else {
    length = tryExpression(cursor);
  }
  const sentinel = size !== "c" && cursor.eat(":") ? parseExpression(cursor) : null;
  cursor.expect("]");
  if (length === null) return parsePointer(cursor, start, size, sentinel);

  if (POINTER_QUALIFIERS.includes(cursor.token.kind)) {
    cursor.fail(`pointer modifier '${cursor.token.kind}' not allowed on array child type`);
  }
  const child = parseType(cursor);
  const { file, end } = cursor;
  return { kind: "array_type", file, start, end, main: start, length, sentinel, child };
}

function parsePointer(
  cursor: Cursor,
  start: number,
  size: syntax.PointerType["size"],
  sentinel: syntax.Node | null,
): syntax.PointerType {
  const seen: TokenKind[] = [];
  let alignment: syntax.Node | null = null;
  let addressSpace: syntax.Node | null = null;
  let bitRange: syntax.PointerType["bitRange"] = null;
  while (POINTER_QUALIFIERS.includes(cursor.token.kind)) {
    if (seen.includes(cursor.token.kind)) cursor.fail(`extra ${cursor.token.kind} qualifier`);
    const qualifier = cursor.advance().kind;
    seen.push(qualifier);
    if (qualifier === "addrspace") addressSpace = parseParenthesized(cursor);
    if (qualifier !== "align") continue;
    cursor.expect("(");
    alignment = parseExpression(cursor);
    if (cursor.eat(":")) {
      if (size !== "one") cursor.fail("bit range only allowed on single item pointers");
      const offset = parseExpression(cursor);
      cursor.expect(":");
      bitRange = { offset, hostSize: parseExpression(cursor) };
    }
    cursor.expect(")");
  }
  const child = parseType(cursor);
  return {
    kind: "pointer_type",
    file: cursor.file,
    start,
    end: cursor.end,
    main: start,
    size,
    isConst: seen.includes("const"),
    isVolatile: seen.includes("volatile"),
    allowsZero: seen.includes("allowzero"),
    sentinel,
    alignment,
    bitRange,
    addressSpace,
    child,
  };
}

function parseSuffixes(cursor: Cursor, start: number, primary: syntax.Node): syntax.Node {
  const { file } = cursor;
  let operand = primary;
  for (;;) {
    const { kind, start: main } = cursor.token;
    if (kind === ".") {
      // In `T.{`, the dot is a slip before an initializer.
      if (file.text[main + 1] === "{") return operand;
      cursor.advance();
      if (cursor.eat("?")) {
        operand = { kind: "unwrap", file, start, end: cursor.end, main, operand };
      } else if (cursor.at("an identifier")) {
        const name = parseName(cursor);
        operand = { kind: "field", file, start, end: cursor.end, main, operand, name };
      } else {
        cursor.expected("pointer dereference, optional unwrap, or field access");
      }
    } else if (kind === "(") {
      const list = parseArguments(cursor);
      const end = cursor.end;
      operand = { kind: "call", file, start, end, main, callee: operand, arguments: list };
    } else if (kind === "[") {
      operand = parseIndexing(cursor, start, operand);
    } else if (kind === ".*") {
      if (file.text[main + 2] === "*") {
        cursor.fail("'.*' cannot be followed by '*'; are you missing a space?");
      }
      cursor.advance();
      operand = { kind: "dereference", file, start, end: cursor.end, main, operand };
    } else {
      return operand;
    }
  }
}

function parseIndexing(cursor: Cursor, start: number, operand: syntax.Node): syntax.Node {
  const { file } = cursor;
  const main = cursor.advance().start;
  const index = parseExpression(cursor);
  if (!cursor.eat("..")) {
    const { end } = cursor.expect("]");
    return { kind: "index", file, start, end, main, operand, index };
  }
  const to = tryExpression(cursor);
  const sentinel = cursor.eat(":") ? parseExpression(cursor) : null;
  const { end } = cursor.expect("]");
  return { kind: "slice", file, start, end, main, operand, from: index, to, sentinel };
}

const LABELABLE: readonly TokenKind[] = ["{", "switch", "inline", "for", "while"];

function tryPrimary(cursor: Cursor): syntax.Node | null {
  const { file } = cursor;
  const { kind, start } = cursor.token;
  const main = start;
  switch (kind) {
    case "an identifier": {
      if (!atLabel(cursor, LABELABLE)) return parseIdentifier(cursor);
      const label = parseLabel(cursor);
      if (cursor.at("{")) return parseBlock(cursor, label);
      if (cursor.at("switch")) return parseSwitch(cursor, label);
      return parseLoop(cursor, label, TYPE_BODIES);
    }
    case "a number literal":
      return parseNumber(cursor);
    case ".": {
      const next = cursor.after(cursor.token).kind;
      if (next !== "{" && next !== "an identifier") return null;
      cursor.advance();
      if (next === "{") return parseInitializer(cursor, start, null);
      const name = parseName(cursor);
      return { kind: "enum_literal", file, start, end: name.end, main: name.main, name: name.text };
    }
    case "a string literal":
      return parseString(cursor);
    case "a builtin function": {
      const name = file.text.slice(start + 1, cursor.advance().end);
      if (!cursor.at("(")) cursor.expected("parameter list");
      const list = parseArguments(cursor);
      return { kind: "builtin", file, start, end: cursor.end, main, name, arguments: list };
    }
    case "(": {
      const operand = parseParenthesized(cursor);
      return { kind: "grouped", file, start, end: cursor.end, main, operand };
    }
    case "a character literal":
      return parseCharacter(cursor);
    case "a multiline string literal":
      return parseMultilineString(cursor);
    case "error":
      return parseErrors(cursor);
    case "unreachable":
      return { kind, file, start, end: cursor.advance().end, main };
    case "extern":
    case "packed":
    case "struct":
    case "enum":
    case "union":
    case "opaque":
      return parseContainer(cursor);
    case "fn":
      return parseFunction(cursor, start, PRIVATE, false);
    case "switch":
      return parseSwitch(cursor, null);
    case "if":
      return parseIf(cursor, TYPE_BODIES);
    case "inline":
    case "for":
    case "while":
      return parseLoop(cursor, null, TYPE_BODIES);
    case "comptime": {
      cursor.advance();
      const operand = parseType(cursor);
      return { kind, file, start, end: cursor.end, main, operand };
    }
    case "anyframe": {
      cursor.advance();
      const operand = cursor.eat("->") ? parseType(cursor) : null;
      return { kind: "suspension", file, start, end: cursor.end, main, keyword: kind, operand };
    }
    default:
      return null;
  }
}

function parseErrors(cursor: Cursor): syntax.ErrorValue | syntax.ErrorSetType {
  const { file } = cursor;
  const start = cursor.advance().start;
  if (!cursor.eat("{")) {
    cursor.expect(".");
    const name = parseName(cursor).text;
    return { kind: "error_value", file, start, end: cursor.end, main: start, name };
  }
  const names: syntax.Name[] = [];
  if (!cursor.eat("}")) {
    do {
      parseDocComments(cursor);
      names.push(parseName(cursor));
    } while (continuesList(cursor, "}", "field"));
  }
  return { kind: "error_set_type", file, start, end: cursor.end, main: start, names };
}
