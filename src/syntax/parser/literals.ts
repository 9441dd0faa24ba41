/** Names, numbers, characters and strings: from their spelling to their value. */
import { decodeByteString, encodeByteString, type ByteString } from "../source.js";
import type { Token } from "../tokenizer.js";
import type * as syntax from "../tree.js";
import type { Cursor } from "./cursor.js";

const SIMPLE_ESCAPES: Readonly<Record<string, number>> = {
  n: 10,
  r: 13,
  t: 9,
  "\\": 92,
  "'": 39,
  '"': 34,
};
const HEX_DIGIT = /[0-9a-f]/i;

interface Escape {
  readonly value: number;
  readonly isCodePoint: boolean;
  readonly end: number;
}

function readEscape(cursor: Cursor, backslash: number): Escape {
  const text = cursor.file.text;
  const letter = text[backslash + 1]!;
  const simple = SIMPLE_ESCAPES[letter];
  if (simple !== undefined) return { value: simple, isCodePoint: false, end: backslash + 2 };
  if (letter === "x") {
    for (const at of [backslash + 2, backslash + 3]) {
      if (!HEX_DIGIT.test(text[at]!)) cursor.failAt(at, `expected hex digit, found '${text[at]}'`);
    }
    const value = parseInt(text.slice(backslash + 2, backslash + 4), 16);
    return { value, isCodePoint: false, end: backslash + 4 };
  }
  if (letter !== "u") cursor.failAt(backslash + 1, `invalid escape character: '${letter}'`);

  let at = backslash + 2;
  if (text[at] !== "{") cursor.failAt(at, `expected '{', found '${text[at]}'`);
  if (text[++at] === "}") cursor.failAt(at, "empty unicode escape sequence");
  let value = 0;
  for (; text[at] !== "}"; at++) {
    if (!HEX_DIGIT.test(text[at]!)) {
      cursor.failAt(at, `expected hex digit or '}', found '${text[at]}'`);
    }
    value = value * 16 + parseInt(text[at]!, 16);
    if (value > 0x10ffff) cursor.failAt(at, NOT_A_SCALAR);
  }
  return { value, isCodePoint: true, end: at + 1 };
}

const NOT_A_SCALAR = "unicode escape does not correspond to a valid unicode scalar value";

/** The bytes that the text between two quotes stands for. */
function unescape(cursor: Cursor, from: number, to: number): ByteString {
  const raw = cursor.file.text.slice(from, to);
  let bytes = "";
  let done = 0;
  for (let at = raw.indexOf("\\"); at !== -1; at = raw.indexOf("\\", done)) {
    const { value, isCodePoint, end } = readEscape(cursor, from + at);
    if (isCodePoint && value >= 0xd800 && value <= 0xdfff)
      cursor.failAt(from + at + 1, NOT_A_SCALAR);
    bytes += raw.slice(done, at);
    bytes += isCodePoint
      ? encodeByteString(String.fromCodePoint(value))
      : String.fromCharCode(value);
    done = end - from;
  }
  return bytes + raw.slice(done);
}

export function identifierText(cursor: Cursor, token: Token): ByteString {
  if (token.text[0] !== "@") return token.text;
  const text = unescape(cursor, token.start + 2, token.end - 1);
  if (text === "") cursor.fail("identifier cannot be empty", token);
  if (text.includes("\0")) cursor.fail("identifier cannot contain null bytes", token);
  return text;
}

export function parseName(cursor: Cursor): syntax.Name {
  const token = cursor.expect("an identifier");
  const { start, end } = token;
  return { file: cursor.file, start, end, main: start, text: identifierText(cursor, token) };
}

export function parseIdentifier(cursor: Cursor): syntax.Identifier {
  const token = cursor.expect("an identifier");
  const { start, end } = token;
  const name = identifierText(cursor, token);
  const quoted = token.text[0] === "@";
  return { kind: "identifier", file: cursor.file, start, end, main: start, name, quoted };
}

export function parseString(cursor: Cursor): syntax.StringLiteral {
  const { start, end } = cursor.expect("a string literal");
  const value = unescape(cursor, start + 1, end - 1);
  return { kind: "string", file: cursor.file, start, end, main: start, value };
}

export function parseMultilineString(cursor: Cursor): syntax.StringLiteral {
  const { file } = cursor;
  const start = cursor.token.start;
  const lines: string[] = [];
  while (cursor.at("a multiline string literal")) {
    const line = cursor.advance();
    lines.push(file.text.slice(line.start + 2, line.end));
  }
  return { kind: "string", file, start, end: cursor.end, main: start, value: lines.join("\n") };
}

