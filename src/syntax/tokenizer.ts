/** Splits source text into tokens on demand, and records its comments. */
import type { Comment, SourceFile } from "./source.js";

// prettier-ignore
const KEYWORDS = [
  "addrspace", "align", "allowzero", "and", "anyframe", "anytype", "asm", "break", "callconv",
  "catch", "comptime", "const", "continue", "defer", "else", "enum", "errdefer", "error", "export",
  "extern", "fn", "for", "if", "inline", "linksection", "noalias", "noinline", "nosuspend",
  "opaque", "or", "orelse", "packed", "pub", "resume", "return", "struct", "suspend", "switch",
  "test", "threadlocal", "try", "union", "unreachable", "var", "volatile", "while",
] as const;

// prettier-ignore
const PUNCTUATION = [
  "(", ")", "{", "}", "[", "]", ";", ",", ":", "?", "~", "!", "!=", "=", "==", "=>", ".", "..",
  "...", ".*", "|", "||", "|=", "&", "&=", "^", "^=", "%", "%=", "/", "/=", "+", "++", "+=", "+%",
  "+%=", "+|", "+|=", "-", "-=", "-%", "-%=", "-|", "-|=", "->", "*", "**", "*=", "*%", "*%=", "*|",
  "*|=", "<", "<=", "<<", "<<=", "<<|", "<<|=", ">", ">=", ">>", ">>=",
] as const;

/** Each kind is spelled as a diagnostic names it. */
export type TokenKind =
  | (typeof KEYWORDS)[number]
  | (typeof PUNCTUATION)[number]
  | "an identifier"
  | "a builtin function"
  | "a number literal"
  | "a character literal"
  | "a string literal"
  | "a multiline string literal"
  | "a document comment"
  | "invalid token"
  | "EOF";

export interface Token {
  readonly kind: TokenKind;
  readonly start: number;
  readonly end: number;
  /** An identifier as written; otherwise empty. */
  readonly text: string;
}

const keywords = new Map<string, TokenKind>(KEYWORDS.map((word) => [word, word]));

export function isKeyword(word: string): boolean {
  return keywords.has(word);
}

/** By first character, longest first, so that the first match is the token. */
const punctuation: TokenKind[][] = Array.from({ length: 256 }, () => []);
for (const mark of [...PUNCTUATION].sort((a, b) => b.length - a.length)) {
  punctuation[mark.charCodeAt(0)]!.push(mark);
}

const isWordByte = Uint8Array.from({ length: 256 }, (_, code) =>
  Number(/\w/.test(String.fromCharCode(code))),
);

const TAB = 9;
const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const BANG = 33;
const DOUBLE_QUOTE = 34;
const SINGLE_QUOTE = 39;
const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const SLASH = 47;
const AT = 64;
const BACKSLASH = 92;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;
const DELETE = 127;

const BYTE_ORDER_MARK = "\xef\xbb\xbf";

/** Where a file's first token may be. */
export function startOfText(file: SourceFile): number {
  return file.text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
}

function token(kind: TokenKind, start: number, end: number): Token {
  return { kind, start, end, text: "" };
}

function endOfWord(text: string, from: number): number {
  let at = from;
  while (at < text.length && isWordByte[text.charCodeAt(at)] === 1) at++;
  return at;
}

function endOfLine(text: string, from: number): number {
  const at = text.indexOf("\n", from);
  if (at === -1) return text.length;
  return text.charCodeAt(at - 1) === RETURN ? at - 1 : at;
}

/** The offset of the first control character in the range, or -1. */
export function findControlByte(text: string, from: number, to: number): number {
  for (let at = from; at < to; at++) {
    const code = text.charCodeAt(at);
    if (code < SPACE || code === DELETE) return at;
  }
  return -1;
}

/** The offset after the closing quote, or -1 when the literal is malformed. */
function endOfQuoted(text: string, opening: number): number {
  const quote = text.charCodeAt(opening);
  for (let at = opening + 1; at < text.length; at++) {
    let code = text.charCodeAt(at);
    if (code === quote) return at + 1;
    if (code === BACKSLASH) code = text.charCodeAt(++at);
    if (code < SPACE || code === DELETE) return -1;
  }
  return -1;
}

