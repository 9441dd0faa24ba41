/** The parser's place in the token stream, and its ways of failing. */
import { CompileError, type Note } from "../diagnostic.js";
import type { SourceFile, Span } from "../source.js";
import { findControlByte, scanToken, type Token, type TokenKind } from "../tokenizer.js";

const ESCAPED_BYTES: Readonly<Record<number, string>> = { 9: "\\t", 10: "\\n", 13: "\\r" };

/** Zig says only "invalid token", and such a byte is often invisible in an editor. */
function explainByte(byte: string): string | null {
  if (byte > "\x7f") return "outside strings and comments, Zig source must be ASCII";
  if (byte >= " " && byte !== "\x7f") return null;
  return `the source has the control character 0x${byte.charCodeAt(0).toString(16).padStart(2, "0")} here`;
}

export class Cursor {
  readonly file: SourceFile;
  readonly lazyBodies: boolean;
  token: Token;
  /** The end of the last token consumed. */
  end: number;
  /** Whether a binary operator must have whitespace on both sides or on neither. */
  checksSpacing = true;

  constructor(file: SourceFile, offset: number, lazyBodies: boolean) {
    this.file = file;
    this.lazyBodies = lazyBodies;
    this.end = offset;
    this.token = scanToken(file, offset);
  }

  at(kind: TokenKind): boolean {
    return this.token.kind === kind;
  }

  /** Consumes the current token and returns it. */
  advance(): Token {
    const token = this.token;
    this.moveTo(token.end);
    return token;
  }

  moveTo(offset: number): void {
    this.end = offset;
    this.token = scanToken(this.file, offset);
  }

  /** The token after `token`, without moving. */
  after(token: Token): Token {
    return scanToken(this.file, token.end);
  }

  eat(kind: TokenKind): boolean {
    if (this.token.kind !== kind) return false;
    this.moveTo(this.token.end);
    return true;
  }

  expect(kind: TokenKind): Token {
    if (this.token.kind === kind) return this.advance();
    if (this.at("invalid token")) this.missing(`expected '${kind}', found invalid bytes`);
    return this.expected(`'${kind}'`);
  }

  spanOf(token: Token): Span {
    return { file: this.file, start: token.start, end: token.end, main: token.start };
  }

  onSameLine(from: number, to: number): boolean {
    return !this.file.text.slice(from, to).includes("\n");
  }

  fail(message: string, token: Token = this.token, notes: Note[] = []): never {
    this.rejectInvalidByte(token);
    const span = this.spanOf(token);
    const cause = token.kind === "invalid token" ? explainByte(this.file.text[token.start]!) : null;
    throw new CompileError(span, message, cause ? [...notes, { span, message: cause }] : notes);
  }

  failAt(offset: number, message: string): never {
    throw new CompileError({ file: this.file, start: offset, end: offset, main: offset }, message);
  }

  /** Something is absent. When the next token is on a later line, it is this line that lacks it. */
  missing(message: string): never {
    this.rejectInvalidByte(this.token);
    if (this.end > 0 && !this.onSameLine(this.end, this.token.start))
      this.failAt(this.end, message);
    return this.fail(message);
  }

  expected(what: string): never {
    return this.missing(`expected ${what}, found '${this.token.kind}'`);
  }

  private rejectInvalidByte(token: Token): void {
    if (token.kind !== "invalid token") return;
    const text = this.file.text;
    const first = text[token.start];
    const isString = first === '"' || text.startsWith("\\\\", token.start);
    const holder = isString
      ? "string literal"
      : first === "'"
        ? "character literal"
        : first === "/"
          ? "comment"
          : null;
    // The line break that cuts a quoted literal short is its invalid byte.
    const at = findControlByte(text, token.start, Math.min(token.end + 1, text.length));
    if (holder === null || at === -1) return;
    const code = text.charCodeAt(at);
    const shown = ESCAPED_BYTES[code] ?? `\\x${code.toString(16).padStart(2, "0")}`;
    this.failAt(at, `${holder} contains invalid byte: '${shown}'`);
  }
}
