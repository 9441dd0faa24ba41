/** Colours Zig with the compiler's own tokenizer. No Zig token spans lines, so it needs no state. */
import { StreamLanguage, type StringStream } from "@codemirror/language";
import { isKeyword, scanToken, type Token, type TokenKind } from "../../syntax/tokenizer.js";

const STYLES: Partial<Record<TokenKind, string>> = {
  "a builtin function": "macroName",
  "a number literal": "number",
  "a character literal": "string",
  "a string literal": "string",
  "a multiline string literal": "string",
};
const TYPE =
  /^(?:[iuf]\d+|[iu]size|bool|void|type|noreturn|anyerror|anyopaque|comptime_(?:int|float)|[A-Z]\w*)$/;
const CONSTANT = /^(?:true|false|null|undefined)$/;

function styleOf({ kind, text }: Token): string | null {
  if (isKeyword(kind)) return "keyword";
  if (kind !== "an identifier") return STYLES[kind] ?? null;
  return CONSTANT.test(text) ? "atom" : TYPE.test(text) ? "typeName" : null;
}

function token(stream: StringStream): string | null {
  if (stream.eatSpace()) return null;
  if (stream.match(/^\/\/.*/)) return "comment";
  // The tokenizer reads bytes. Any one high byte does for a character, and keeps the offsets.
  const text = stream.string.replace(/[\u0100-\uffff]/g, "\x80");
  const found = scanToken({ path: "", text, comments: [] }, stream.pos);
  stream.pos = Math.max(found.end, stream.pos + 1);
  return styleOf(found);
}

export const zigLanguage: StreamLanguage<unknown> = StreamLanguage.define({
  name: "zig",
  token,
  languageData: { commentTokens: { line: "//" } },
});