function endOfNumber(text: string, start: number): number {
  let at = start;
  let seenPoint = false;
  for (;;) {
    at = endOfWord(text, at);
    const next = text.charCodeAt(at);
    if (next === DOT && !seenPoint && isWordByte[text.charCodeAt(at + 1)] === 1) {
      seenPoint = true;
    } else if ((next === PLUS || next === MINUS) && "eEpP".includes(text[at - 1]!)) {
      seenPoint = true;
    } else {
      return at;
    }
    at++;
  }
}

function recordComment(file: SourceFile, start: number, end: number): Comment["kind"] {
  const { text, comments } = file;
  const third = text.charCodeAt(start + 2);
  const isDoc = third === SLASH && text.charCodeAt(start + 3) !== SLASH;
  const kind = isDoc ? "doc" : third === BANG ? "container_doc" : "line";
  // A body that is parsed late meets its comments a second time.
  if (comments.length === 0 || comments[comments.length - 1]!.start < start) {
    comments.push({ kind, start, end });
  }
  return kind;
}

function quoted(kind: TokenKind, text: string, start: number, opening: number): Token {
  const end = endOfQuoted(text, opening);
  if (end === -1) return token("invalid token", start, endOfLine(text, start));
  return { kind, start, end, text: kind === "an identifier" ? text.slice(start, end) : "" };
}

/** Reads the first token at or after `from`. */
export function scanToken(file: SourceFile, from: number): Token {
  const text = file.text;
  for (let start = from; start < text.length; start++) {
    const code = text.charCodeAt(start);
    if (code === SPACE || code === NEWLINE || code === TAB || code === RETURN) continue;

    if (isWordByte[code] === 1) {
      if (code <= 57) return token("a number literal", start, endOfNumber(text, start));
      const end = endOfWord(text, start + 1);
      const word = text.slice(start, end);
      return { kind: keywords.get(word) ?? "an identifier", start, end, text: word };
    }

    const next = text.charCodeAt(start + 1);
    if (code === SLASH && next === SLASH) {
      const end = endOfLine(text, start);
      if (findControlByte(text, start, end) !== -1) return token("invalid token", start, end);
      if (recordComment(file, start, end) !== "line")
        return token("a document comment", start, end);
      start = end - 1;
      continue;
    }
    for (const mark of punctuation[code]!) {
      if (mark.length === 1 || (mark.charCodeAt(1) === next && text.startsWith(mark, start))) {
        return token(mark, start, start + mark.length);
      }
    }
    if (code === DOUBLE_QUOTE) return quoted("a string literal", text, start, start);
    if (code === SINGLE_QUOTE) return quoted("a character literal", text, start, start);
    if (code === AT && next === DOUBLE_QUOTE)
      return quoted("an identifier", text, start, start + 1);
    if (code === AT && isWordByte[next] === 1 && next > 57) {
      return token("a builtin function", start, endOfWord(text, start + 1));
    }
    const end = endOfLine(text, start);
    if (code === BACKSLASH && next === BACKSLASH && findControlByte(text, start, end) === -1) {
      return token("a multiline string literal", start, end);
    }
    return token("invalid token", start, end);
  }
  return token("EOF", text.length, text.length);
}

/** The offset after the brace that closes the one at `opening`, or -1. Makes no tokens. */
export function skipBraces(file: SourceFile, opening: number): number {
  const text = file.text;
  let depth = 0;
  for (let at = opening; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === OPEN_BRACE) {
      depth++;
    } else if (code === CLOSE_BRACE) {
      if (--depth === 0) return at + 1;
    } else if (code === DOUBLE_QUOTE || code === SINGLE_QUOTE) {
      at = endOfQuoted(text, at) - 1;
      if (at < 0) return -1;
    } else if (code === BACKSLASH) {
      at = endOfLine(text, at);
    } else if (code === SLASH && text.charCodeAt(at + 1) === SLASH) {
      const end = endOfLine(text, at);
      recordComment(file, at, end);
      at = end;
    }
  }
  return -1;
}