export function parseCharacter(cursor: Cursor): syntax.CharacterLiteral {
  const { file } = cursor;
  const { start, end } = cursor.advance();
  if (end - start === 2) cursor.failAt(start, "empty character literal");
  let value = file.text.charCodeAt(start + 1);
  let after = start + 2;
  if (file.text[start + 1] === "\\") {
    ({ value, end: after } = readEscape(cursor, start + 1));
  } else if (value >= 0x80) {
    const bytes = file.text.slice(start + 1, end - 1);
    const character = [...decodeByteString(bytes)][0]!;
    const encoded = encodeByteString(character);
    if (bytes.startsWith(encoded)) {
      value = character.codePointAt(0)!;
      after = start + 1 + encoded.length;
    }
  }
  if (after !== end - 1) {
    cursor.failAt(after, `expected single quote ('), found '${file.text[after]}'`);
  }
  return { kind: "character", file, start, end, main: start, value };
}

const BASES: Readonly<Record<string, { radix: number; name: string }>> = {
  "0b": { radix: 2, name: "binary" },
  "0o": { radix: 8, name: "octal" },
  "0x": { radix: 16, name: "hex" },
};
const DECIMAL = { radix: 10, name: "decimal" };
const PLAIN_INTEGER = /^(?:0|[1-9]\d*|0x[\da-fA-F]+)$/;

/** Reports the first flaw in a number's spelling, and says whether it is a float. */
function checkNumber(cursor: Cursor, token: Token, text: string): boolean {
  const fail = (index: number, message: string): never =>
    cursor.failAt(token.start + index, message);
  if (/^0[BOX]/.test(text)) fail(1, "base prefix must be lowercase");
  const base = BASES[text.slice(0, 2)] ?? DECIMAL;
  if (base === DECIMAL && /^0[^.eE]/.test(text)) {
    const notes = /[.eE]/.test(text)
      ? []
      : [{ span: cursor.spanOf(token), message: "use '0o' prefix for octal literals" }];
    cursor.fail(`number '${text}' has leading zero`, token, notes);
  }
  const first = base === DECIMAL ? 0 : 2;
  if (text.length === first) cursor.fail("expected a digit after base prefix", token);

  const exponentMarks = base.radix === 16 ? "pP" : base.radix === 10 ? "eE" : "";
  let isFloat = false;
  let inExponent = false;
  let last: "digit" | "separator" | "mark" = "mark";
  for (let index = first; index < text.length; index++) {
    const character = text[index]!;
    if (character === "_") {
      if (last === "separator") fail(index, "repeated digit separator");
      if (last === "mark") fail(index, "expected digit before digit separator");
      last = "separator";
    } else if (exponentMarks.includes(character)) {
      if (inExponent) fail(index, "duplicate exponent");
      if (last === "separator") fail(index, "expected digit before exponent");
      isFloat = inExponent = true;
      last = "mark";
    } else if (character === ".") {
      if (inExponent) fail(index, "unexpected period after exponent");
      if (exponentMarks === "") fail(2, "invalid base for float literal");
      if (last === "separator") fail(index, "expected digit before '.'");
      isFloat = true;
      last = "mark";
    } else if (character === "+" || character === "-") {
      if (last !== "mark") {
        fail(index, `sign '${character}' cannot follow digit '${text[index - 1]}' in hex base`);
      }
    } else {
      const digit = parseInt(character, 36);
      if (digit >= base.radix) fail(index, `invalid digit '${character}' for ${base.name} base`);
      if (inExponent && digit >= 10) fail(index, `invalid digit '${character}' in exponent`);
      last = "digit";
    }
  }
  const lastIndex = text.length - 1;
  if (last === "separator") fail(lastIndex, "trailing digit separator");
  if (last === "mark") fail(lastIndex, `expected digit after '${text[lastIndex - 1]}'`);
  return isFloat;
}

export function parseNumber(cursor: Cursor): syntax.IntegerLiteral | syntax.FloatLiteral {
  const { file } = cursor;
  const token = cursor.advance();
  const { start, end } = token;
  let text = file.text.slice(start, end);
  if (!PLAIN_INTEGER.test(text)) {
    const isFloat = checkNumber(cursor, token, text);
    text = text.replaceAll("_", "");
    if (isFloat) return { kind: "float", file, start, end, main: start, text };
  }
  return { kind: "integer", file, start, end, main: start, value: BigInt(text) };
}
