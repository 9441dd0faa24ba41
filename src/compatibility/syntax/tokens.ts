/**
 * Lets the one parser read older syntax, by handing it other tokens at the same offsets.
 *
 *     pub usingnamespace Mixin(T);      pub const @"usingnamespace 4" = Mixin(T);
 *     for (items) |item, i|             for (items) |item|, and `i` is kept for the rewrite
 *     fn show(value: var)               fn show(value: anytype)
 */
import { CompileError } from "../../syntax/diagnostic.js";
import { Cursor } from "../../syntax/parser/cursor.js";
import type { SourceFile, Span } from "../../syntax/source.js";
import { scanToken, startOfText, type Token, type TokenKind } from "../../syntax/tokenizer.js";
import type { Reading } from "./reading.js";

export const MIXIN_PREFIX = "usingnamespace ";

const LAST_WITH_LOOSE_SPACING = 9;
const ASYNC_ADVICE =
  "async functions are not supported; call the function directly, or use Zig 0.16's 'io.async(function, arguments)'";

function spanOf(file: SourceFile, { start, end }: Token): Span {
  return { file, start, end, main: start };
}

/** Every token, with the lines that hold a tab read as they were before Zig 0.14. */
function scanAll(file: SourceFile, reading: Reading): Token[] {
  const tokens: Token[] = [];
  for (let offset = startOfText(file); tokens.at(-1)?.kind !== "EOF";) {
    const token = scanToken(file, offset);
    offset = token.end;
    const text = token.kind === "invalid token" ? file.text.slice(token.start, token.end) : "";
    if (!/^(?:\/\/|\\\\)[\t -~\x80-\xff]*$/.test(text)) {
      tokens.push(token);
      continue;
    }
    const what = "a tab in a comment or a multiline string";
    reading.meet(spanOf(file, token), 13, what, "use spaces", "leniency");
    if (text.startsWith("\\")) tokens.push({ ...token, kind: "a multiline string literal" });
  }
  return tokens;
}

/** The position of the comma in `for (one input) |item, index|`, or -1. */
function indexCommaAfter(tokens: readonly Token[], keyword: number): number {
  let at = keyword + 1;
  for (let depth = 0; ; at++) {
    const { kind } = tokens[at]!;
    if (kind === "(" || kind === "[" || kind === "{") depth++;
    if (kind === ")" || kind === "]" || kind === "}") depth--;
    if (kind === "EOF" || (depth === 1 && (kind === "," || kind === ".."))) return -1;
    if (depth <= 0) break;
  }
  const comma = at + (tokens[at + 2]?.kind === "*" ? 4 : 3);
  const kinds = [at + 1, comma, comma + 1, comma + 2].map((index) => tokens[index]?.kind);
  return kinds.join(" ") === "| , an identifier |" ? comma : -1;
}

const STARTS_MEMBER: readonly (TokenKind | undefined)[] = [
  ...([undefined, ";", "{", "}", ",", "pub"] as const),
  "a document comment",
];

