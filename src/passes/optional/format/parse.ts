/**
 * Splits a `std.fmt` format string into text and placeholders. std's own code has already accepted
 * the string at comptime, so nothing here reports a mistake.
 */
import type { ByteString } from "../../../syntax/source.js";

/** A count written in place, or the position of the argument that holds it. */
export type Count = number | { readonly argument: number } | null;

export interface Placeholder {
  /** The position of the value among the arguments. */
  readonly argument: number;
  /** `d`, `?s`, `any` and so on; empty for `{}`. */
  readonly specifier: ByteString;
  readonly fill: ByteString;
  readonly alignment: "<" | "^" | ">";
  readonly width: Count;
  readonly precision: Count;
}

export interface FormatString {
  /** The text before, between and after the placeholders: one more than there are of them. */
  readonly texts: readonly ByteString[];
  readonly placeholders: readonly Placeholder[];
}

const REFERENCE = String.raw`(\[[^\]]*\]|\d+)?`;
const PLACEHOLDER = new RegExp(
  String.raw`^${REFERENCE}([^:]*)(?::(?:(.)?([<^>]))?${REFERENCE}(?:\.${REFERENCE})?)?$`,
  "s",
);

/** `argumentNames` are the field names of the arguments' tuple or struct. */
export function parseFormatString(
  format: ByteString,
  argumentNames: readonly ByteString[],
): FormatString {
  const texts = [""];
  const placeholders: Placeholder[] = [];
  let nextArgument = 0;

  const positionOf = (reference: string): number =>
    reference.startsWith("[") ? argumentNames.indexOf(reference.slice(1, -1)) : Number(reference);
  const countOf = (reference: string | undefined): Count => {
    if (reference === undefined) return null;
    return reference.startsWith("[") ? { argument: positionOf(reference) } : Number(reference);
  };

  for (const [piece, inner] of format.matchAll(/\{\{|\}\}|\{([^}]*)\}|[^{}]+/g)) {
    if (inner === undefined) {
      texts[texts.length - 1] += piece === "{{" || piece === "}}" ? piece.charAt(0) : piece;
      continue;
    }
    const [, argument, specifier = "", fill, alignment, width, precision] =
      PLACEHOLDER.exec(inner) ?? [];
    placeholders.push({
      argument: argument === undefined ? nextArgument++ : positionOf(argument),
      specifier,
      fill: fill ?? (alignment === undefined && width?.startsWith("0") ? "0" : " "),
      alignment: alignment === "<" || alignment === "^" ? alignment : ">",
      width: countOf(width),
      precision: countOf(precision),
    });
    texts.push("");
  }
  return { texts, placeholders };
}