/** What stands for the token at `index`. Later tokens that it absorbs are added to `absorbed`. */
function translate(
  file: SourceFile,
  tokens: readonly Token[],
  index: number,
  reading: Reading,
  absorbed: Set<Token>,
): Token[] {
  const token = tokens[index]!;
  const [previous, next = token] = [tokens[index - 1], tokens[index + 1]];
  const { start, end } = token;
  const span = spanOf(file, token);
  const startsOperand = next.kind === "an identifier" || next.kind === "a builtin function";
  switch (token.kind) {
    case "an identifier":
      if (token.text === "usingnamespace" || (token.text === "use" && startsOperand)) {
        if (!STARTS_MEMBER.includes(previous?.kind) || [":", ",", "="].includes(next.kind)) break;
        const until = token.text === "use" ? 5 : 14;
        reading.meet(span, until, `'${token.text}'`, "declare each name with 'const'");
        return [
          { kind: "const", start, end: start + 1, text: "" },
          { kind: "an identifier", start: start + 1, end: end - 1, text: MIXIN_PREFIX + start },
          { kind: "=", start: end - 1, end, text: "" },
        ];
      }
      if (token.text === "c" && next.kind === "a string literal" && next.start === end) {
        reading.meet(span, 5, "the 'c' prefix on a string", "every string literal ends in a zero");
        return [];
      }
      if (/^(?:async|await|noasync)$/.test(token.text) && startsOperand) {
        reading.meet(span, 10, `'${token.text}'`, ASYNC_ADVICE);
        throw new CompileError(span, ASYNC_ADVICE);
      }
      if (/^(?:nakedcc|stdcallcc)$/.test(token.text) && next.kind === "fn") {
        const advice = "write 'callconv(…)' after the parameters";
        reading.meet(span, 5, `'${token.text}'`, advice);
        throw new CompileError(span, `'${token.text}' is not supported; ${advice}`);
      }
      break;
    case "var":
    case "...": {
      if (previous?.kind !== ":" || (next.kind !== "," && next.kind !== ")")) break;
      const [until, today] = token.kind === "var" ? [6, "'anytype'"] : [5, "'anytype' and a tuple"];
      reading.meet(span, until, `'${token.kind}' as a parameter's type`, `use ${today}`);
      return [{ ...token, kind: "anytype" }];
    }
    case "for": {
      const comma = indexCommaAfter(tokens, index);
      if (comma === -1) break;
      const name = tokens[comma + 1]!;
      absorbed.add(tokens[comma]!).add(name);
      reading.indexCaptures.set(start, { ...spanOf(file, name), text: name.text });
      const today = "write 'for (items, 0..) |item, index|'";
      reading.meet(spanOf(file, name), 10, "an index capture without '0..'", today, "habit");
      break;
    }
    case "a number literal": {
      const text = file.text.slice(start, end);
      if (/^\d+$/.test(text) && next.kind === "." && next.start === end) {
        reading.meet(span, 8, "a float that ends in its point", `write '${text}.0'`, "leniency");
        reading.wholeFloats.add(start);
        absorbed.add(next);
      }
      const zeros = /^0+(?=\d)/.exec(text)?.[0].length ?? 0;
      if (zeros === 0) break;
      reading.meet(span, 9, "a leading zero in a number", "leave it out", "leniency");
      return [{ ...token, start: start + zeros }];
    }
    case "a document comment": {
      let after = index;
      while (tokens[after]!.kind === "a document comment") after++;
      const { kind } = tokens[after]!;
      const isOnBlock = kind === "test" || (kind === "comptime" && tokens[after + 1]!.kind === "{");
      if (!isOnBlock || file.text[start + 2] === "!") break;
      reading.meet(span, 11, "a doc comment on a test or a block", "use '//'", "leniency");
      return [];
    }
  }
  return [token];
}

export class OlderCursor extends Cursor {
  private readonly tokens: readonly Token[];

  constructor(file: SourceFile, reading: Reading) {
    super(file, startOfText(file), false);
    const written = scanAll(file, reading);
    const absorbed = new Set<Token>();
    this.tokens = written.flatMap((token, index) =>
      absorbed.has(token) ? [] : translate(file, written, index, reading, absorbed),
    );
    this.token = this.tokens[0]!;
    this.checksSpacing = reading.release > LAST_WITH_LOOSE_SPACING;
  }

  override moveTo(offset: number): void {
    this.end = offset;
    this.token = this.tokenFrom(offset);
  }

  override after(token: Token): Token {
    return this.tokenFrom(token.end);
  }

  private tokenFrom(offset: number): Token {
    let [low, high] = [0, this.tokens.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.tokens[middle]!.end <= offset) low = middle + 1;
      else high = middle;
    }
    const token = this.tokens[low]!;
    // The parser steps into the middle of `**` when it is two pointer types.
    return token.start < offset ? scanToken(this.file, offset) : token;
  }
}
